namespace SindyFast.Cli.Tests;

public sealed class DiscoverTests : CommandTest
{
    [Fact]
    public void Lynx_and_hare_give_the_published_Lotka_Volterra_terms()
    {
        SindyModel model = Run("discover", Repository.Shared("data/measured/lynx-hare.csv"), "--time", "Year", "--json").Model;

        Assert.Equal(4, model.Coefficients.Count);
        Assert.All(
            new Coefficient[]
            {
                new("Hare", "Hare", 0.55), new("Hare", "Lynx Hare", -0.028),
                new("Lynx", "Lynx", -0.84), new("Lynx", "Lynx Hare", 0.026),
            },
            known => Assert.InRange(model.Coefficient(known.Equation, known.Term) / known.Value, 0.85, 1.15));
    }

    [Fact]
    public void The_pendulums_angle_alone_gives_gravity_and_friction()
    {
        SindyModel model = Run(
            "discover", Repository.Shared("data/measured/pendulum.csv"), "--trajectory", "run", "--time", "t",
            "--states", "theta", "--order", "2", "--degree", "1", "--fourier", "1", "--json").Model;

        Assert.InRange(model.Coefficient("theta'", "sin(theta)") / 64.219, 0.99, 1.01);
        Assert.InRange(model.Coefficient("theta'", "theta'"), -0.08, -0.04);
        Assert.All(model.Coefficients.Where(found => found.Term is not ("sin(theta)" or "theta'")), other =>
            Assert.InRange(other.Value, -0.3, 0.3));
    }

    [Fact]
    public void Trimming_finds_Lorenz_among_the_papers_outliers()
    {
        Experiment lorenz = Systems.LorenzWithOutliers();
        string[] files = [.. lorenz.Runs.Select(
            (run, index) => Table($"run{index}.csv", "x,y,z", run.Length / 3, 1, row => run[(3 * (int)row)..][..3]))];
        string step = Csv.Number(lorenz.Step), trimmed = Folder.PathOf("trimmed.csv");

        SindyModel model =
            Run(["discover", .. files, "--dt", step, "--degree", "3", "--trim", "0.4", "--trimmed", trimmed, "--json"]).Model;

        Assert.True(lorenz.HasExactTerms(model), model.ToString());
        Assert.InRange(File.ReadLines(trimmed).Count(), 0.9 * lorenz.Outliers.Count, 1.5 * lorenz.Outliers.Count);
    }

    [Fact]
    public void The_verdict_standard_errors_and_alternatives_follow_the_equations()
    {
        var random = new Random(3);
        string file = Table("noisy.csv", "t,x,y", 2000, 0.01, t =>
            [t, (Math.Exp(-t / 5) * Math.Sin(2 * t)) + (0.001 * random.Gaussian()),
                (Math.Exp(-t / 5) * Math.Cos(2 * t)) + (0.001 * random.Gaussian())]);

        string text = Run("discover", file).Succeeded().Output;

        Assert.Contains("Verdict: clear.", text);
        Assert.Matches(@"Standard error\s+x'\s+x\s+-0\.(2|199)\d*\s+\d", text);
        Assert.Matches(@"simpler .*% .* to 1\s+without \[x\]", text);
    }

    [Fact]
    public void Noise_exits_0_with_the_verdict_that_nothing_was_found()
    {
        var random = new Random(1);

        Outcome found =
            Run("discover", Table("noise.csv", "t,x,y", 2000, 0.01, t => [t, random.Gaussian(), random.Gaussian()]), "--json");

        Assert.Equal("nothing", found.Json.GetProperty("fit").GetProperty("verdict").GetString());
        Assert.Contains("warning: Nothing was found", found.Error);
    }

    [Theory]
    [InlineData("fit", "x")]
    [InlineData("fit", "t,x")]
    [InlineData("discover", "x")]
    public void The_logistic_map_is_found_and_iterated(string command, string header)
    {
        double x = 0.3;
        string file = Table("map.csv", header, 300, 1, t => header == "x" ? [x = 3.7 * x * (1 - x)] : [t, x = 3.7 * x * (1 - x)]);
        string model = Folder.PathOf("map.json");

        Assert.Equal("x[k+1] = 3.7 x - 3.7 x^2", Run(command, file, "--discrete", "--out", model).Succeeded().Lines[0]);
        double[][] path = SimulateTests.Rows(Run("simulate", model, "--start", "0.5", "--steps", "2").Succeeded().Output);
        Assert.Equal([0, 0.5, 1, 0.925, 2, 3.7 * 0.925 * 0.075],
            path.SelectMany(row => row), (known, found) => Math.Abs(known - found) < 1e-9);
        Assert.Equal(301, Run("simulate", model, "--data", file).Succeeded().Lines.Length);
        Run("simulate", model, "--start", "0.5", "--steps", "2", "--relative-tolerance", "1e-6").Refused("map");
    }

    [Theory]
    [InlineData("--features x,x'")]
    [InlineData("--weak")]
    [InlineData("--exclude x''[x'] --targets x")]
    public void A_second_order_model_is_fitted_and_simulated(string options)
    {
        string data = Oscillator(), model = Folder.PathOf("spring.json");

        Outcome fit = Run(["fit", data, "--states", "x", "--order", "2", "--degree", "1", "--out", model, .. options.Split(' ')])
            .Succeeded();

        Assert.Equal("x'' = -4 x", fit.Lines[0]);
        foreach (string[] start in new string[][] { ["--start", "x=0,x'=2", "--until", "1"], ["--data", data] })
            Assert.All(SimulateTests.Rows(Run(["simulate", model, .. start]).Succeeded().Output), row =>
                Assert.Equal(Math.Sin(2 * row[0]), row[1], 1e-3));
    }

    [Theory]
    [InlineData("discover --threshold 0.1", "no optimizer, threshold")]
    [InlineData("discover --smooth 5", "raw samples")]
    [InlineData("discover --term sin(a*t) --param a=1", "fixed terms")]
    [InlineData("discover --discrete --weak", "map")]
    [InlineData("discover --degree 500", "limit")]
    [InlineData("fit --order 3", "--order")]
    [InlineData("fit --order 2 --discrete", "map")]
    [InlineData("fit --weak --smooth 5", "weak")]
    [InlineData("fit --weak --engine reference", "reference")]
    public void What_cannot_work_together_is_refused(string line, string cause) =>
        Run([.. line.Split(' '), Oscillator()]).Refused(cause);
}
