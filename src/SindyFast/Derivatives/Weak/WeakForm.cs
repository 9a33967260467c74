using System.Runtime.CompilerServices;
using static System.FormattableString;

namespace SindyFast;

/// <summary>
/// What the weak form makes of a dataset: its noise, the width of the windows, and the stretches that hold them.
/// </summary>
internal sealed class WeakForm
{
    // An interval is always a gap at the larger of these multiples of its neighbours, and never below the smaller.
    private const double SureGap = 8, LeastGap = 2.5;

    // A stretch is one tile. It has at most this many samples, unless wide windows need more.
    private const int TileSamples = 1024, FewestWindowsInTile = 32, WidestStride = 256;

    // Windows shrink until there are this many of them, and this many for each term.
    private const int WantedRows = 200, WantedRowsPerTerm = 4;

    private const int ProbedSamples = 1 << 14;

    private readonly long[] outliers = [];

    /// <param name="data">The samples, which must be finite.</param>
    /// <param name="sampling">The order of the equations, and how many samples may be outliers.</param>
    /// <param name="read">The variables that are read, in increasing order.</param>
    /// <param name="terms">The size of the library.</param>
    /// <param name="cancellation">Stops the work.</param>
    public WeakForm(Dataset data, Sampling sampling, int[] read, int terms, CancellationToken cancellation)
    {
        int order = sampling.Order;
        Measured = Array.FindAll(read, variable => variable < data.States.Count);
        if (sampling.OutlierShare > 0)
            (data, outliers) = OutlierSearch.Remove(data, Measured, sampling.OutlierShare, cancellation);

        Data = data;
        List<Stretch> unbroken = Stretch.BetweenGaps(data, order == 0 ? double.PositiveInfinity : SureGap);
        Stretch[] probed = [.. unbroken.SelectMany(stretch => stretch.Pieces(ProbedSamples))];
        var scratch = new Scratch<double>();
        Noise = new NoiseLevel?[data.Variables.All.Count + (order == 2 ? data.States.Count : 0)];

        // A gap is judged by the signal's own time scale, and the stride by the rows that are wanted too.
        long affordable = data.Rows / Math.Max(WantedRows, WantedRowsPerTerm * terms);
        int lag = order == 0 ? 1 : (int)Math.Clamp(affordable, SureGap, WidestStride);
        foreach (int variable in Measured)
        {
            cancellation.ThrowIfCancellationRequested();
            Noise[variable] = new NoiseLevel(probed, variable, smooth: order > 0, scratch);
            lag = TimeScale(probed, variable, Noise[variable]!, lag, scratch);
        }

        Shape = new WindowShape(order, (int)Math.Clamp(affordable, 1, lag));
        if (order > 0 && lag < SureGap)
            unbroken = Stretch.BetweenGaps(data, Math.Max(lag, LeastGap));
        unbroken.RemoveAll(stretch => stretch.Rows < Shape.FewestSamples);
        if (unbroken.Count == 0)
        {
            throw new InvalidInputException(Invariant(
                $"Too few samples: no trajectory has {Shape.FewestSamples} in a row without a gap, which one row of the fit needs."));
        }

        if (order == 2)
            Data = AddVelocities(unbroken, cancellation);
        Stretches = [.. unbroken.SelectMany(
            stretch => stretch.Pieces(Math.Max(TileSamples, FewestWindowsInTile * Shape.Stride)))];
        LongestStretch = Stretches.Max(stretch => stretch.Rows);
        Rows = Stretches.Sum(stretch => (long)Shape.CountIn(stretch.Rows));
        Stride = Math.Pow(
            Shape.Stride * Stretches.Sum(stretch => stretch.Duration) / Stretches.Sum(stretch => stretch.Rows - 1.0),
            order);
    }

    /// <summary>The samples without their outliers, and at order 2 with their velocities.</summary>
    public Dataset Data { get; }

    /// <summary>The states that are read, without the velocities that were worked out from them.</summary>
    public int[] Measured { get; }

    /// <summary>The samples that were left out, counted through the caller's dataset.</summary>
    public IReadOnlyList<long> Outliers => outliers.AsReadOnly();

    public WindowShape Shape { get; }

    /// <summary>The noise of each measured state and its velocity, and null for the other variables.</summary>
    public NoiseLevel?[] Noise { get; }

    /// <summary>They share no samples, so their rows have independent noise.</summary>
    public Stretch[] Stretches { get; }

    public int LongestStretch { get; }

    /// <summary>The number of windows.</summary>
    public long Rows { get; }

    /// <summary>
    /// The mean time from one window to the next, to the power of the order: what turns a state's unit into its left
    /// side's.
    /// </summary>
    public double Stride { get; }

    /// <summary>The variable that holds a measured state's velocity, or −1.</summary>
    public int VelocityOf(int state) => Shape.Order == 2 ? state + (Data.States.Count / 2) : -1;

    /// <summary>Where a row of <see cref="Data"/> is in the caller's dataset.</summary>
    public long SampleOf(long row) => outliers.Aggregate(row, (sample, outlier) => outlier <= sample ? sample + 1 : sample);

    // The lag, up to a limit, over which the signal beneath the noise changes by half its variance: a ninth of a sine's
    // period. Windows that far apart keep the first four harmonics, and narrower ones would add little but noise.
    [MethodImpl(Jit.Hot)]
    private static int TimeScale(Stretch[] stretches, int variable, NoiseLevel noise, int limit, Scratch<double> scratch)
    {
        double noiseVariance = noise.Typical * noise.Typical, signal = (noise.Spread * noise.Spread) - noiseVariance;
        if (limit == 1 || !noise.HasSignal)
            return limit;

        int[] lags = [.. Enumerable.Range(0, 17).Select(k => (int)Math.Round(Math.Pow(2, k / 2.0))).Distinct()
            .Where(lag => lag < 1.5 * limit)];
        double[] changes = new double[lags.Length], pairs = new double[lags.Length];
        foreach (Stretch stretch in stretches)
        {
            Span<double> both = scratch.Take(2 * stretch.Rows), values = both[..stretch.Rows];
            stretch.Read(variable, values);
            for (int k = 0; k < lags.Length && lags[k] < values.Length; k++)
            {
                Span<double> change = both.Slice(stretch.Rows, stretch.Rows - lags[k]);
                values[lags[k]..].CopyTo(change);
                ShortSpan.Add(-1, values[..^lags[k]], change);
                changes[k] += ShortSpan.Squares(change);
                pairs[k] += values.Length - lags[k];
            }
        }

        for (int k = 0; k < lags.Length && pairs[k] > 0; k++)
        {
            // A smooth signal's change grows as the square of the lag.
            double share = ((changes[k] / pairs[k]) - (2 * noiseVariance)) / (signal / 2);
            if (share >= 1)
                return Math.Clamp(
                    (int)Math.Round(lags[k] / Math.Sqrt(share)), k == 0 ? 1 : Math.Min(lags[k - 1], limit), limit);
        }

        return limit;
    }

    // Moves the stretches to a copy of the data that has the velocities too.
    private Dataset AddVelocities(List<Stretch> stretches, CancellationToken cancellation)
    {
        var extended = new Dataset(SecondOrder.Extend(Data.Variables));
        int positions = Data.States.Count, width = extended.Variables.All.Count;
        double[][] samples =
            Array.ConvertAll(Data.Trajectories.ToArray(), trajectory => SecondOrder.Widen(trajectory, positions));
        for (int index = 0; index < samples.Length; index++)
            extended.Add(Data.Trajectories[index], samples[index], default);

        var velocities = new Velocities(cancellation);
        foreach (int state in Measured)
        {
            Noise[positions + state] = new NoiseLevel(velocities.Estimate(
                stretches, state, Noise[state]!.Typical, 3 * Shape.Stride, (stretch, slopes) =>
                    Strided.Scatter(
                        slopes, samples[Data.TrajectoryOf(stretch.FirstRow)].AsSpan(stretch.First * width), width,
                        positions + state)));
        }

        for (int index = 0; index < stretches.Count; index++)
            stretches[index] = stretches[index] with
            {
                Trajectory = extended.Trajectories[Data.TrajectoryOf(stretches[index].FirstRow)],
            };
        return extended;
    }
}
