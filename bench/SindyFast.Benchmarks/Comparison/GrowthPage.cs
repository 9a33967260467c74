using static System.FormattableString;

namespace SindyFast.Benchmarks;

/// <summary>How time and memory grow with the rows, the terms and the length of a vector.</summary>
internal static class GrowthPage
{
    public static bool Fill(Page page)
    {
        Rows(page);
        bool exact = Terms(page) & Memory(page);
        Vectors(page);
        return exact;
    }

    private static long Allocated(Action work)
    {
        long before = GC.GetTotalAllocatedBytes(precise: true);
        work();
        return GC.GetTotalAllocatedBytes(precise: true) - before;
    }

    private static void Rows(Page page)
    {
        page.Section("Rows", "Lorenz at degree 3. Working memory is all that a new workspace allocates. The target is at most 11 times the time for 10 times the rows.");
        page.Header("Rows", "Time", "Over the row before", "Working memory", "Allocated by a reused workspace");
        Dataset[] datasets = [Copies(5), Copies(50), Copies(500), Copies(5000)];
        FitOptions options = Workloads.Lorenz1m.Options;
        double[] times = Timing.Race([.. datasets.Select(data => Timing.Of(() => Sindy.Fit(data, options)))]);
        foreach ((int index, Dataset data) in datasets.Index())
        {
            var workspace = new Workspace();
            long first = Allocated(() => workspace.Fit(data, options));
            long again = Enumerable.Range(0, 5).Min(_ => Allocated(() => workspace.Fit(data, options)));
            string growth = index == 0
                ? ""
                : Page.Verdict($"{Page.Figure(times[index] / times[index - 1])}×", times[index] <= 11 * times[index - 1]);
            page.Row(Invariant($"{data.Rows:N0}"), Page.Time(times[index]), growth, Page.Size(first), Page.Size(again));
        }
    }

    // Each run has memory of its own, so that a long dataset does not stay in cache.
    private static Dataset Copies(int runs)
    {
        Experiment source = Workloads.Lorenz1m;
        var data = new Dataset(source.Data.States);
        for (int run = 0; run < runs; run++)
            data.Add(source.Runs[run % source.Runs.Count].ToArray(), source.Step);
        return data;
    }

    private static bool Terms(Page page)
    {
        page.Section("Terms", "Lorenz-96 at degree 2, on 100,000 rows in runs of 200.");
        page.Header("Variables", "Terms", "Time", "Iterations", "Back end", "Working memory", "True terms found");
        bool exact = true;
        foreach (int variables in (int[])[5, 10, 20, 40, 70, 98])
        {
            Experiment run = Systems.Lorenz96(variables, runs: 500, samples: 200);
            SindyModel model = null!;
            long bytes = Allocated(() => model = new Workspace().Fit(run.Data));
            double time = Timing.Race(3, [Timing.Of(() => Sindy.Fit(run.Data), 0.1)])[0];
            exact &= run.HasExactTerms(model);
            page.Row(
                Invariant($"{variables}"), Invariant($"{model.Terms.Count:N0}"), Page.Time(time),
                Invariant($"{model.Fit.Iterations}"), $"{model.Fit.Backend}",
                Page.Size(bytes), run.HasExactTerms(model) ? "exactly" : "**differ**");
        }

        return exact;
    }

    private static bool Memory(Page page)
    {
        page.Section("Resident memory",
            "One cold call in a process of its own. Its growth includes the code that the runtime loads and compiles.");
        page.Header("Work", "Time", "Allocated", "Growth beyond the input", "Whole process", "Target");
        (string Probe, string Name, string Figure, double Megabytes)[] probes =
        [
            (Workloads.Lorenz1mName, Workloads.Lorenz1mName, "growth", 16),
            ("constrained", "lorenz96 under 100 constraints", "growth", 100),
            ("stream", "A stream of 10⁸ rows", "peak", 200),
        ];
        bool exact = true;
        foreach ((string probe, string name, string figure, double megabytes) in probes)
        {
            Dictionary<string, double> found = Probes.InChild(probe);
            exact &= found["exact"] == 1;
            page.Row(
                found["exact"] == 1 ? name : $"{name} (terms **differ**)", Page.Time(found["seconds"]),
                Page.Size(found["allocated"]), Page.Size(found["growth"]), Page.Size(found["peak"]),
                Page.Verdict(Invariant($"{(figure == "peak" ? "whole" : "growth")} under {megabytes} MB"),
                    found[figure] < megabytes * 1e6));
        }

        double[] rates = new double[3];
        Workloads.Model.Predict(Workloads.Start, rates);
        long before = GC.GetAllocatedBytesForCurrentThread();
        Workloads.Model.Predict(Workloads.Start, rates);
        long predicting = GC.GetAllocatedBytesForCurrentThread() - before;
        page.Line($"\nPredicting one row allocates {Page.Size(predicting)}.");
        return exact;
    }

    private static void Vectors(Page page)
    {
        page.Section("The prox and the projection", "The projection is onto the capped simplex. Its search starts from the last answer, for a sum that is 1% of the length away.");
        page.Header("Elements", "Hard prox", "Soft prox", "Projection by sorting", "Projection by search");
        foreach (int length in Projections.Lengths)
        {
            var suite = new Projections { Length = length };
            suite.Load();
            Action[] steps = [() => suite.HardProx(), () => suite.SoftProx(), suite.ProjectBySorting, suite.ProjectBySearch];
            page.Row([Invariant($"{length:N0}"),
                .. Timing.Race(3, [.. steps.Select(step => Timing.Of(step, 0.2))]).Select(Page.Time)]);
        }
    }
}
