using System.Runtime.CompilerServices;

namespace SindyFast;

/// <summary>
/// Finds bad samples without a model, because one of them would spoil every window that holds it. A sample is bad if it
/// lies far from the cubic through its four nearest good neighbours. The weak form then integrates across its place.
/// </summary>
internal sealed class OutlierSearch
{
    private const int Neighbours = 4, MostRounds = 16;

    // A bad sample misses by this many deviations of the noise, and by this share of its neighbours' range. The second
    // keeps the sharp turns of clean data, where the cubic is what misses.
    private const double Deviations = 5, ShareOfRange = 0.1;

    // The noise is judged from the lowest quarter of the misses, which is clean even where most have a bad neighbour.
    private const double QuartileOfNormalSize = 0.3186;

    private readonly Dataset data;
    private readonly int[] variables;
    private readonly bool[][] bad;
    private readonly double[] scales;
    private readonly List<int> good = [];

    private OutlierSearch(Dataset data, int[] variables)
    {
        (this.data, this.variables, scales) = (data, variables, new double[variables.Length]);
        bad = Array.ConvertAll(data.Trajectories.ToArray(), trajectory => new bool[trajectory.Rows]);
    }

    private int Width => data.Variables.All.Count;

    /// <summary>The data without its bad samples, and their rows in increasing order.</summary>
    /// <param name="data">The samples.</param>
    /// <param name="variables">The states to judge by.</param>
    /// <param name="fraction">The largest share of samples to leave out.</param>
    /// <param name="cancellation">Stops the work.</param>
    public static (Dataset Kept, long[] Rows) Remove(
        Dataset data, int[] variables, double fraction, CancellationToken cancellation)
    {
        var outliers = new OutlierSearch(data, variables);
        long allowed = (long)(fraction * data.Rows);
        for (int round = 0; round < MostRounds && allowed > 0; round++)
        {
            cancellation.ThrowIfCancellationRequested();
            outliers.JudgeNoise();
            long change = outliers.DropWorst(allowed);
            if (change == 0)
                break;
            allowed += outliers.TakeBack() - change;
        }

        for (int round = 0; round < MostRounds && outliers.TakeBack() > 0; round++)
            cancellation.ThrowIfCancellationRequested();
        return outliers.Collect();
    }

    // The trajectories that are long enough to judge, with each one's good samples listed in turn.
    private IEnumerable<int> Judged()
    {
        for (int index = 0; index < bad.Length; index++)
        {
            good.Clear();
            good.AddRange(Enumerable.Range(0, bad[index].Length).Where(sample => !bad[index][sample]));
            if (good.Count > Neighbours)
                yield return index;
        }
    }

    private void JudgeNoise()
    {
        const int wanted = 4096;
        List<double>[] misses = Array.ConvertAll(variables, _ => new List<double>());
        double[] found = new double[variables.Length];
        int every = (int)Math.Max(1, data.Rows / wanted);
        foreach (int index in Judged())
        {
            for (int place = 0; place < good.Count; place += every)
            {
                Miss(index, good[place], place, found);
                for (int k = 0; k < found.Length; k++)
                    misses[k].Add(found[k]);
            }
        }

        for (int k = 0; k < misses.Length; k++)
        {
            // A coarsely rounded signal has many exact hits, which say nothing about the size of its steps.
            misses[k].RemoveAll(miss => miss == 0);
            misses[k].Sort();
            scales[k] = misses[k].Count == 0 ? double.PositiveInfinity : misses[k][misses[k].Count / 4] / QuartileOfNormalSize;
        }
    }

    // A bad sample makes its neighbours miss too, so only the worst in each neighbourhood goes.
    private long DropWorst(long allowed)
    {
        var worst = new List<(double Size, int Trajectory, int Sample)>();
        double[] found = new double[variables.Length];
        foreach (int index in Judged())
        {
            double[] sizes = [.. good.Select((sample, place) => Miss(index, sample, place, found))];
            for (int place = 0; place < sizes.Length; place++)
            {
                bool largest = sizes[place] > 0;
                for (int near = Math.Max(0, place - Neighbours);
                    largest && near < Math.Min(sizes.Length, place + Neighbours + 1); near++)
                    largest = near < place ? sizes[near] < sizes[place] : sizes[near] <= sizes[place];
                if (largest)
                    worst.Add((-sizes[place], index, good[place]));
            }
        }

        worst.Sort();
        int count = (int)Math.Min(allowed, worst.Count);
        foreach ((_, int trajectory, int sample) in worst.Take(count))
            bad[trajectory][sample] = true;
        return count;
    }

    // Takes back the samples that only looked bad beside a bad neighbour.
    private long TakeBack()
    {
        long count = 0;
        double[] found = new double[variables.Length];
        foreach (int index in Judged())
        {
            for (int sample = 0, place = 0; sample < bad[index].Length; sample++)
            {
                if (!bad[index][sample])
                    place++;
                else if (Miss(index, sample, place, found, strict: true) == 0)
                    (bad[index][sample], count) = (false, count + 1);
            }
        }

        return count;
    }

    // Writes each variable's miss, scaled to the size of the noise. Returns the worst in deviations, or 0 if none is bad.
    // `place` is the number of good samples before this one.
    [MethodImpl(Jit.Hot)]
    private double Miss(int index, int sample, int place, Span<double> misses, bool strict = false)
    {
        Trajectory trajectory = data.Trajectories[index];
        int own = place < good.Count && good[place] == sample ? 1 : 0;
        int first = Math.Clamp(place - (Neighbours / 2), 0, good.Count - Neighbours - own);
        Span<int> near = stackalloc int[Neighbours];
        Span<double> offsets = stackalloc double[Neighbours], weights = stackalloc double[Neighbours];
        for (int j = 0; j < Neighbours; j++)
        {
            near[j] = good[first + j < place ? first + j : first + j + own];
            offsets[j] = trajectory.Clock.IsEven ? near[j] - sample : trajectory.Clock[near[j]] - trajectory.Clock[sample];
        }

        double gain = 1, worst = 0;
        for (int j = 0; j < Neighbours; j++)
        {
            weights[j] = 1;
            for (int other = 0; other < Neighbours; other++)
                weights[j] *= other == j ? 1 : offsets[other] / (offsets[other] - offsets[j]);
            gain += weights[j] * weights[j];
        }

        ReadOnlySpan<double> samples = trajectory.Samples.Span;
        for (int k = 0; k < variables.Length; k++)
        {
            double value = samples[(sample * Width) + variables[k]], miss = 0, low = double.PositiveInfinity, high = -low;
            for (int j = 0; j < Neighbours; j++)
            {
                double neighbour = samples[(near[j] * Width) + variables[k]];
                (miss, low, high) =
                    (miss + (weights[j] * (value - neighbour)), Math.Min(low, neighbour), Math.Max(high, neighbour));
            }

            misses[k] = Math.Abs(miss) / Math.Sqrt(gain);
            if (misses[k] > Deviations * scales[k] && misses[k] > (strict ? ShareOfRange / 2 : ShareOfRange) * (high - low))
                worst = Math.Max(worst, misses[k] / scales[k]);
        }

        return worst;
    }

    private (Dataset, long[]) Collect()
    {
        var kept = new Dataset(data.Variables);
        var rows = new List<long>();
        for (int index = 0; index < bad.Length; index++)
        {
            Trajectory trajectory = data.Trajectories[index];
            int count = bad[index].AsSpan().Count(false);
            double[] samples = new double[count * Width], times = new double[count];
            for (int sample = 0, at = 0; sample < trajectory.Rows; sample++)
            {
                if (bad[index][sample])
                {
                    rows.Add(trajectory.FirstRow + sample);
                    continue;
                }

                trajectory.Samples.Span.Slice(sample * Width, Width).CopyTo(samples.AsSpan(at * Width));
                times[at++] = trajectory.Clock[sample];
            }

            kept.Add(samples, times);
        }

        return rows.Count == 0 ? (data, []) : (kept, [.. rows]);
    }
}
