using System.Collections.ObjectModel;

namespace SindyFast;

/// <summary>
/// How a number varied over the models of an ensemble. A model that dropped a term counts with a coefficient of 0.
/// </summary>
public readonly record struct Interval
{
    internal Interval(double lower, double median, double upper) =>
        (Lower, Median, Upper) = (lower, median, upper);

    /// <summary>The lower end of the interval.</summary>
    public double Lower { get; internal init; }

    /// <summary>The median.</summary>
    public double Median { get; internal init; }

    /// <summary>The upper end of the interval.</summary>
    public double Upper { get; internal init; }
}

/// <summary>How one term of one equation fared in an ensemble.</summary>
public readonly record struct TermSpread
{
    internal TermSpread(string equation, string term, double inclusion, Interval coefficient) =>
        (Equation, Term, Inclusion, Coefficient) = (equation, term, inclusion, coefficient);

    /// <summary>The equation's name.</summary>
    public string Equation { get; internal init; }

    /// <summary>The term's name.</summary>
    public string Term { get; internal init; }

    /// <summary>The share of the models that kept it.</summary>
    public double Inclusion { get; internal init; }

    /// <summary>The spread of its coefficient.</summary>
    public Interval Coefficient { get; internal init; }
}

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
