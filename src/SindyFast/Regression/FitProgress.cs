namespace SindyFast;

/// <summary>How far a long call has come. Reports may arrive on any thread, but never two at once.</summary>
/// <param name="Stage">What is being done, in words for a progress bar.</param>
/// <param name="Fraction">How much of that stage is done, from 0 to 1.</param>
public readonly record struct FitProgress(string Stage, double Fraction);
