using System.Collections.ObjectModel;

namespace SindyFast;

/// <summary>How a number varied over the models of an ensemble. A model that dropped a term counts with a coefficient of 0.</summary>
/// <param name="Lower">The lower end of the interval.</param>
/// <param name="Median">The median.</param>
/// <param name="Upper">The upper end of the interval.</param>
public readonly record struct Interval(double Lower, double Median, double Upper);

/// <summary>How one term of one equation fared in an ensemble.</summary>
/// <param name="Equation">The equation's name.</param>
/// <param name="Term">The term's name.</param>
/// <param name="Inclusion">The share of the models that kept it.</param>
/// <param name="Coefficient">The spread of its coefficient.</param>
public readonly record struct TermSpread(string Equation, string Term, double Inclusion, Interval Coefficient);

/// <summary>What a block bootstrap found. It measures the effect of noise, and not a bias that every resample shares.</summary>
public sealed record EnsembleReport
{
    internal EnsembleReport()
    {
    }

    /// <summary>The number of resamples that were fitted.</summary>
    public int Models { get; internal init; }

    /// <summary>The seed of the resamples.</summary>
    public int Seed { get; internal init; }

    /// <summary>The number of blocks that the rows were cut into.</summary>
    public int Blocks { get; internal init; }

    /// <summary>The share of the models that each interval spans.</summary>
    public double Confidence { get; internal init; }

    /// <summary>Each term that any of the models kept, equation by equation and in the order of the terms.</summary>
    public IReadOnlyList<TermSpread> Terms { get; internal init; } = [];

    /// <summary>The spread of each parameter inside the terms.</summary>
    public IReadOnlyDictionary<string, Interval> Parameters { get; internal init; } = ReadOnlyDictionary<string, Interval>.Empty;
}
