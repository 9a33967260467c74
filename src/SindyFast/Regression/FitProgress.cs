namespace SindyFast;

/// <summary>How far a long call has come. Reports may arrive on any thread, but never two at once.</summary>
public readonly record struct FitProgress
{
    internal FitProgress(string stage, double fraction) =>
        (Stage, Fraction) = (stage, fraction);

    /// <summary>What is being done, in words for a progress bar.</summary>
    public string Stage { get; internal init; }

    /// <summary>How much of that stage is done, from 0 to 1.</summary>
    public double Fraction { get; internal init; }
}
