using System.Globalization;

namespace SindyFast.Cli.Tests;

public sealed class FitTests : CommandTest
{
    [Fact]
    public void The_pendulum_gives_its_two_equations()
    {
        Outcome fit = Run(
            "fit", Repository.Shared("data/measured/pendulum.csv"), "--trajectory", "run", "--time", "t",
            "--degree", "1", "--fourier", "1", "--threshold", "0.5").Succeeded();

        Assert.Equal(["theta' = omega", "omega' = 64.05 sin(theta)", ""], fit.Lines[..3]);
        Assert.StartsWith("R²: theta' 0.9", fit.Lines[3], StringComparison.Ordinal);
        Assert.StartsWith("Converged after", fit.Lines[4], StringComparison.Ordinal);
    }

    [Fact]
    public void Equals_signs_line_up() =>
        Assert.Equal(
            ["    x' = 2 speed", "speed' = -2 x"], Run("fit", Oscillator(header: "t,x,speed"), "--degree", "1").Lines[..2]);

    [Fact]
    public void The_example_gives_Lorenzs_seven_terms() => Assert.Equal(
        ["x x", "x y", "y x", "y y", "y x z", "z z", "z x y"],
        Terms(Run("fit", Repository.PathOf("examples/lorenz.csv"), "--degree", "3", "--json").Model));

    [Theory]
    [InlineData("--threshold-for x'=3", "y x")]
    [InlineData("--threshold-for [x]=3", "x y")]
    [InlineData("--threshold 3 --threshold-for x'[y]=1", "x y")]
    [InlineData("--targets y", "y x")]
    [InlineData("--features x --no-constant --threshold 1.9 --targets y", "y x")]
    [InlineData("--exclude x'[y] --threshold-for x'=9", "y x")]
    [InlineData("--optimizer STLSQ --ridge 1e-6", "x y,y x")]
    [InlineData("--optimizer lasso --threshold 0.001 --tolerance 1e-9 --no-constant", "x y,y x")]
    [InlineData("--smooth 7 --backend managed --threads 1", "x y,y x")]
    public void Options_choose_the_terms(string options, string terms) =>
        Assert.Equal(terms.Split(','), Terms(Run(["fit", Oscillator(), "--degree", "1", "--json", .. options.Split(' ')]).Model));

    [Theory]
    [InlineData("Place 1 (m, east)")]
    [InlineData("Place_1")]
    public void A_column_is_named_by_its_header_or_its_variable(string name)
    {
        SindyModel model = Run(
            "fit", Oscillator(header: "Time (s),\"Place 1 (m, east)\",v"),
            "--time", "Time (s)", "--states", $"v,{name}", "--targets", name,
            "--features", $"{name},v", "--degree", "1", "--pin", $"{name}'[{name}]=0.001", "--json").Model;

        Assert.Equal(["Place_1"], model.Equations);
        Assert.Equal(0.001, model.Coefficient("Place_1", "Place_1"), 1e-12);
        Assert.Equal("m, east", model.Units["Place_1"]);
    }

    [Fact]
    public void A_guess_from_a_model_or_by_name_is_where_SR3_starts()
    {
        string saved = Folder.Write("guess.json", """{"formatVersion": 1, "equations": {"x": {"y": 7}, "y": {}}}""");
        foreach (string guess in new[] { saved, "x'[y]=7" })
        {
            // With so small a nu, one iteration stays at the start.
            SindyModel model = Run(
                "fit", Oscillator(), "--guess", guess, "--nu", "1e-9",
                "--max-iterations", "1", "--refit", "none", "--degree", "1", "--json").Model;
            Assert.Equal(7, Assert.Single(model.Coefficients).Value, 1e-4);
        }
    }

    [Fact]
    public void The_history_has_a_line_for_each_iteration()
    {
        string[] words =
            ["fit", Repository.PathOf("examples/lorenz.csv"), "--objective", "--max-iterations", "3", "--tolerance", "0"];
        Outcome fit = Run(words).Succeeded();

        Assert.Equal(["iteration", "1", "2", "3"], fit.Lines[^4..].Select(line => line.Split(' ')[0]));
        Assert.Contains("Stopped without converging", fit.Output);
        Assert.StartsWith("warning: ", fit.Error);
        Assert.Equal(3, Run([.. words, "--json"]).Model.Fit.Objective.Count);
    }

    [Theory]
    [InlineData("a=2.9", 3)]
    [InlineData("a=2.9::", 3)]
    [InlineData("a=2.9:-inf:2.95", 2.95)]
    public void A_parameter_stays_within_its_bounds(string parameter, double value) => Assert.Equal(value, Run(
        "fit", Table("wave.csv", "t,x", 400, 0.005, t => [t, Math.Sin(3 * t)]), "--degree", "0", "--no-constant",
        "--term", "cos(a*t)", "--param", parameter, "--restarts", "2", "--seed", "5", "--json").Model.Parameters["a"], 1e-3);

    [Fact]
    public void Trimmed_rows_are_written_with_their_file_and_line()
    {
        var random = new Random(1);
        string Line(string name, int bad) =>
            Table(name, "# a comment\nx,y", 50, 1, x => [x, (2 * x) + (0.01 * random.NextDouble()) + (x == bad ? 30 : 0)]);
        string first = Line("a.csv", 10), second = Line("b.csv", 20), list = Folder.PathOf("trimmed.csv");

        Run("fit", first, second, "--response", "y", "--degree", "1", "--trim", "0.1", "--trimmed", list).Succeeded();

        Assert.Equal(["file,line", $"{first},13", $"{second},23"], File.ReadAllLines(list));
    }

    [Theory]
    [InlineData("fast")]
    [InlineData("reference")]
    public void Time_runs_on_through_a_missing_sample(string engine)
    {
        string file = Table("gap.csv", "x", 100, 0.1, t => [Math.Abs(t - 5) < 0.01 ? double.NaN : t * t]);

        Outcome fit = Run("fit", file, "--dt", "0.1", "--degree", "0", "--term", "t", "--engine", engine, "--json");

        Assert.Equal(2, Assert.Single(fit.Model.Coefficients).Value, 1e-9);
        Assert.Equal(99, fit.Model.Fit.RowsUsed);
        Assert.Contains("line 52", fit.Error);
    }

    [Fact]
    public void An_empty_model_is_a_warning_and_no_error()
    {
        Outcome fit = Run("fit", Oscillator(), "--degree", "1", "--threshold", "100").Succeeded();

        Assert.Equal(["x' = 0", "y' = 0"], fit.Lines[..2]);
        Assert.Matches("^warning: .*threshold", fit.Error);
    }

    [Fact]
    public void Numbers_are_read_and_written_alike_in_every_culture()
    {
        var german = (CultureInfo)CultureInfo.InvariantCulture.Clone();
        (german.NumberFormat.NumberDecimalSeparator, german.NumberFormat.NumberGroupSeparator) = (",", ".");
        string[] words = ["fit", Repository.PathOf("examples/lorenz.csv"), "--threshold", "0.25", "--objective"];
        CultureInfo before = CultureInfo.CurrentCulture;
        try
        {
            CultureInfo.CurrentCulture = CultureInfo.InvariantCulture;
            Outcome plain = Run(words).Succeeded();
            CultureInfo.CurrentCulture = german;
            Assert.Equal(plain, Run(words));
        }
        finally
        {
            CultureInfo.CurrentCulture = before;
        }
    }

    [Fact]
    public void Names_stay_plain_text_in_the_terminal()
    {
        Assert.Equal("[red]' = 2 <b>", Run("fit", Oscillator(header: "t,[red],<b>"), "--degree", "1").Lines[0]);
        Assert.DoesNotContain('\u001b', Run("fit", Oscillator(header: "t,\u001b[2Jx,y"), "--degree", "1").Succeeded().Output);
        Run("fit", "\u001b[2J").Refused("\\u001B[2J");
    }

    private static IEnumerable<string> Terms(SindyModel model) =>
        model.Coefficients.Select(found => $"{found.Equation} {found.Term}");
}
