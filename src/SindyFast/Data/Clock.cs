using System.Runtime.CompilerServices;
using static System.FormattableString;

namespace SindyFast;

/// <summary>The times of a trajectory's samples: a start and a step, or one time for each sample.</summary>
internal readonly struct Clock
{
    private Clock(double start, double step, ReadOnlyMemory<double> times) => (Start, Step, Times) = (start, step, times);

    /// <summary>The clock of rows that have no times.</summary>
    public static Clock None => default;

    public double Start { get; }

    /// <summary>The fixed step, or the mean step of uneven times.</summary>
    public double Step { get; }

    /// <summary>Uneven times. Empty where the step is fixed.</summary>
    public ReadOnlyMemory<double> Times { get; }

    public bool IsNone => Step == 0;

    public bool IsEven => Times.IsEmpty;

    public double this[int sample] => IsEven ? Start + (sample * Step) : Times.Span[sample];

    /// <summary>Writes the times of the samples from <paramref name="first"/> on.</summary>
    [MethodImpl(Jit.Hot)]
    public void CopyTo(int first, Span<double> times)
    {
        if (!IsEven)
        {
            Times.Span.Slice(first, times.Length).CopyTo(times);
            return;
        }

        for (int i = 0; i < times.Length; i++)
            times[i] = Start + ((first + i) * Step);
    }

    public static Clock Even(double start, double step)
    {
        if (!double.IsNormal(step) || step < 0)
            throw new InvalidInputException(Invariant($"The time step must be a finite number above 0, but is {step}."));
        if (!double.IsFinite(start))
            throw new InvalidInputException(Invariant($"The start time must be finite, but is {start}."));
        return new Clock(start, step, default);
    }

    /// <summary>Checks the times, and reduces them to a start and a step if they are even but for rounding.</summary>
    public static Clock Measured(ReadOnlyMemory<double> times)
    {
        ReadOnlySpan<double> values = times.Span;
        double start = values[0];
        double step = values.Length > 1 ? (values[^1] - start) / (values.Length - 1) : 1;
        double offGrid = 0;
        for (int i = 0; i < values.Length; i++)
        {
            if (!double.IsFinite(values[i]))
                throw new InvalidInputException(Invariant($"The time of sample {i + 1} is {values[i]}. Times must be finite."));
            if (i > 0 && values[i] <= values[i - 1])
            {
                throw new InvalidInputException(Invariant(
                    $"Times must increase, but sample {i + 1} has time {values[i]} after {values[i - 1]}. If a new run starts there, add it as its own trajectory."));
            }

            offGrid = double.MaxNative(offGrid, Math.Abs(values[i] - (start + (i * step))));
        }

        // Four units in the last place cover parsing and the line above. They are no longer rounding if they are a
        // visible share of the step.
        double largest = Math.Max(Math.Abs(start), Math.Abs(values[^1]));
        double rounding = Math.Min(4 * (Math.BitIncrement(largest) - largest), step / 100);
        return offGrid <= rounding ? Even(start, step) : new Clock(start, step, times);
    }
}
