using System.Numerics.Tensors;
using System.Runtime.CompilerServices;

namespace SindyFast;

/// <summary>
/// Works out a noisy position's velocity, for the terms of a second-order equation to read. It is the slope of a
/// least-squares polynomial through the samples around each one, and the data decides how many samples.
/// </summary>
internal sealed class Velocities(CancellationToken cancellation)
{
    private const int Degree = 8, Probes = 512;

    private readonly Scratch<double> values = new(), times = new(), slopes = new(), work = new();
    private readonly Scratch<double> narrow = new(), wide = new();

    /// <summary>
    /// Writes one position's velocities into the samples of each stretch's trajectory, and returns their noise.
    /// </summary>
    /// <param name="stretches">The samples between gaps.</param>
    /// <param name="variable">The position.</param>
    /// <param name="noise">The deviation of the position's noise.</param>
    /// <param name="widest">The most samples to use on either side.</param>
    /// <param name="write">Takes a stretch and its velocities.</param>
    public double Estimate(
        IReadOnlyList<Stretch> stretches, int variable, double noise, int widest, Action<Stretch, ReadOnlySpan<double>> write)
    {
        // Widen while that removes more variance than it adds bias, then step back: bias does not average out.
        int reach = Degree / 2, trusted = reach;
        for (int next; (next = reach * 3 / 2) <= widest && WiderIsBetter(stretches, variable, noise, reach, next);)
            (trusted, reach) = (reach, next);

        double gain = 0;
        foreach (Stretch stretch in stretches)
        {
            Load(stretch, variable);
            gain += Differentiate(stretch.IsEven, trusted) / stretches.Count;
            write(stretch, slopes.Span);
        }

        return noise * Math.Sqrt(gain);
    }

    private void Load(Stretch stretch, int variable)
    {
        cancellation.ThrowIfCancellationRequested();
        stretch.Read(variable, values.Take(stretch.Rows));
        stretch.ReadElapsed(times.Take(stretch.Rows));
    }

    private bool WiderIsBetter(IReadOnlyList<Stretch> stretches, int variable, double noise, int reach, int next)
    {
        int every = (int)Math.Max(1, stretches.Sum(stretch => (long)stretch.Rows) / Probes);
        double change = 0, saved = 0;
        foreach (Stretch stretch in stretches)
        {
            Load(stretch, variable);
            for (int sample = next; sample < stretch.Rows - next; sample += every)
            {
                if (sample == next || !stretch.IsEven)
                {
                    Weigh(sample, sample - reach, narrow.Take((2 * reach) + 1));
                    Weigh(sample, sample - next, wide.Take((2 * next) + 1));
                }

                change += Math.Pow(Apply(narrow.Span, sample - reach) - Apply(wide.Span, sample - next), 2);
                saved += TensorPrimitives.SumOfSquares<double>(narrow.Span) - TensorPrimitives.SumOfSquares<double>(wide.Span);
            }
        }

        // The mean square of the change is the variance saved plus the square of the bias.
        return change < 2 * saved * noise * noise;
    }

    // Fills the slopes, and returns the factor on the noise's variance in the middle of the stretch.
    private double Differentiate(bool even, int reach)
    {
        int rows = values.Span.Length;
        Span<double> weights = wide.Take(Math.Min(rows, (2 * reach) + 1)), result = slopes.Take(rows);
        double gain = 0;
        for (int sample = 0, weighed = -1; sample < rows; sample++)
        {
            int first = Math.Clamp(sample - reach, 0, rows - weights.Length);
            if (!even || sample - first != weighed)
                Weigh(sample, first, weights);
            weighed = sample - first;
            result[sample] = Apply(weights, first);
            gain = sample == rows / 2 ? TensorPrimitives.SumOfSquares<double>(weights) : gain;
        }

        return gain;
    }

    private double Apply(ReadOnlySpan<double> weights, int first) =>
        TensorPrimitives.Dot(weights, values.Span.Slice(first, weights.Length));

    // The weights are Σ pₖ(tᵢ) pₖ′(t) over the polynomials that are orthonormal on these times: Forsythe's recurrence.
    [MethodImpl(Jit.Hot)]
    private void Weigh(int sample, int first, Span<double> weights)
    {
        int count = weights.Length;
        Span<double> all = work.TakeCleared(4 * count), offsets = all[..count], moved = all.Slice(count, count);
        Span<double> current = all.Slice(2 * count, count), previous = all[(3 * count)..];
        TensorPrimitives.Subtract(times.Span.Slice(first, count), times.Span[sample], offsets);
        current.Fill(1 / Math.Sqrt(count));
        weights.Clear();
        double slope = 0, previousSlope = 0, length = 0;
        for (int degree = 1; degree <= Math.Min(Degree, count - 1); degree++)
        {
            TensorPrimitives.Multiply(offsets, current, moved);
            double centre = TensorPrimitives.Dot<double>(moved, current);
            double nextSlope = current[sample - first] - (centre * slope) - (length * previousSlope);
            TensorPrimitives.MultiplyAdd(current, -centre, moved, moved);
            TensorPrimitives.MultiplyAdd(previous, -length, moved, moved);
            length = TensorPrimitives.Norm<double>(moved);
            current.CopyTo(previous);
            TensorPrimitives.Divide(moved, length, current);
            (previousSlope, slope) = (slope, nextSlope / length);
            TensorPrimitives.MultiplyAdd(current, slope, weights, weights);
        }
    }
}
