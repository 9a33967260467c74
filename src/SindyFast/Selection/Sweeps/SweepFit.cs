using static System.FormattableString;

namespace SindyFast;

/// <summary>One fit of a sweep: its settings, its size and its errors. <see cref="SweepResult.Model"/> gives its model.</summary>
/// <remarks>
/// An error is the root of the share of a left side's variance that the model leaves unexplained, with the mean taken over
/// the equations. So 0 is exact, and 1 is no better than a constant.
/// </remarks>
public sealed class SweepFit
{
    private readonly double error, crossValidated;

    internal SweepFit(SweepGrid grid, int index, int terms, double error, double crossValidated) =>
        (Grid, Index, Terms, this.error, this.crossValidated) = (grid, index, terms, error, crossValidated);

    /// <summary>Its place in the sweep, from 0.</summary>
    public int Index { get; }

    /// <summary>The polynomial degree.</summary>
    public int Degree => Grid.Degree(Index);

    /// <summary>The share of rows to trim.</summary>
    public double TrimFraction => Grid.TrimFraction(Index);

    /// <summary>SR3's ν, or null for another optimizer.</summary>
    public double? Nu => Grid.Nu(Index);

    /// <summary>The threshold.</summary>
    public double Threshold => Grid.Threshold(Index);

    /// <summary>The options that run this fit alone.</summary>
    public FitOptions Options => Grid.OptionsOf(Index);

    /// <summary>The number of nonzero coefficients that were fitted, over all equations.</summary>
    public int Terms { get; }

    /// <summary>The error on the rows that it was fitted to, or null if it failed.</summary>
    public double? TrainError => double.IsFinite(error) ? error : null;

    /// <summary>
    /// The error of each fold under a fit of the others. Null if there were no folds, or one of those fits failed.
    /// </summary>
    public double? CrossValidatedError => double.IsFinite(crossValidated) ? crossValidated : null;

    /// <summary>Why the optimizer stopped.</summary>
    public StopReason StopReason { get; internal init; }

    /// <summary>Why the fit or its cross-validation failed, or null if neither did.</summary>
    public string? Failure { get; internal init; }

    internal SweepGrid Grid { get; }

    /// <summary>What the fit is judged by.</summary>
    internal double RankedError => double.IsFinite(crossValidated) ? crossValidated : error;

    /// <summary>The degree, the threshold, the number of terms and the error, on one line.</summary>
    public override string ToString() =>
        Invariant($"degree {Degree}, threshold {Threshold:G4}: ")
        + (Failure ?? Invariant($"{Terms} terms, error {RankedError:G4}"));
}
