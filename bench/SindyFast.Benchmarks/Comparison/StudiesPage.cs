using static System.FormattableString;

namespace SindyFast.Benchmarks;

/// <summary>The command on long files and large sweeps, and how often an ensemble's intervals hold the truth.</summary>
internal static class StudiesPage
{
    public static bool Fill(Page page)
    {
        DirectoryInfo folder = Directory.CreateTempSubdirectory("sindyfast-bench-");
        try
        {
            string tool = PublishedTool.Build(folder.FullName);
            LongFiles(page, tool, folder.FullName);
            ManyFits(page, tool, folder.FullName);
            Shards(page, tool, folder.FullName);
        }
        finally
        {
            folder.Delete(recursive: true);
        }

        Coverage(page);
        return true;
    }

    private static void LongFiles(Page page, string tool, string folder)
    {
        page.Section("A longer file", "One run of the ReadyToRun command: `fit` at degree 3 on Lorenz runs as CSV.");
        page.Header("Rows", "File", "Time", "Peak resident memory");
        foreach (int copies in (int[])[1, 10])
        {
            string csv = Path.Combine(folder, "long.csv");
            PublishedTool.WriteCsv(csv, Workloads.Lorenz1m, copies);
            (double seconds, long bytes) = Shell.Watch(tool, PublishedTool.FitArguments(csv));
            page.Row(Invariant($"{copies * Workloads.Lorenz1m.Data.Rows:N0}"), Page.Size(new FileInfo(csv).Length),
                Page.Time(seconds), Page.Size(bytes));
        }
    }

    private static void ManyFits(Page page, string tool, string folder)
    {
        page.Section("A million fits", "One run of `sweep` on lorenz-40k at degree 3, over thresholds from 0.01 to 10. Each fit is also cross-validated on five folds.");
        page.Header("Fits", "Time", "Fits a second", "Peak resident memory");
        string csv = Path.Combine(folder, "lorenz-40k.csv");
        PublishedTool.WriteCsv(csv, Workloads.Lorenz40k, copies: 1);
        foreach (int fits in (int[])[100_000, 1_000_000])
        {
            (double seconds, long bytes) = Shell.Watch(
                tool, ["sweep", csv, "--trajectory", "run", "--degree", "3", "--thresholds", Invariant($"0.01:10:{fits}"),
                    "--out", Path.Combine(folder, Invariant($"fits-{fits}"))]);
            page.Row(Invariant($"{fits:N0}"), Page.Time(seconds), Page.Figure(fits / seconds), Page.Size(bytes));
        }
    }

    private static void Shards(Page page, string tool, string folder)
    {
        const int files = 500;
        page.Section("The costs of a cluster", Invariant(
            $"`sweep --each --degrees 2,3,4 --thresholds 0.01:10:100` on {files} Lorenz files of 10,000 rows. Starting is a shard of one file. Sweeping is one shard of all files, less that start."));
        string[] paths = [.. Enumerable.Range(0, files).Select(index => Path.Combine(folder, Invariant($"run-{index}.csv")))];
        foreach ((int index, string path) in paths.Index())
            PublishedTool.WriteCsv(path, Systems.Lorenz(seed: index, runs: 5), copies: 1);

        double Seconds(string output, params string[] more) => Shell.Watch(
            tool, ["sweep", .. paths, "--each", "--trajectory", "run", "--degrees", "2,3,4", "--thresholds", "0.01:10:100",
                "--out", Path.Combine(folder, output), .. more]).Seconds;
        double start = Seconds("one", "--shard", Invariant($"1/{files}")), all = Seconds("all", "--shard", "1/1"),
            merge = Seconds("all", "--merge");
        page.Header("Starting a task", "Sweeping a file", "Merging, whole process", "Merging, for each file");
        page.Row(Page.Time(start), Page.Time((all - start) / (files - 1)), Page.Time(merge), Page.Time(merge / files));
    }

    private static void Coverage(Page page)
    {
        page.Section("Coverage of an ensemble's intervals", "The share of 95% intervals from 100 resamples that hold the true coefficient. Lorenz is five runs of 2,000 samples, by STLSQ at threshold 0.3.");
        page.Header("Data", "Seeds", "Coverage");
        Row("A line, 2,500 rows, independent noise", 500, seed => Line(seed, 0));
        Row("The same, with correlation 0.8 from row to row", 500, seed => Line(seed, 0.8));
        foreach (bool weak in (bool[])[true, false])
        {
            foreach (double noise in (double[])[0.01, 0.5])
            {
                Row(Invariant($"Lorenz, {(weak ? "weak form" : "finite differences")}, noise {noise}"), 100, seed =>
                    Systems.Lorenz(seed, runs: 5, noise: noise) with
                    {
                        Options = new() { Optimizer = new Stlsq { Threshold = 0.3 }, Weak = weak },
                    });
            }
        }

        void Row(string name, int seeds, Func<int, Experiment> make) =>
            page.Row(name, Invariant($"{seeds}"),
                Invariant($"{100 * Enumerable.Range(0, seeds).Average(seed => Covered(make(seed), seed)):F0}%"));
    }

    private static double Covered(Experiment run, int seed)
    {
        IReadOnlyList<TermSpread> spreads = Sindy.Ensemble(run.Data, new EnsembleOptions { Fit = run.Options, Seed = seed })
            .Fit.Ensemble!.Terms;
        return run.Truth.Average(truth => spreads.Count(spread =>
            (spread.Equation, spread.Term) == (truth.Equation, truth.Term) && spread.Coefficient.Lower <= truth.Value
                && truth.Value <= spread.Coefficient.Upper));
    }

    private static Experiment Line(int seed, double correlation)
    {
        var random = new Random(seed);
        double[] rows = new double[2 * 2500];
        double noise = random.Gaussian();
        for (int at = 0; at < rows.Length; at += 2)
        {
            noise = (correlation * noise) + (Math.Sqrt(1 - (correlation * correlation)) * random.Gaussian());
            rows[at] = random.Gaussian();
            rows[at + 1] = 1 + (2 * rows[at]) + noise;
        }

        var data = new Dataset("x", "y");
        data.Add(rows);
        return new Experiment(data, [rows], 1, [new("y", "1", 1), new("y", "x", 2)],
            new FitOptions { Response = "y", Library = Library.Polynomial(1) });
    }
}
