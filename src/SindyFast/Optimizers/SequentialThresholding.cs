using System.Numerics.Tensors;
using System.Runtime.CompilerServices;

namespace SindyFast;

/// <summary>
/// Solves on a support, drops the coefficients below their thresholds, and repeats until none is. From all terms this is
/// STLSQ, and from an optimizer's terms it is the refit.
/// </summary>
internal sealed class SequentialThresholding(Algebra algebra)
{
    private readonly SubsetSolver solver = new(algebra);
    private readonly Scratch<bool> stale = new(), large = new();
    private readonly Scratch<double> digits = new(), sizes = new();
    private readonly Scratch<int> small = new();

    /// <summary>Whether to estimate <see cref="Digits"/>, which costs about as much as a small solve.</summary>
    public bool EstimatesDigits { get; set; } = true;

    /// <summary>The safe digits of the worst coefficient of the last run.</summary>
    public double Digits => EstimatesDigits ? TensorPrimitives.Min<double>(digits.Span) : DigitEstimate.All;

    /// <summary>Runs on <paramref name="support"/>, which ends as the terms kept.</summary>
    [MethodImpl(Jit.Hot)]
    public Outcome Run(
        ReducedProblem problem, Span<bool> support, ReadOnlySpan<double> thresholds, ConstraintRow[] constraints,
        Span<double> coefficients, double ridge = 0, int mostSolves = int.MaxValue, List<double>? history = null)
    {
        Echelon? echelon = Support.Constrain(support, constraints);
        stale.Take(problem.Layout.Equations).Fill(true);
        digits.Take(EstimatesDigits ? problem.Layout.Equations : 0);
        for (int iteration = 1; iteration <= mostSolves; iteration++)
        {
            solver.Solve(problem, support, ridge, echelon, coefficients, stale.Span, digits.Span);
            history?.Add(
                (problem.ResidualSquares(coefficients) + (ridge * TensorPrimitives.SumOfSquares<double>(coefficients))) / 2);
            if (!Drop(support, thresholds, echelon, coefficients))
                return Outcome.Converged(iteration);
        }

        return Outcome.RanOut(mostSolves);
    }

    // Under constraints the smallest go first, and each only if the constraints can spare it.
    [MethodImpl(Jit.Hot)]
    private bool Drop(Span<bool> support, ReadOnlySpan<double> thresholds, Echelon? echelon, Span<double> coefficients)
    {
        Span<bool> protect = large.Take(support.Length), changed = stale.Span;
        Span<int> candidates = small.Take(support.Length);
        int count = 0, terms = support.Length / changed.Length;
        for (int index = 0; index < support.Length; index++)
        {
            bool below = Math.Abs(coefficients[index]) < thresholds[index];
            protect[index] = support[index] & !below;
            candidates[count] = index;
            count += support[index] & below ? 1 : 0;
        }

        candidates = candidates[..count];
        if (echelon is not null)
        {
            Span<double> keys = sizes.Take(count);
            for (int k = 0; k < count; k++)
                keys[k] = Math.Abs(coefficients[candidates[k]]);
            keys.Sort(candidates);
        }

        changed.Clear();
        foreach (int index in candidates)
        {
            if (echelon is null || echelon.TryDrop(index, protect))
                (support[index], coefficients[index], changed[index / terms]) = (false, 0, true);
        }

        echelon?.DropForcedZeros(support);
        return changed.Contains(true);
    }
}
