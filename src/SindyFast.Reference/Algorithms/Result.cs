namespace SindyFast.Reference;

/// <summary>Where an algorithm ended.</summary>
/// <param name="Problem">The final parameters and row weights.</param>
/// <param name="Coefficients">The sparse coefficients.</param>
/// <param name="Iterations">The optimizer's iterations.</param>
/// <param name="Converged">Whether it stopped before the iterations ran out.</param>
/// <param name="Objective">The objective after each iteration, if it was asked for.</param>
internal sealed record Result(
    Problem Problem, double[] Coefficients, int Iterations, bool Converged, IReadOnlyList<double> Objective);
