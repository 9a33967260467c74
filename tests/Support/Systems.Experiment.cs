namespace SindyFast.Testing;

/// <summary>Writes the derivative of a state at a time.</summary>
internal delegate void Flow(double time, ReadOnlySpan<double> state, Span<double> rate);

/// <summary>Simulated measurements of a known system.</summary>
/// <param name="Data">The measurements.</param>
/// <param name="Runs">The arrays behind <paramref name="Data"/>: one for each trajectory, row after row.</param>
/// <param name="Step">The time from one sample to the next. Each run starts at 0.</param>
/// <param name="Truth">The nonzero coefficients of the equations that are fitted.</param>
/// <param name="Options">The library and SR3's settings for this experiment, with no trimming or constraints.</param>
internal sealed record Experiment(
    Dataset Data, IReadOnlyList<double[]> Runs, double Step, IReadOnlyList<Coefficient> Truth, FitOptions Options)
{
    /// <summary>The corrupted samples in increasing order, counted from 0 through the whole dataset.</summary>
    public IReadOnlyList<long> Outliers { get; init; } = [];

    /// <summary>The share of rows that the paper trims.</summary>
    public double TrimFraction { get; init; }

    /// <summary>Whether a model has the true terms and no others.</summary>
    public bool HasExactTerms(SindyModel model) =>
        model.Coefficients.Select(found => (found.Equation, found.Term)).ToHashSet()
            .SetEquals(Truth.Select(known => (known.Equation, known.Term)));

    /// <summary>The largest relative error among the true coefficients.</summary>
    public double WorstError(SindyModel model) =>
        Truth.Max(known => Math.Abs((model.Coefficient(known.Equation, known.Term) / known.Value) - 1));
}
