namespace SindyFast;

/// <summary>
/// What an optimizer is asked to do, with every name looked up. The arrays hold a value for each coefficient.
/// </summary>
/// <param name="Optimizer">What chooses the terms.</param>
/// <param name="Refit">What follows it.</param>
/// <param name="Thresholds">The thresholds, which take the place of the optimizer's own.</param>
/// <param name="Guess">SR3's start, or null for least squares.</param>
/// <param name="Constraints">The constraints as given: some may repeat or contradict others.</param>
internal sealed record SolveSettings(
    Optimizer Optimizer, Refit Refit, double[] Thresholds, double[]? Guess, ConstraintRow[] Constraints)
{
    /// <summary>Whether the optimizer shrinks coefficients, so that its threshold says nothing of refitted ones.</summary>
    public bool Shrinks => Optimizer is Lasso or Sr3 { Regularizer: Regularizer.L1 };
}
