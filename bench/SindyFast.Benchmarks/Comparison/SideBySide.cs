using System.Text.Json;
using static System.FormattableString;

namespace SindyFast.Benchmarks;

/// <summary>Every workload beside its peers, on the same data and cores, with the answers compared.</summary>
internal sealed class SideBySide(Page page, Peers peers)
{
    private const double Allowed = 1e-6;

    private readonly List<(string Label, double Ratio, double Target)> ratios = [];
    private bool agreed = true;

    public static bool Fill(Page page)
    {
        using var peers = new Peers();
        return new SideBySide(page, peers).Measure();
    }

    private bool Measure()
    {
        page.Line($"- Peers: {peers.Versions}");
        page.Line("\n![Each ratio beside its target](peers.svg)");
        page.Header("Workload", "SindyFast", "Peer", "Its time", "Ratio", "Target", "Answers differ by");
        Fits();
        Trimming();
        Studies();
        Discovery();
        WholeProcess();
        page.Section("Workloads", """
            Unless stated: Lorenz runs of 2,000 samples at step 0.005 with noise 0.01, degree 3, and SR3 at threshold 0.1. A fit is
            timed from samples in memory to the model, derivatives included, through `Sindy.Fit` with its default options. Answers
            are compared with the peers' settings (no refit, at most 30 iterations), relative to max(1, |value|), and must be within 1e-6.

            - lorenz-40k and lorenz-1m are 20 and 500 runs. lorenz96 is 40 variables and 100,000 rows at degree 2: 861 terms.
            - small is 1,000 rows from (−8, 7, 27), and at most 30 iterations.
            - trim is 10,000 rows with a tenth off by up to 50, and 0.4 trimmed. The paper's method runs to convergence on both sides.
              Its seed is the first on which that method converges to the true terms, since on many it never converges.
              The default method is timed against the same PySINDy run, but held to the true model: its terms, within 5%.
            - sweep is 100 thresholds on lorenz-40k. Ours also cross-validates each fit on five folds.
            - ensemble is 100 bootstrap models on lorenz-40k. The draws differ, so the median coefficients need agree only within 5%.
            - simulate is 1,000 points to t = 5 at tolerance 1e-12, and predict is one row, both with the model that the two sides find.
            - discover is `Sindy.Discover` on one run of 5,000 rows at step 0.015, with 1% noise, at degree 4. It too is held to the true
              model. PySINDy does one weak STLSQ fit with as many windows: once making its windows, as we do, and once reusing them.
            - file is the whole process on lorenz-1m as CSV: the ReadyToRun command, against `numpy.loadtxt` and the tuned NumPy fit.
            """);
        File.WriteAllText(Path.Combine(Comparison.Folder, "peers.svg"), RatioChart.Draw(ratios));
        return agreed;
    }

    private static double[] Coefficients(SindyModel model) => model.Matrix.ToArray();

    private static double[] Coefficients(ModelShape shape, IEnumerable<Coefficient> nonzero)
    {
        double[] all = new double[shape.Size];
        foreach ((string equation, string term, double value) in nonzero)
            all[shape.IndexOf(equation, term)] = value;
        return all;
    }

    private void Fits()
    {
        (string Name, Experiment Run, double OverPySindy, double OverNumPy)[] fits =
        [
            (Workloads.Lorenz40kName, Workloads.Lorenz40k, 200, 7), (Workloads.Lorenz1mName, Workloads.Lorenz1m, 400, 18),
            (Workloads.Lorenz96Name, Workloads.Lorenz96, 30, 3), ("small", Workloads.Small, 100, double.NaN),
        ];
        foreach ((string name, Experiment run, double overPySindy, double overNumPy) in fits)
        {
            peers.Load(run);
            double[] ours = Coefficients(Sindy.Fit(run.Data, Workloads.LikePeers(run.Options)));
            Race(name, () => Sindy.Fit(run.Data, run.Options), ours, Allowed, ("pysindy_fit", overPySindy),
                ("numpy_fit", overNumPy));
        }
    }

    private void Trimming()
    {
        Dataset data = Workloads.Outliers.Data;
        peers.Load(Workloads.Outliers);
        SindyModel paper = Sindy.Fit(data, Workloads.PaperTrim with { Refit = Refit.None });
        string name = Invariant($"trim, paper's method ({paper.Fit.Iterations} iterations)");
        Race(name, () => Sindy.Fit(data, Workloads.PaperTrim), Coefficients(paper), Allowed, ("pysindy_trim", 50));
        RaceToTruth("trim, default method", Workloads.Outliers, () => Sindy.Fit(data, Workloads.DefaultTrim),
            ("pysindy_trim", "PySINDy", 300));
    }

    private void Studies()
    {
        Dataset data = Workloads.Lorenz40k.Data;
        FitOptions likePeers = Workloads.LikePeers(Workloads.Lorenz40k.Options);
        peers.Load(Workloads.Lorenz40k);

        SweepResult sweep = Sindy.Sweep(data, Workloads.Sweep with { Fit = likePeers });
        Race("sweep", () => Sindy.Sweep(data, Workloads.Sweep),
            [.. sweep.Fits.SelectMany(fit => Coefficients(sweep.Model(fit)))], Allowed, ("pysindy_sweep", 2000));

        SindyModel bagged = Sindy.Ensemble(data, Workloads.Ensemble with { Fit = likePeers });
        double[] medians = Coefficients(bagged.Shape,
            bagged.Fit.Ensemble!.Terms.Select(term => new Coefficient(term.Equation, term.Term, term.Coefficient.Median)));
        Race("ensemble", () => Sindy.Ensemble(data, Workloads.Ensemble), medians, 0.05, ("pysindy_ensemble", 100));

        SindyModel model = Workloads.Model;
        Simulation Simulate() => model.Simulate(Workloads.Start, Workloads.Times, Workloads.Tight);
        Race("simulate", () => Simulate(), Simulate().Samples.ToArray(), Allowed, ("pysindy_simulate", 5000));

        double[] start = Workloads.Start, rates = new double[3];
        model.Predict(start, rates);
        Race("predict", () => model.Predict(start, rates), [.. rates], Allowed, ("pysindy_predict", 10_000));
    }

    private void Discovery()
    {
        Experiment run = Workloads.Noisy;
        peers.Load(run);
        long windows = Sindy.Discover(run.Data, Workloads.Discover).Fit.RowsUsed;
        peers.Windows = (int)windows;
        RaceToTruth(
            Invariant($"discover ({windows} windows)"), run, () => Sindy.Discover(run.Data, Workloads.Discover),
            ("pysindy_weak", "PySINDy", 100), ("pysindy_weak_reused", "PySINDy, windows reused", double.NaN));
    }

    private void WholeProcess()
    {
        string csv = Path.Combine(peers.Folder, "lorenz-1m.csv"), tool = PublishedTool.Build(peers.Folder);
        PublishedTool.WriteCsv(csv, Workloads.Lorenz1m, copies: 1);
        string[] fit = PublishedTool.FitArguments(csv), peer = [Peers.Script, "file", csv];
        double difference = Comparison.Difference(
            SindyModel.FromJson(Shell.Run(tool, [.. fit, "--refit", "none", "--max-iterations", "30"])).Matrix,
            JsonSerializer.Deserialize<double[]>(Shell.Run(Peers.Python, peer)));
        double[] times = Timing.Race(Timing.Of(() => Shell.Run(tool, fit)), Timing.Of(() => Shell.Run(Peers.Python, peer)));
        Report("file", times[0], "NumPy", times[1], 2, difference, Allowed);
    }

    private void Race(string name, Action ours, double[] answer, double allowed, params (string Task, double Target)[] tasks)
    {
        tasks = [.. tasks.Where(task => peers.HasPySindy || PeerOf(task.Task) != "PySINDy")];
        double[] differences = [.. tasks.Select(task => Comparison.Difference(answer, peers.Answer(task.Task)))];
        double[] times = Timing.Race([Timing.Of(ours), .. tasks.Select(task => peers.Rival(task.Task))]);
        if (tasks.Length == 0)
            ReportAlone(name, times[0]);
        foreach ((int index, (string task, double target)) in tasks.Index())
            Report(name, times[0], PeerOf(task), times[index + 1], target, differences[index], allowed);

        static string PeerOf(string task) => task.StartsWith("pysindy", StringComparison.Ordinal) ? "PySINDy" : "NumPy";
    }

    // Where the methods differ, so may their answers. Ours must then be the true model.
    private void RaceToTruth(
        string name, Experiment run, Func<SindyModel> ours, params (string Task, string Peer, double Target)[] tasks)
    {
        SindyModel model = ours();
        double error = run.HasExactTerms(model) ? run.WorstError(model) : double.PositiveInfinity;
        tasks = peers.HasPySindy ? tasks : [];
        Array.ForEach(tasks, task => peers.Answer(task.Task));
        double[] times = Timing.Race(
            [Timing.Of(() => ours(), warmUpSeconds: 2), .. tasks.Select(task => peers.Rival(task.Task))]);
        if (tasks.Length == 0)
            ReportAlone(name, times[0]);
        foreach ((int index, (_, string peer, double target)) in tasks.Index())
            Report(name, times[0], peer, times[index + 1], target, error, 0.05);
    }

    private void ReportAlone(string name, double ours) =>
        page.Row(name, Page.Time(ours), "PySINDy is not installed", "", "", "", "");

    private void Report(string name, double ours, string peer, double theirs, double target, double difference, double allowed)
    {
        double ratio = theirs / ours;
        agreed &= difference <= allowed;
        ratios.Add(($"{name.Split(" (")[0]}, over {peer}", ratio, target));
        page.Row(
            name, Page.Time(ours), peer, Page.Time(theirs), $"{Page.Figure(ratio)}×",
            double.IsNaN(target) ? "" : Page.Verdict(Invariant($"{target:N0}×"), ratio >= target),
            Comparison.Agreement(difference, allowed));
    }
}
