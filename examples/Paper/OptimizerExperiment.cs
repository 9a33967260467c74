using OxyPlot;

namespace SindyFast.Paper;

/// <summary>Four optimizers on the Lorenz system, scored by simulation from new starts.</summary>
internal static class OptimizerExperiment
{
    private const int Starts = 50, Draws = 10, Samples = 1000;
    private const double Noise = 0.01;

    private static readonly (string Name, Optimizer Optimizer, bool Exact, string Near, string Off)[] Methods =
    [
        ("STLSQ", new Stlsq(), true, "0.82", "0.84"),
        ("SR3", new Sr3(), true, "0.82", "0.84"),
        ("LASSO 0.1", new Lasso { Threshold = 0.1 }, false, "0.83", "0.82"),
        ("LASSO 50", new Lasso { Threshold = 50 }, false, "far below 0", "far below 0"),
    ];

    public static void Run(Findings findings)
    {
        Findings.Heading("Four optimizers on Lorenz");
        Experiment lorenz = Systems.Lorenz();
        SindyModel[] models =
            [.. Methods.Select(method => Sindy.Fit(lorenz.Data, lorenz.Options with { Optimizer = method.Optimizer }))];
        var random = new Random(1);
        double[][][] near = TestRuns(Systems.LorenzStart, lorenz.Step, random), off = TestRuns(FarStart, lorenz.Step, random);

        List<string[]> rows = [["", "Terms", "Exact", "Paper", "R2 near (range)", "Paper", "R2 off (range)", "Paper"]];
        foreach ((var method, SindyModel model) in Methods.Zip(models))
        {
            bool exact = lorenz.HasExactTerms(model);
            findings.Require(
                exact == method.Exact, $"{method.Name} {(method.Exact ? "finds" : "misses")} the exact terms of Lorenz.");
            rows.Add(
            [
                method.Name, $"{model.Coefficients.Count}", exact ? "yes" : "no", method.Exact ? "yes" : "no",
                Score(near, Simulate), method.Near, Score(off, Simulate), method.Off,
            ]);

            double[] Simulate(double[] start) =>
                model.Simulate(start, Scores.Times(Samples, lorenz.Step), Scores.Simulating).Samples.ToArray();
        }

        rows.Add(["True equations", "7", "", "", Score(near, Truth), "", Score(off, Truth), ""]);
        Findings.Table(rows);
        Console.WriteLine($"R2 is the mean and range over {Draws} sets of {Starts} noisy starts. The paper has one set.");
        CompareRefits(findings);
        Findings.Equations("SR3:", models[1]);

        IEnumerable<PlotModel> panels = Methods.Zip(models).SelectMany(fit => new[]
        {
            Panels.Pattern($"{fit.First.Name}: {fit.Second.Coefficients.Count} terms", fit.Second, lorenz),
            Panels.Tracking($"{fit.First.Name} from (-8, 7, 27)", Truth([-8, 7, 27]), fit.Second, lorenz.Step),
            Panels.Tracking($"{fit.First.Name} from (0.01, 0.01, 60)", Truth([0.01, 0.01, 60]), fit.Second, lorenz.Step),
        });
        findings.Draw("optimizers", 3, [.. panels]);

        double[] Truth(double[] start) => Systems.Integrate(Systems.LorenzFlow, start, Samples, lorenz.Step, substeps: 2);
    }

    // The paper refits once. The default goes on until no coefficient is below the threshold.
    private static void CompareRefits(Findings findings)
    {
        Experiment[] trials = [.. Enumerable.Range(0, Draws).Select(seed => Systems.Lorenz(seed))];
        (int stable, int once) = (Exact(Refit.Stable), Exact(Refit.Once));
        Console.WriteLine(
            $"Of {Draws} training sets, SR3 finds the exact terms in {stable}, and in {once} with the paper's single refit.");
        findings.Require(stable == Draws, "SR3 finds the exact terms of Lorenz in every training set.");

        int Exact(Refit refit) =>
            trials.Count(trial => trial.HasExactTerms(Sindy.Fit(trial.Data, trial.Options with { Refit = refit })));
    }

    // The authors add noise to the test runs too, and start each simulation from a noisy sample.
    private static double[][][] TestRuns(Func<Random, double[]> start, double step, Random random) =>
    [
        .. Enumerable.Range(0, Draws * Starts)
            .Select(_ => Systems.Integrate(Systems.LorenzFlow, start(random), Samples, step, substeps: 2))
            .Select(run => run.Select(value => value + (Noise * random.Gaussian())).ToArray())
            .Chunk(Starts),
    ];

    // From a box half as wide again as that of the training starts, and outside it.
    private static double[] FarStart(Random random)
    {
        while (true)
        {
            double[] start = [random.Uniform(-54, 54), random.Uniform(-72, 72), random.Uniform(-36, 86)];
            if (Math.Abs(start[0]) > 36 || Math.Abs(start[1]) > 48 || Math.Abs(start[2] - 25) > 41)
                return start;
        }
    }

    private static string Score(double[][][] sets, Func<double[], double[]> simulate)
    {
        double[][][] paths = [.. sets.AsParallel().AsOrdered().Select(runs => runs.Select(run => simulate(run[..3])).ToArray())];
        int failed = paths.Sum(set => set.Count(path => path.Length < 3 * Samples));
        if (failed > 0)
            return $"{failed} of {Draws * Starts} runs fail";
        double[] scores = [.. sets.Zip(paths, (runs, simulated) => Scores.RSquared(runs, simulated, 3))];
        return $"{scores.Average():F2} ({scores.Min():F2} to {scores.Max():F2})";
    }
}
