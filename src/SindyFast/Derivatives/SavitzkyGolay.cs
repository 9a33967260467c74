using System.Numerics.Tensors;
using System.Runtime.CompilerServices;

namespace SindyFast;

/// <summary>
/// Replaces each sample by the value of the least-squares cubic over the window around it. Samples near an end use the
/// end window's cubic. The cubic is in time, so uneven samples get their own weights.
/// </summary>
internal sealed class SavitzkyGolay
{
    public const int SmallestWindow = 5;

    private const int Basis = 4;

    private readonly int window;
    private readonly int[] taps;
    private readonly double[] evenBasis;
    private readonly double[] centralWeights;
    private readonly double[] unevenBasis;
    private readonly double[] positions;
    private readonly double[] weights;

    public SavitzkyGolay(int window)
    {
        this.window = window;
        taps = [.. Enumerable.Range(0, window)];
        positions = [.. taps.Select(tap => (double)tap)];
        (evenBasis, unevenBasis) = (new double[Basis * window], new double[Basis * window]);
        (centralWeights, weights) = (new double[window], new double[window]);
        BuildBasis(positions, evenBasis);
        Weigh(evenBasis, window / 2, centralWeights);
    }

    /// <summary>The samples that smoothing a stretch needs.</summary>
    public (int First, int Count) Reach(int first, int count, int rows)
    {
        int from = WindowStart(first, rows);
        return (from, WindowStart(first + count - 1, rows) + window - from);
    }

    /// <summary>
    /// Smooths the first <paramref name="columns"/> of <paramref name="raw"/>, which holds the stretch's reach.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    public void Apply(Trajectory trajectory, int first, int columns, Tile raw, Tile smoothed)
    {
        int rows = trajectory.Rows, end = first + smoothed.Rows, origin = WindowStart(first, rows), half = window / 2;
        Clock clock = trajectory.Clock;
        for (int sample = first, run; sample < end; sample += run)
        {
            int start = WindowStart(sample, rows);
            bool central = clock.IsEven && sample == start + half;
            run = central ? Math.Min(end, rows - half) - sample : 1;
            if (!clock.IsEven)
                BuildBasis(clock.Times.Span.Slice(start, window), unevenBasis);
            if (!central)
                Weigh(clock.IsEven ? evenBasis : unevenBasis, sample - start, weights);

            for (int column = 0; column < columns; column++)
            {
                Span<double> into = smoothed[column].Slice(sample - first, run);
                into.Clear();
                Combination.Add(raw[column][(start - origin)..], taps, central ? centralWeights : weights, into);
            }
        }
    }

    private int WindowStart(int sample, int rows) => Math.Clamp(sample - (window / 2), 0, rows - window);

    // Orthonormal polynomials over the window's times: each is the last times t, less its share of the earlier ones.
    private void BuildBasis(ReadOnlySpan<double> times, Span<double> basis)
    {
        TensorPrimitives.Subtract(times, times[window / 2], positions);
        TensorPrimitives.Divide(positions, positions[^1] - positions[0], positions);
        basis[..window].Fill(1 / Math.Sqrt(window));
        for (int degree = 1; degree < Basis; degree++)
        {
            Span<double> next = basis.Slice(degree * window, window);
            TensorPrimitives.Multiply(basis.Slice((degree - 1) * window, window), positions, next);
            for (int lower = degree - 1; lower >= 0; lower--)
            {
                ReadOnlySpan<double> earlier = basis.Slice(lower * window, window);
                TensorPrimitives.MultiplyAdd(earlier, -TensorPrimitives.Dot(earlier, next), next, next);
            }

            TensorPrimitives.Divide(next, TensorPrimitives.Norm<double>(next), next);
        }
    }

    // One row of the projection onto the basis.
    private void Weigh(ReadOnlySpan<double> basis, int at, Span<double> into)
    {
        into.Clear();
        Combination.Add(
            basis,
            [0, window, 2 * window, 3 * window],
            [basis[at], basis[window + at], basis[(2 * window) + at], basis[(3 * window) + at]],
            into);
    }
}
