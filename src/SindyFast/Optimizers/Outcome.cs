namespace SindyFast;

/// <summary>How an optimizer ended.</summary>
internal readonly record struct Outcome(StopReason Reason, int Iterations)
{
    public static Outcome Converged(int iterations) => new(StopReason.Converged, iterations);

    public static Outcome RanOut(int iterations) => new(StopReason.MaxIterations, iterations);
}
