using System.Collections.ObjectModel;

namespace SindyFast;

/// <summary>Why an optimizer stopped.</summary>
public enum StopReason
{
    /// <summary>The coefficients stopped changing.</summary>
    Converged,

    /// <summary>The iterations ran out first.</summary>
    MaxIterations,
}

/// <summary>How a model was found, and how far to trust it.</summary>
public sealed record FitReport
{
    internal FitReport()
    {
    }

    /// <summary>Why the optimizer stopped.</summary>
    public StopReason StopReason { get; internal init; }

    /// <summary>The optimizer's iterations.</summary>
    public int Iterations { get; internal init; }

    /// <summary>The rows in the final fit, after any trimming.</summary>
    public long RowsUsed { get; internal init; }

    /// <summary>The back end that did the factorisations and solves. Never <see cref="Backend.Auto"/>.</summary>
    public Backend Backend { get; internal init; } = Backend.Managed;

    /// <summary>The vectors that the kernels used: Vector512, Vector256, Vector128 or scalar.</summary>
    public string Simd { get; internal init; } = SindyFast.Simd.Name;

    /// <summary>The share of each equation's left side that the model explains, on the rows used.</summary>
    public IReadOnlyDictionary<string, double> RSquared { get; internal init; } = ReadOnlyDictionary<string, double>.Empty;

    /// <summary>The objective after each iteration, if <c>FitOptions.RecordObjective</c> asked for it.</summary>
    public IReadOnlyList<double> Objective { get; internal init; } = [];

    /// <summary>What the user should know before relying on the model.</summary>
    public IReadOnlyList<FitWarning> Warnings { get; internal init; } = [];

    /// <summary>The rows that trimming left out, counted from 0 through the whole dataset. A saved model omits them.</summary>
    public IReadOnlyList<long> TrimmedRows { get; internal init; } = [];

    /// <summary>What a bootstrap found, if <c>Sindy.Ensemble</c> made the model.</summary>
    public EnsembleReport? Ensemble { get; internal init; }

    /// <summary>The largest |Cξ − d| over the constraints, or null if there were none.</summary>
    public double? ConstraintViolation { get; internal init; }

    /// <summary>How far to trust the terms, if <c>Sindy.Discover</c> chose them. Null after a fit.</summary>
    public Verdict? Verdict { get; internal init; }

    /// <summary>The <see cref="Verdict"/> and its reasons, in plain words.</summary>
    public string? Explanation { get; internal init; }

    /// <summary>The standard error of each discovered coefficient, given that the terms are right.</summary>
    public IReadOnlyList<Coefficient> StandardErrors { get; internal init; } = [];

    /// <summary>Each discovered equation, followed by the simpler, richer and rival ones that came next.</summary>
    public IReadOnlyList<Alternative> Alternatives { get; internal init; } = [];
}
