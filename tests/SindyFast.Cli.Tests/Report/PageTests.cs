using System.Xml.Linq;

namespace SindyFast.Cli.Tests;

public sealed class PageTests : ReportTest
{
    [Fact]
    public void The_page_has_the_equations_the_coefficients_and_the_command()
    {
        string data = Oscillator("my data.csv");
        XElement body = Body(Report("fit", data, "--degree", "1"));
        Assert.Equal(["x˙=2y", "y˙=−2x"], Section(body, "equations").Descendants("math").Select(math => math.Value));
        Assert.Equal(["x", "·", "−2", "y", "2", "·"], Section(body, "coefficients").Descendants("td").Select(cell => cell.Value));
        Assert.StartsWith($"sindyfast fit '{data}' --degree 1 --report ", body.Descendants("pre").Single().Value);
        Assert.All(Remarks(Section(body, "simulation")), score => Assert.InRange(score, 0.99999, 1));
    }

    [Fact]
    public void The_page_repeats_the_warnings()
    {
        string page = Folder.PathOf("report.html");
        Outcome outcome = Run("fit", Oscillator(), "--threshold", "100", "--report", page).Succeeded();
        string[] warnings = [.. outcome.Error.Split(Environment.NewLine)
            .Where(line => line.StartsWith("warning: ", StringComparison.Ordinal))];
        Assert.NotEmpty(warnings);
        Assert.All(warnings, warning => Assert.Contains(warning["warning: ".Length..], Body(page).Value));
    }

    [Fact]
    public void A_simulation_is_driven_by_the_measured_controls()
    {
        // x' = u − x with u = sin t.
        string data =
            Table("driven.csv", "t,x,u", 1000, 0.01, t => [t, ((Math.Sin(t) - Math.Cos(t)) / 2) + Math.Exp(-t), Math.Sin(t)]);
        XElement section = Section(Body(Report("fit", data, "--controls", "u", "--degree", "1")), "simulation");
        Assert.InRange(Assert.Single(Remarks(section)), 0.99999, 1);
        Assert.Equal(2, section.Descendants("figure").Count());
    }

    [Fact]
    public void A_blow_up_is_said_with_its_time()
    {
        // x' = x² from 1 ends at t = 1.
        string data = Table("slow.csv", "t,x", 90, 0.03, t => [t, 1 + t]);
        string text = Section(
            Body(Report("fit", data, "--degree", "0", "--no-constant", "--term", "x^2", "--constraint", "x'[x^2] = 1")),
            "simulation").Value;
        Assert.Matches(@"stopped at t = (1|1\.000\d*|0\.999\d*): the model blew up", text);
    }

    [Fact]
    public void A_model_that_lacks_an_equation_says_why_it_is_not_simulated()
    {
        XElement body = Body(Report("fit", Oscillator(), "--degree", "1", "--targets", "x"));
        Assert.Contains("reads the state 'y' but has no equation", Section(body, "simulation").Value);
        Assert.Single(Section(body, "residuals").Descendants("figure"));
    }

    [Fact]
    public void A_regression_shows_fitted_against_measured_and_the_size_of_its_residuals()
    {
        // The pattern +, −, −, + is orthogonal to 1 and to a.
        string data = Table("line.csv", "a,b", 40, 1, a => [a, 3 + (2 * a) + (a % 4 is 0 or 3 ? 0.25 : -0.25)]);
        XElement body = Body(Report("fit", data, "--response", "b", "--degree", "1"));
        Assert.Null(Section(body, "simulation"));
        Assert.Single(Section(body, "agreement").Descendants("figure"));
        Assert.Equal([0.25], Remarks(Section(body, "residuals")));
    }

    [Fact]
    public void A_second_order_model_is_simulated_from_noisy_positions_alone()
    {
        var random = new Random(1);
        string data = Table("spring.csv", "t,x", 2000, 0.005, t => [t, Math.Sin(2 * t) + (0.02 * random.Gaussian())]);
        XElement body = Body(Report("discover", data, "--order", "2", "--degree", "1"));
        Assert.InRange(Assert.Single(Remarks(Section(body, "simulation"))), 0.995, 1);
    }

    [Fact]
    public void A_map_s_trimmed_rows_are_those_of_the_fit_in_every_trajectory()
    {
        string[] files = [Logistic("a.csv", 0.2, bad: -1), Logistic("b.csv", 0.3, bad: 50)];
        XElement body = Body(Report(["fit", .. files, "--discrete", "--trim", "0.05"]));
        Assert.InRange(Assert.Single(Remarks(Section(body, "residuals"))), 0, 1e-10);

        string Logistic(string name, double x, int bad) =>
            Table(name, "x", 100, 1, k => [(x = 3.7 * x * (1 - x)) + (k == bad ? 0.3 : 0)]);
    }

    [Fact]
    public void An_ensemble_s_intervals_stand_under_the_coefficients()
    {
        XElement body = Body(Report(["fit", .. Files(Systems.Lorenz(runs: 2)), "--ensemble", "20"]));
        XElement cell = Section(body, "coefficients").Descendants("td").First(one => (string)one.Attribute("class") == "minus");
        double[] ends = [.. cell.Element("small").Value.Split(" to ").Select(Number)];
        Assert.InRange(ends[0], -10.1, ends[1]);
        Assert.InRange(ends[1], ends[0], -9.9);
        Assert.Contains("kept in 100%", cell.Value);
    }

    [Fact]
    public void A_long_record_makes_a_small_page_that_keeps_its_one_spike()
    {
        const int rows = 300_000;
        string data = Table("long.csv", "x,y", rows, 1, k => [Math.Sin(0.01 * k) + (k == 222_223 ? 9 : 0), Math.Cos(0.01 * k)]);
        string page = Report("fit", data, "--dt", "0.01", "--degree", "1");
        Assert.InRange(new FileInfo(page).Length, 1, 600_000);

        // The spike sets the axis, and makes two residuals of 9 / 0.02.
        XElement body = Body(page);
        Assert.Contains("5", Section(body, "record").Descendants("svg").First().Descendants("text").Select(tick => tick.Value));
        Assert.Equal(450 * Math.Sqrt(2.0 / rows), Remarks(Section(body, "residuals"))[0], 0.01);
    }

    [Fact]
    public void Piped_data_gives_the_same_plots_as_its_file()
    {
        Oscillator();
        Shell("sindyfast fit oscillator.csv --degree 1 --report a.html"
            + " && cat oscillator.csv | sindyfast fit - --degree 1 --report b.html").Succeeded();
        Assert.Equal(
            Section(Body(Folder.PathOf("a.html")), "simulation").ToString(),
            Section(Body(Folder.PathOf("b.html")), "simulation").ToString());
    }

    [Fact]
    public void A_wide_model_gets_a_map_a_table_for_each_equation_and_six_plots()
    {
        string page = Report(["fit", .. Files(Systems.Lorenz96(variables: 12, runs: 3, samples: 600, noise: 0))]);
        XElement body = Body(page);
        Assert.Equal(12, Section(body, "coefficients").Descendants("table").Count());
        Assert.Single(Section(body, "coefficients").Descendants("figure"));
        Assert.Equal(6, Section(body, "residuals").Descendants("figure").Count());
    }

    [Theory]
    [InlineData(1e-90, 0)]
    [InlineData(1e60, 0)]
    [InlineData(1, 1.7e9)]
    [InlineData(0, 0)]
    public void Data_of_any_size_is_drawn(double scale, double epoch)
    {
        string data = Table("scaled.csv", "t,x", 200, 0.125, t => [epoch + t, scale * Math.Exp(-t / 4)]);
        XElement plot = Section(Body(Report("fit", data, "--degree", "1", "--no-constant")), "simulation")
            .Descendants("svg").First();
        string[] ticks = [.. plot.Descendants("text").Select(tick => tick.Value)];
        Assert.InRange(ticks.Distinct().Count(), 6, 30);
        Assert.All(ticks, tick => Assert.InRange(tick.Length, 1, 8));
    }

    [Fact]
    public void A_model_from_summaries_says_that_it_has_no_data()
    {
        string summary = Folder.PathOf("part.summary");
        Run("summarize", Oscillator(), "--degree", "1", "--out", summary).Succeeded();
        XElement body = Body(Report("fit", summary));
        Assert.Contains("fitted from summaries", Section(body, "no-data").Value);
        Assert.Empty(body.Descendants("svg"));
    }

    [Fact]
    public void A_sweep_in_shares_is_reported_when_merged_with_its_trimmed_rows()
    {
        string data = Table("spiked.csv", "t,x,y", 400, 0.0078125, t => [t, Math.Sin(2 * t) + (t == 1 ? 5 : 0), Math.Cos(2 * t)]);
        string[] sweep =
            ["sweep", data, "--degree", "1", "--thresholds", "0.1,0.5", "--trim", "0.05", "--out", Folder.PathOf("study")];
        string page = Folder.PathOf("study/report.html");
        Run([.. sweep, "--shard", "1/1", "--report", page]).Refused("--merge");
        Run([.. sweep, "--each", "--report", page]).Refused("one model");
        Run([.. sweep, "--shard", "1/1"]).Succeeded();
        Run([.. sweep, "--report", Folder.PathOf("study/results.csv")]).Refused(".html");
        Run([.. sweep, "--merge", "--report", page]).Succeeded();
        Assert.Contains("Trimming left out", Section(Body(page), "record").Value);
        Assert.All(Remarks(Section(Body(page), "residuals")), size => Assert.InRange(size, 0, 1e-3));
    }

    [Fact]
    public void The_sweep_of_a_map_needs_no_time_column_for_its_page()
    {
        double x = 0.3;
        string data = Table("logistic.csv", "x", 100, 1, _ => [x = 3.7 * x * (1 - x)]);

        XElement body = Body(Report("sweep", data, "--discrete", "--thresholds", "0.1,1"));

        Assert.Single(Section(body, "simulation").Descendants("figure"));
    }

    [Fact]
    public void A_report_never_replaces_the_data()
    {
        string data = Oscillator();
        Run("fit", data, "--report", data).Refused("would overwrite");
    }
}
