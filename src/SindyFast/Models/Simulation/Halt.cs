using static System.FormattableString;

namespace SindyFast;

/// <summary>Why a simulation ended early: the outcome, and the cause in words.</summary>
internal sealed record Halt(SimulationStopReason StopReason, string Cause)
{
    // Past this, a product of a few states overflows.
    private const double Enormous = 1e50;

    public static Halt AtStepLimit(long limit) =>
        new(SimulationStopReason.MaxSteps, Invariant(
            $"it reached the limit of {limit:N0} steps. Raise the limit, or loosen the tolerance."));

    /// <summary>The right sides at a state, or just beyond it, are not finite.</summary>
    public static Halt NotFinite(string[] names, ReadOnlySpan<double> state, ReadOnlySpan<double> results)
    {
        int largest = Largest(state), worst = Largest(results);
        if (Math.Abs(state[largest]) > Enormous)
            return BlewUp(names[largest], state[largest]);
        string subject = double.IsFinite(results[worst])
            ? "an equation has no finite value beyond it"
            : $"the equation of '{names[worst]}' has no finite value there";
        return new Halt(
            SimulationStopReason.NotFinite,
            $"{subject}. Look for a division by zero, an overflow, or a root or logarithm of a negative number.");
    }

    /// <summary>The step is too short to move the time.</summary>
    public static Halt StepVanished(string[] names, ReadOnlySpan<double> state, ReadOnlySpan<double> slope, double step)
    {
        // Where only the slope is singular, the state has all but stopped changing by now.
        const double stillGrowing = 1e-5;
        int grown = -1;
        for (int i = 0; i < state.Length; i++)
        {
            if (state[i] != 0 && step * slope[i] / state[i] > stillGrowing
                && (grown < 0 || Math.Abs(state[i]) > Math.Abs(state[grown])))
                grown = i;
        }

        return grown >= 0 ? BlewUp(names[grown], state[grown]) : new Halt(
            SimulationStopReason.Stalled,
            $"it stalled, as no step is short enough for the tolerance. The equation of '{names[Largest(slope)]}' may be singular or jump there.");
    }

    /// <summary>At the present pace, the end is far more steps away than are allowed.</summary>
    public static Halt TooSlow(
        string[] names, ReadOnlySpan<double> start, ReadOnlySpan<double> state, double stepsNeeded, long limit)
    {
        const double runaway = 1e6;
        int largest = Largest(state);
        return Math.Abs(state[largest]) > runaway * Math.Max(1, Math.Abs(start[Largest(start)]))
            ? BlewUp(names[largest], state[largest])
            : new Halt(SimulationStopReason.Stalled, Invariant(
                $"it stalled. At this pace it needs {stepsNeeded:0e0} more steps, far past the limit of {limit:N0}. The model may be stiff, or chatter at a jump. Loosen the tolerance, or raise the limit."));
    }

    /// <summary>The index of the value of greatest size, or of the first NaN.</summary>
    public static int Largest(ReadOnlySpan<double> values)
    {
        int largest = 0;
        for (int i = 1; i < values.Length && !double.IsNaN(values[largest]); i++)
            largest = Math.Abs(values[i]) <= Math.Abs(values[largest]) ? largest : i;
        return largest;
    }

    private static Halt BlewUp(string name, double value) =>
        new(
            SimulationStopReason.BlewUp,
            $"the model blew up. '{name}' reached {EquationText.Rounded(value)} and was still growing.");
}
