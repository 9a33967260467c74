using static System.FormattableString;

namespace SindyFast;

/// <summary>
/// The latest samples of an open trajectory. The first few are already summed, and stay only because the derivatives
/// of the next ones reach back to them.
/// </summary>
internal sealed class SampleWindow(Variables variables, int reach)
{
    private const int BatchDoubles = 1 << 18;

    private readonly int width = variables.All.Count;
    private readonly Dataset data = new(variables);
    private double[] samples = [], times = [], derivatives = [];
    private int count;

    /// <summary>The fixed step: 0 for rows with no times, and NaN where each sample has its own.</summary>
    public double Step { get; private set; }

    public bool HasDerivatives { get; private set; }

    /// <summary>The samples of this trajectory that are no longer held.</summary>
    public long Passed { get; private set; }

    /// <summary>The samples held that are already summed.</summary>
    public int Summed { get; private set; }

    public int Count => count;

    public double LastTime => count > 0 ? times[count - 1] : double.NegativeInfinity;

    /// <summary>How many more samples fit before some must be summed.</summary>
    public int Room => Math.Max(BatchDoubles / width, 1024) + (4 * reach) - count;

    /// <summary>The samples whose rows no later sample can change.</summary>
    public int Final => count < 2 * reach ? Summed : Math.Max(Summed, count - reach);

    public void RequireContinued(double step, bool hasDerivatives)
    {
        if (Passed + count > 0 && (!step.Equals(Step) || hasDerivatives != HasDerivatives))
        {
            throw new InvalidInputException(
                $"The open trajectory has {Describe(Step, HasDerivatives)}, but this chunk has {Describe(step, hasDerivatives)}. End the trajectory first.");
        }
    }

    public void Append(ReadOnlySpan<double> values, double step, ReadOnlySpan<double> at, ReadOnlySpan<double> slopes)
    {
        (Step, HasDerivatives) = (step, !slopes.IsEmpty);
        Append(ref samples, count * width, values);
        Append(ref times, count, at);
        Append(ref derivatives, count * variables.States.Count, slopes);
        count += values.Length / width;
    }

    /// <summary>
    /// The samples held, as a trajectory that ends here, until the next call. Messages count from the open trajectory's start.
    /// </summary>
    public Dataset AsDataset(int trajectory)
    {
        data.Restart((trajectory, Passed));
        ReadOnlyMemory<double> values = samples.AsMemory(0, count * width);
        ReadOnlyMemory<double> slopes = HasDerivatives ? derivatives.AsMemory(0, count * variables.States.Count) : default;
        if (Step == 0)
            data.Add(values);
        else if (double.IsNaN(Step))
            data.Add(values, times.AsMemory(0, count), slopes);
        else
            data.Add(values, Step, Passed * Step, slopes);
        return data;
    }

    /// <summary>Notes that the samples before <paramref name="end"/> are summed, and lets most of them go.</summary>
    public void Advance(int end)
    {
        int dropped = Math.Max(0, end - (2 * reach));
        Drop(samples, width);
        Drop(times, double.IsNaN(Step) ? 1 : 0);
        Drop(derivatives, HasDerivatives ? variables.States.Count : 0);
        (count, Summed, Passed) = (count - dropped, end - dropped, Passed + dropped);

        void Drop(double[] values, int each) => values.AsSpan(dropped * each, (count - dropped) * each).CopyTo(values);
    }

    public void Clear() => (count, Summed, Passed) = (0, 0, 0);

    public SampleWindow Copy()
    {
        var copy = (SampleWindow)MemberwiseClone();
        copy.samples = samples[..(count * width)];
        copy.times = times[..(double.IsNaN(Step) ? count : 0)];
        copy.derivatives = derivatives[..(HasDerivatives ? count * variables.States.Count : 0)];
        return copy;
    }

    private static string Describe(double step, bool hasDerivatives) =>
        (step == 0 ? "no times" : double.IsNaN(step) ? "a time for each sample" : Invariant($"a step of {step}"))
        + (hasDerivatives ? " and derivatives" : "");

    private static void Append(ref double[] held, int used, ReadOnlySpan<double> values)
    {
        if (values.IsEmpty)
            return;
        if (held.Length < used + values.Length)
            Array.Resize(ref held, Math.Max(used + values.Length, 2 * used));
        values.CopyTo(held.AsSpan(used));
    }
}
