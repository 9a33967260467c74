using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using static System.FormattableString;

namespace SindyFast;

/// <summary>A piece of a stream, checked whole before any of it is used.</summary>
internal readonly ref struct Chunk
{
    private readonly ReadOnlySpan<double> samples, times, derivatives;
    private readonly double step;
    private readonly double largest;
    private readonly double steepest;

    /// <param name="template">The variables.</param>
    /// <param name="samples">The samples, row after row.</param>
    /// <param name="step">The fixed step, 0 for no times, or NaN to use <paramref name="times"/>.</param>
    /// <param name="times">The time of each sample.</param>
    /// <param name="derivatives">The states' derivatives, or nothing.</param>
    /// <param name="firstRow">The samples that came before, for messages.</param>
    /// <param name="lastTime">The time of the sample before.</param>
    public Chunk(
        Dataset template, ReadOnlySpan<double> samples, double step, ReadOnlySpan<double> times,
        ReadOnlySpan<double> derivatives,
        long firstRow, double lastTime)
    {
        this.samples = samples;
        this.times = times;
        this.derivatives = derivatives;
        this.step = step;
        Rows = template.CountRows(samples.Length, derivatives.Length);
        if (double.IsNaN(step) && times.Length != Rows)
            throw new InvalidInputException(Invariant($"There are {Rows} samples but {times.Length} times."));

        IReadOnlyList<string> names = template.Variables.All;
        largest = Size(samples, names, Rows, firstRow, "value");
        double gap = double.IsNaN(step) ? ShortestGap(times, lastTime, firstRow) : step;
        steepest = !derivatives.IsEmpty ? Size(derivatives, names, Rows, firstRow, "derivative") : gap == 0 ? 0 : largest / gap;
    }

    public int Rows { get; }

    /// <summary>Whether polynomial terms of these samples, and their derivatives, are far from overflow.</summary>
    public bool IsHarmless(int degree) => Math.Max(degree, 1) * Math.Log10(largest) < 100 && steepest < 1e100;

    public void CopyTo(SampleWindow window, int first, int count) =>
        window.Append(Part(samples, first, count), step, Part(times, first, count), Part(derivatives, first, count));

    // No less than the largest size. The sum of squares finds a NaN and an infinity in the same quick pass.
    private static double Size(ReadOnlySpan<double> values, IReadOnlyList<string> names, int rows, long firstRow, string what)
    {
        double squares = TensorPrimitives.SumOfSquares(values);
        for (int index = 0; !double.IsFinite(squares) && index < values.Length; index++)
        {
            (int row, int column) = Math.DivRem(index, values.Length / rows);
            if (!double.IsFinite(values[index]))
            {
                string message = Invariant(
                    $"The {what} of '{names[column]}' is {values[index]} in sample {row + 1} of the chunk. Values must be finite: end the trajectory there, and go on after it.");
                throw new InvalidInputException(message) { Row = firstRow + row };
            }
        }

        return Math.Sqrt(squares);
    }

    [MethodImpl(Jit.Hot)]
    private static double ShortestGap(ReadOnlySpan<double> times, double last, long firstRow)
    {
        double shortest = double.PositiveInfinity;
        for (int row = 0; row < times.Length; last = times[row++])
        {
            if (!(times[row] > last && double.IsFinite(times[row])))
                throw OutOfOrder(row, times[row], last, firstRow);
            shortest = double.MinNative(shortest, times[row] - last);
        }

        return shortest;
    }

    private static InvalidInputException OutOfOrder(int row, double time, double last, long firstRow) => new(Invariant(
        $"Times must be finite and increase, but sample {row + 1} of the chunk has time {time} after {last}. If a new run starts there, end the trajectory first."))
    {
        Row = firstRow + row,
    };

    private ReadOnlySpan<double> Part(ReadOnlySpan<double> values, int first, int count) =>
        values.Slice(first * (values.Length / Rows), count * (values.Length / Rows));
}
