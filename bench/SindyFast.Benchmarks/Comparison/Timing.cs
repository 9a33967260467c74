using System.Diagnostics;

namespace SindyFast.Benchmarks;

/// <summary>
/// Times rivals in turns. A turn gives the median of its calls, and a rival's figure is its best turn: on a shared
/// machine, a neighbour can only add time.
/// </summary>
internal static class Timing
{
    public const string Method =
        "Rivals are warmed up and then take turns. A turn is the median of at least 0.2 s of calls, and a figure is the best of "
        + "up to seven turns (three in the tables by size, and at least two for a rival that has used ten seconds). "
        + "Before any rival's turn, all cores are kept busy, for up to three seconds, until they run at full speed.";

    public const double TurnSeconds = 0.2;

    private const int Turns = 7;
    private const double PatienceSeconds = 10;

    private static double oneCore = double.PositiveInfinity;

    /// <summary>The seconds that each rival takes. A rival is a function that takes one turn.</summary>
    public static double[] Race(params Func<double>[] rivals) => Race(Turns, rivals);

    /// <summary>The same in fewer turns, for a long table.</summary>
    public static double[] Race(int turns, Func<double>[] rivals)
    {
        double[] best = [.. rivals.Select(_ => double.PositiveInfinity)], spent = new double[rivals.Length];
        for (int turn = 0; turn < turns; turn++)
        {
            for (int rival = 0; rival < rivals.Length; rival++)
            {
                if (turn >= 2 && spent[rival] > PatienceSeconds)
                    continue;

                AwaitAllCores();
                long start = Stopwatch.GetTimestamp();
                best[rival] = Math.Min(best[rival], rivals[rival]());
                spent[rival] += Stopwatch.GetElapsedTime(start).TotalSeconds;
            }
        }

        return best;
    }

    /// <summary>Warms up some work, and returns it as a rival.</summary>
    public static Func<double> Of(Action work, double warmUpSeconds = 0.5)
    {
        // Quick calls are timed in batches, since reading the clock takes as long as they do.
        int batch = (int)Math.Ceiling(2e-5 / Math.Max(Median(work, 1, warmUpSeconds), 1e-8));
        return () => Median(work, batch, TurnSeconds);
    }

    public static double Once(Action work) => Median(work, 1, 0);

    // A BLAS keeps its threads spinning after a call, and a virtual machine's cores may share one real core for a while.
    private static void AwaitAllCores()
    {
        Thread.Sleep(50);
        oneCore = Math.Min(oneCore, Median(() => PeakRate.Burn(1), 1, 0.005));
        for (int attempt = 0; attempt < 100; attempt++)
        {
            if (Median(() => PeakRate.Burn(Environment.ProcessorCount), 1, 0.03) < 1.1 * oneCore)
                return;
        }
    }

    private static double Median(Action work, int batch, double seconds)
    {
        var times = new List<double>();
        long begun = Stopwatch.GetTimestamp();
        do
        {
            long start = Stopwatch.GetTimestamp();
            for (int call = 0; call < batch; call++)
                work();
            times.Add((double)(Stopwatch.GetTimestamp() - start) / Stopwatch.Frequency / batch);
        }
        while (Stopwatch.GetElapsedTime(begun).TotalSeconds < seconds);

        times.Sort();
        return times[times.Count / 2];
    }
}
