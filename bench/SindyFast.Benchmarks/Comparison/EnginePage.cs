using SindyFast.Reference;
using static System.FormattableString;

namespace SindyFast.Benchmarks;

/// <summary>The single fits on each back end, vector width and number of threads, and the kernels against the peak.</summary>
internal static class EnginePage
{
    public static bool Fill(Page page)
    {
        bool agreed = Engines(page);
        Threads(page);
        Widths(page);
        ShareOfPeak(page);
        return agreed;
    }

    private static Func<double> Fit(Experiment run, FitOptions options) => Timing.Of(() => Sindy.Fit(run.Data, options));

    private static bool Engines(Page page)
    {
        page.Section("Back ends and the reference engine", "The pass over the samples is the same on all back ends. The reference is timed once. Its answer must be within 1e-9 of each back end's.");
        Backend[] backends = [.. Workloads.Backends()];
        page.Header(["Workload", .. backends.Select(backend => $"{backend}"), "Reference", "Reference over managed",
            "Answers differ by"]);
        bool agreed = true;
        foreach (string name in Workloads.SingleFits)
        {
            Experiment run = Workloads.Named(name);
            FitOptions[] options = [.. backends.Select(backend => run.Options with { Backend = backend })];
            double[] times = Timing.Race([.. options.Select(each => Fit(run, each))]);
            SindyModel plain = ReferenceSindy.Fit(Workloads.Lorenz40k.Data, Workloads.Lorenz40k.Options);
            double reference = Timing.Once(() => plain = ReferenceSindy.Fit(run.Data, run.Options));
            double difference = options.Max(each => Comparison.Difference(Sindy.Fit(run.Data, each).Matrix, plain.Matrix));
            agreed &= difference <= 1e-9;
            page.Row([name, .. times.Select(Page.Time), Page.Time(reference), $"{Page.Figure(reference / times[0])}×",
                Comparison.Agreement(difference, 1e-9)]);
        }

        return agreed;
    }

    private static void Threads(Page page)
    {
        page.Section("Threads", "The last column is what a second thread adds to bare multiply-adds in the same turns, which is the most that this machine gives.");
        page.Header("Workload", "One thread", "Two", "Ratio", "Target", "Bare multiply-adds");
        foreach (string name in Workloads.SingleFits)
        {
            Experiment run = Workloads.Named(name);
            double[] times = Timing.Race(
                Fit(run, run.Options with { Threads = 1 }), Fit(run, run.Options with { Threads = 2 }),
                Timing.Of(() => PeakRate.Burn(1)), Timing.Of(() => PeakRate.Burn(2)));
            double ratio = times[0] / times[1];
            page.Row(
                name, Page.Time(times[0]), Page.Time(times[1]), $"{Page.Figure(ratio)}×",
                name == Workloads.Lorenz1mName ? Page.Verdict("1.7×", ratio >= 1.7) : "",
                $"{Page.Figure(2 * times[2] / times[3])}×");
        }
    }

    private static void Widths(Page page)
    {
        page.Section(
            "Vector widths", "Each row is a process with the wider instructions switched off, and names the width that it used.");
        page.Header(["Width", .. Workloads.SingleFits]);
        (string, string)[][] settings =
            [[], [("DOTNET_EnableAVX512", "0")], [("DOTNET_EnableAVX2", "0")], [("DOTNET_EnableHWIntrinsic", "0")]];
        foreach (Dictionary<string, double> figures in settings.Select(setting => Probes.InChild("widths", setting)))
            page.Row([figures.Keys.Except(Workloads.SingleFits).Single(),
                .. Workloads.SingleFits.Select(name => Page.Time(figures[name]))]);
    }

    private static void ShareOfPeak(Page page)
    {
        page.Section("Share of peak", "The peak is measured in turns with each kernel. A pass counts only its products, though it also makes the derivatives and the terms.");
        page.Header("Kernel", "Threads", "GFLOP/s", "Peak", "Share");
        int all = Environment.ProcessorCount;
        (string Name, int Threads, Func<Algebra, (Action Work, double Flops)> Make)[] kernels =
        [
            ("Inner products, 4 × 18 columns in cache", 1, _ => Block()),
            ("Pass, lorenz-1m", all, algebra => AlgebraWork.Pass(algebra, Workloads.Lorenz1m.Data, Workloads.Lorenz1m.Options)),
            ("Pass, lorenz96", all, algebra => AlgebraWork.Pass(algebra, Workloads.Lorenz96.Data, Workloads.Lorenz96.Options)),
            ("Cholesky, order 861", all, algebra => AlgebraWork.Cholesky(algebra, 861)),
            (Invariant($"Solve, order 861, {AlgebraWork.Columns} columns"), 1, algebra => AlgebraWork.Solve(algebra, 861)),
            (Invariant($"QR of {AlgebraWork.Rows} more rows, order 23"), 1, algebra => AlgebraWork.Fold(algebra, 23)),
            (Invariant($"QR of {AlgebraWork.Rows} more rows, order 861"), 1, algebra => AlgebraWork.Fold(algebra, 861)),
        ];
        foreach ((string name, int threads, Func<Algebra, (Action, double)> make) in kernels)
        {
            (Action work, double flops) = make(new Algebra(Backend.Managed, new Workers(threads)));
            double[] times = Timing.Race(Timing.Of(work), Timing.Of(() => PeakRate.Burn(threads)));
            (double rate, double peak) = (flops / times[0], PeakRate.Burn(threads) / times[1]);
            page.Row(name, Invariant($"{threads}"), Page.Figure(rate / 1e9), Page.Figure(peak / 1e9),
                Invariant($"{100 * rate / peak:F0}%"));
        }
    }

    private static (Action Work, double Flops) Block()
    {
        var tile = new Tile(22, 192);
        Workloads.Uniform(tile.Values.Length).CopyTo(tile.Values);
        int[] offsets = [.. Enumerable.Range(0, tile.Columns).Select(column => column * tile.Stride)];
        double[] sums = new double[4 * 18];
        return (() => Products.Add(tile.Values, offsets.AsSpan(0, 4), offsets.AsSpan(4), tile.Rows, sums),
            2.0 * sums.Length * tile.Rows);
    }
}
