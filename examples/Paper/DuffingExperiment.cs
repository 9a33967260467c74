using OxyPlot;

namespace SindyFast.Paper;

/// <summary>Duffing's oscillator in the plane at four noise levels, with and without the gradient constraints.</summary>
internal static class DuffingExperiment
{
    private const int Seeds = 10, Starts = 50, Samples = 1000;
    private const double Step = 0.01;

    private static readonly (double Noise, string Free, string Bound)[] Levels =
        [(0, "0.999994", "0.999994"), (0.01, "0.999962", "0.999969"), (0.05, "0.998577", "0.999078"),
            (0.1, "0.988497", "0.987046")];

    public static void Run(Findings findings)
    {
        Findings.Heading("Duffing, with and without constraints");
        var random = new Random(1);
        double[][] starts = [.. Enumerable.Range(0, Starts).Select(_ => Systems.DuffingStart(random))];
        double[][] truths = Paths(Systems.DuffingFlow, starts);
        List<string[]> rows = [["Noise", "", "Exact", "Off a gradient by", "Paper", "R2 (range)", "Paper*"]];
        List<PlotModel> panels = [];
        foreach ((double noise, string free, string bound) in Levels)
        {
            Experiment[] trials = [.. Enumerable.Range(0, Seeds).Select(seed => Systems.Duffing(noise, seed))];
            Compare("unconstrained", [], noise <= 0.01 ? "a gradient" : "no gradient", free);
            Compare("constrained", [.. Systems.DuffingConstraints.Select(Constraint.Parse)], "a gradient", bound);

            void Compare(string name, Constraint[] constraints, string claim, string score)
            {
                SindyModel[] models =
                    [.. trials.Select(trial => Sindy.Fit(trial.Data, trial.Options with { Constraints = constraints }))];
                double[][][] paths = [.. models.AsParallel().AsOrdered().Select(model => Paths(WithPositions(model), starts))];
                double[] scores = [.. paths.Select(simulated => Scores.RSquared(truths, simulated, 4))];
                (int exact, double curl) = (models.Count(trials[0].HasExactTerms), models.Max(Curl));
                rows.Add(
                [
                    $"{noise}", name, $"{exact}", $"{curl:G2}", claim,
                    $"{scores.Average():F6} ({scores.Min():F6} to {scores.Max():F6})", score,
                ]);
                findings.Require(exact == Seeds, $"The {name} fit finds the exact terms of Duffing at noise {noise}.");
                if (constraints.Length > 0)
                    findings.Require(curl < 1e-10, $"The constrained fit of Duffing at noise {noise} is a gradient.");
                panels.Add(Panels.Frame($"Noise {noise}, {name}", "x", "y")
                    .Line("truth", Panels.Grey, Orbit(truths[0]), 2.5).Line("model", Panels.Blue, Orbit(paths[0][0])));
            }
        }

        Findings.Table(rows);
        Console.WriteLine($"Each row is {Seeds} seeds, and gives the worst distance from a gradient. The paper's one seed has the exact terms.");
        findings.Draw("duffing", 4, panels);
    }

    private static IEnumerable<DataPoint> Orbit(double[] path) =>
        path.Chunk(4).Select(sample => new DataPoint(sample[0], sample[1]));

    private static double[][] Paths(Flow flow, double[][] starts) =>
        [.. starts.Select(start => Systems.Integrate(flow, start, Samples, Step, substeps: 1))];

    // Only the momenta were fitted. The positions follow from them by definition.
    private static Flow WithPositions(SindyModel model) => (_, state, rate) =>
    {
        state[2..].CopyTo(rate);
        model.Predict(state, rate[2..]);
    };

    /// <summary>The largest coefficient of ∂px'/∂y − ∂py'/∂x, which is 0 for a gradient.</summary>
    private static double Curl(SindyModel model)
    {
        return new[]
        {
            Px("y") - Py("x"), Px("x y") - (2 * Py("x^2")), (2 * Px("y^2")) - Py("x y"),
            Px("x^2 y") - (3 * Py("x^3")), (2 * Px("x y^2")) - (2 * Py("x^2 y")), (3 * Px("y^3")) - Py("x y^2"),
        }.Max(Math.Abs);

        double Px(string term) => model.Coefficient("px", term);
        double Py(string term) => model.Coefficient("py", term);
    }
}
