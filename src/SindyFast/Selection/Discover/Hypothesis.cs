namespace SindyFast;

/// <summary>One equation's terms and coefficients, and what is assumed to disturb its rows.</summary>
/// <param name="State">The measured variable on the left side.</param>
/// <param name="Terms">The terms, in increasing order.</param>
/// <param name="Coefficients">Their coefficients.</param>
/// <param name="Gains">For each variable, the factor on its <see cref="NoiseLevel"/>.</param>
internal sealed record Hypothesis(int State, int[] Terms, double[] Coefficients, double[] Gains)
{
    /// <summary>
    /// The deviation of white noise in the right side: forcing that was not measured, or a term that the library lacks.
    /// Its unit is the state's own noise for each stride.
    /// </summary>
    public double Drift { get; init; }

    /// <summary>The share of the measurement noise's variance that the terms are corrected for.</summary>
    public double Believed { get; init; } = 1;
}
