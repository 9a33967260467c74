using System.Numerics.Tensors;
using System.Runtime.CompilerServices;

namespace SindyFast;

/// <summary>
/// The measurement noise in one variable, judged from sixth differences. They cancel whatever is smooth, so what they
/// leave is noise, or detail too fine for the sampling, and either one limits what an integral of the samples is worth.
/// </summary>
internal sealed class NoiseLevel
{
    private const int DifferenceOrder = 6;

    // A local variance is the mean over a block of samples and two blocks on each side. Neighbouring differences share
    // samples, so it has about twelve degrees of freedom, and exceeds three times the true variance once in 3,000.
    private const int Block = 8, BlocksAround = 2;
    private const double Exceptional = 3;

    // Data from a numerical integrator has smooth errors that differences cannot see. None is trusted beyond this share
    // of its spread, or beyond a few roundings of its size.
    private const double FinestShare = 1e-6, Roundings = 1e-14;

    // Twice a Gaussian's.
    private const double SpikyKurtosis = 6;

    private readonly double[] deviations;

    /// <summary>Noise of one known size.</summary>
    public NoiseLevel(double deviation) => (Typical, deviations) = (deviation, []);

    /// <param name="stretches">The samples between gaps.</param>
    /// <param name="variable">The variable.</param>
    /// <param name="smooth">
    /// Whether the signal is smooth. If not, differences say nothing, and only the least noise is assumed.
    /// </param>
    /// <param name="scratch">Working memory.</param>
    [MethodImpl(Jit.Hot)]
    public NoiseLevel(IReadOnlyList<Stretch> stretches, int variable, bool smooth, Scratch<double> scratch)
    {
        int blocks = smooth ? (int)((stretches[^1].FirstRow + stretches[^1].Rows - 1) / Block) + 1 : 1;
        double[] squares = new double[blocks];
        int[] counts = new int[blocks];
        double variation = 0, fourths = 0, largest = 0, samples = 0;
        foreach (Stretch stretch in stretches)
        {
            Span<double> values = scratch.Take(stretch.Rows);
            stretch.Read(variable, values);
            largest = Math.Max(largest, Math.Abs(TensorPrimitives.MaxMagnitude<double>(values)));
            ShortSpan.Scale(values, 1, values, -TensorPrimitives.Sum<double>(values) / values.Length);
            variation += ShortSpan.Squares(values);
            samples += values.Length;
            if (smooth)
                fourths += AddDifferences(stretch, values, squares, counts);
        }

        Spread = Math.Sqrt(variation / samples);
        Floor = largest == 0 ? 1 : (FinestShare * Spread) + (Roundings * largest);
        double differences = Math.Max(1, TensorPrimitives.Sum<int>(counts));
        Roughness = Math.Sqrt(TensorPrimitives.Sum<double>(squares) / differences);
        IsSpiky = fourths / differences > SpikyKurtosis * Math.Pow(Roughness, 4);
        deviations = LocalVariances(squares, counts);
        Typical = Math.Max(Floor, Math.Sqrt(TypicalOf(deviations, scratch)));
        double exceptional = Exceptional * Typical * Typical;
        foreach (ref double value in deviations.AsSpan())
            value = value > exceptional ? Math.Sqrt(value) : Typical;
    }

    /// <summary>The variable's standard deviation within a stretch, noise included.</summary>
    public double Spread { get; }

    /// <summary>The standard deviation of the noise in most samples.</summary>
    public double Typical { get; }

    /// <summary>The least noise that is ever assumed. Exact data is weighted by it, but holds none to correct for.</summary>
    public double Floor { get; }

    /// <summary>The root mean square of all the differences, the exceptional ones included.</summary>
    public double Roughness { get; }

    /// <summary>Whether a few differences are far larger than the rest.</summary>
    public bool IsSpiky { get; }

    /// <summary>Whether the signal's variance is larger than the noise's.</summary>
    public bool HasSignal => Spread * Spread > 2 * Typical * Typical;

    /// <summary>Writes each sample's deviation: the typical one, except where the samples are clearly rougher.</summary>
    [MethodImpl(Jit.Hot)]
    public void Read(Stretch stretch, double gain, Span<double> into)
    {
        ulong first = (ulong)stretch.FirstRow;
        into.Fill(gain * Typical);
        for (ulong block = first / Block, end = first + (ulong)into.Length;
            block * Block < end && block < (ulong)deviations.Length; block++)
        {
            if (deviations[block] != Typical)
                into[(int)(Math.Max(first, block * Block) - first)..(int)(Math.Min(end, (block + 1) * Block) - first)]
                    .Fill(gain * deviations[block]);
        }
    }

    /// <summary>Writes the weights of the divided difference over some times, scaled to leave white noise its size.</summary>
    [MethodImpl(Jit.Hot)]
    private static void WeighDifference(ReadOnlySpan<double> times, Span<double> weights)
    {
        double scale = 1 / (times[^1] - times[0]);
        for (int j = 0; j < times.Length; j++)
        {
            double product = 1;
            for (int k = 0; k < times.Length; k++)
                product *= k == j ? 1 : (times[j] - times[k]) * scale;
            weights[j] = 1 / product;
        }

        ShortSpan.Scale(weights, 1 / Math.Sqrt(ShortSpan.Squares(weights)), weights);
    }

    // Adds each squared difference to its block, and returns the sum of their fourth powers.
    [MethodImpl(Jit.Hot)]
    private static double AddDifferences(Stretch stretch, ReadOnlySpan<double> values, double[] squares, int[] counts)
    {
        int points = Math.Min(DifferenceOrder + 1, values.Length);
        if (points < FiniteDifference.Points)
            return 0;

        double fourths = 0;
        Span<double> weights = stackalloc double[DifferenceOrder + 1];
        weights = weights[..points];
        ReadOnlySpan<double> even = [0, 1, 2, 3, 4, 5, 6], times = stretch.IsEven ? default : stretch.Times;
        WeighDifference(even[..points], weights);
        long centre = stretch.FirstRow + (points / 2);
        for (int i = 0; i + points <= values.Length; i++)
        {
            if (!times.IsEmpty)
                WeighDifference(times.Slice(i, points), weights);
            ReadOnlySpan<double> stencil = values.Slice(i, weights.Length);
            double difference = 0;
            for (int j = 0; j < weights.Length; j++)
                difference += weights[j] * stencil[j];
            ulong block = (ulong)(centre + i) / Block;
            squares[block] += difference * difference;
            counts[block]++;
            fourths += difference * difference * difference * difference;
        }

        return fourths;
    }

    [MethodImpl(Jit.Hot)]
    private static double[] LocalVariances(double[] squares, int[] counts)
    {
        double[] variances = new double[squares.Length];
        for (int block = 0; block < squares.Length; block++)
        {
            double sum = 0, count = 0;
            for (int near = Math.Max(0, block - BlocksAround);
                near <= Math.Min(squares.Length - 1, block + BlocksAround); near++)
                (sum, count) = (sum + squares[near], count + counts[near]);
            variances[block] = count > 0 ? sum / count : 0;
        }

        return variances;
    }

    // The mean of the variances that are not exceptional beside the median. A hundred of them settle the median.
    [MethodImpl(Jit.Hot)]
    private static double TypicalOf(double[] variances, Scratch<double> scratch)
    {
        int every = Math.Max(1, variances.Length / 100);
        Span<double> sorted = scratch.Take(variances.Length / every);
        for (int i = 0; i < sorted.Length; i++)
            sorted[i] = variances[i * every];
        sorted.Sort();

        double bound = Exceptional * sorted[sorted.Length / 2], sum = 0, count = 0;
        foreach (double variance in variances)
            (sum, count) = variance <= bound ? (sum + variance, count + 1) : (sum, count);
        return sum / count;
    }
}
