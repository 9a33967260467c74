using System.Numerics.Tensors;
using System.Runtime.CompilerServices;

namespace SindyFast;

/// <summary>
/// Second-order derivatives of a stretch of one trajectory: the slope of the parabola through a sample and its two
/// neighbours, or through the first or last three samples. Every formula is a weighted sum of differences, so a
/// constant has a derivative of exactly zero.
/// </summary>
internal sealed class FiniteDifference(int capacity)
{
    public const int Points = 3;

    private readonly Scratch<double> weights = new();
    private Clock clock;
    private int first;
    private int count;
    private int rows;

    /// <summary>The samples that the stretch needs: itself and its neighbours.</summary>
    public (int First, int Count) Reach { get; private set; }

    // The samples of the stretch that have a neighbour on each side.
    private (int First, int Count) Interior { get; set; }

    /// <summary>Chooses the stretch. For uneven times this works out the weights, which all columns then share.</summary>
    public void Prepare(Trajectory trajectory, int firstSample, int samples)
    {
        (clock, rows, first, count) = (trajectory.Clock, trajectory.Rows, firstSample, samples);
        int from = Math.Clamp(first - 1, 0, rows - Points), to = Math.Clamp(first + count + 1, Points, rows);
        Reach = (from, to - from);
        int inner = Math.Max(first, 1);
        Interior = (inner, Math.Max(0, Math.Min(first + count, rows - 1) - inner));
        if (!clock.IsEven && Interior.Count > 0)
            WeighInterior(clock.Times.Span.Slice(inner - 1, Interior.Count + 2));
    }

    /// <summary>Differentiates one column, given its values over <see cref="Reach"/>.</summary>
    [MethodImpl(Jit.Hot)]
    public void Apply(ReadOnlySpan<double> values, Span<double> derivatives)
    {
        (int inner, int length) = Interior;
        if (length > 0)
        {
            ReadOnlySpan<double> around = values.Slice(inner - 1 - Reach.First, length + 2);
            Span<double> into = derivatives.Slice(inner - first, length);
            if (clock.IsEven)
                Elementwise.CentralDifference(around, 0.5 / clock.Step, into);
            else
                Elementwise.WeightedDifference(around, weights.Span[..length], weights.Span.Slice(capacity, length), into);
        }

        if (first == 0)
            derivatives[0] = EndSlope(values[1] - values[0], values[2] - values[1], Gap(0), Gap(1));
        if (first + count == rows)
            derivatives[^1] = EndSlope(values[^1] - values[^2], values[^2] - values[^3], Gap(rows - 2), Gap(rows - 3));
    }

    /// <summary>Lets go of the trajectory's memory.</summary>
    public void Release() => clock = default;

    private static double EndSlope(double nearRise, double farRise, double nearGap, double farGap)
    {
        double near = nearRise / nearGap, far = farRise / farGap;
        return near + ((near - far) * (nearGap / (nearGap + farGap)));
    }

    private double Gap(int sample) => clock.IsEven ? clock.Step : clock[sample + 1] - clock[sample];

    // With gaps a before and b after, the rises before and after weigh b / (a (a + b)) and a / (b (a + b)).
    private void WeighInterior(ReadOnlySpan<double> times)
    {
        int length = times.Length - 2;
        Span<double> all = weights.Take((4 * capacity) + 1);
        Span<double> before = all[..length], after = all.Slice(capacity, length);
        Span<double> spans = all.Slice(2 * capacity, length), gaps = all.Slice(3 * capacity, length + 1);
        TensorPrimitives.Subtract(times[1..], times[..^1], gaps);
        TensorPrimitives.Add(gaps[1..], gaps[..^1], spans);
        TensorPrimitives.Divide(gaps[1..], gaps[..^1], before);
        TensorPrimitives.Divide(before, spans, before);
        TensorPrimitives.Divide(gaps[..^1], gaps[1..], after);
        TensorPrimitives.Divide(after, spans, after);
    }
}
