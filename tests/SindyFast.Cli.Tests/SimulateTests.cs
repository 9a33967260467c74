using System.Globalization;

namespace SindyFast.Cli.Tests;

public sealed class SimulateTests : CommandTest
{
    private const string Rotation = """ "x": {"y": 2}, "y": {"x": -2} """;

    [Theory]
    [InlineData("--start 0,1 --until 1 --dt 0.1")]
    [InlineData("--start y=1,x=0 --until 1 --steps 10")]
    [InlineData("--start x=0 --start y=1 --steps 10 --dt 0.1 --relative-tolerance 1e-12")]
    public void The_path_follows_the_closed_form(string options)
    {
        Outcome path = Simulate(Model(Rotation), options).Succeeded();

        Assert.Equal(("t,x,y", 12), (path.Lines[0], path.Lines.Length));
        Assert.StartsWith("0.3,", path.Lines[4]);
        Assert.All(Rows(path.Output), row => Assert.Equal(Math.Sin(2 * row[0]), row[1], 1e-8));
    }

    [Theory]
    [InlineData("0.7", "0,1 0.5,2")]
    [InlineData("1", "0,1 0.5,2 1,4")]
    [InlineData("2.2", "0,1 0.5,2 1,4 1.5,8 2,16")]
    public void A_map_takes_a_step_for_each_of_the_file_s_up_to_the_last_time(string until, string rows)
    {
        string model = Folder.Write("map.json", """{"formatVersion": 1, "kind": "discrete", "equations": {"x": {"x": 2}}}""");

        Outcome path = Run("simulate", model, "--data", Folder.Write("short.csv", "t,x\n0,1\n0.5,9\n1,9\n"), "--until", until);

        Assert.Equal(["t,x", .. rows.Split(' ')], path.Succeeded().Output.TrimEnd().Split('\n'));
    }

    [Fact]
    public void Rows_go_on_at_the_file_s_step_past_its_end()
    {
        string model = Folder.Write("rest.json", """{"formatVersion": 1, "equations": {"x": {}}}""");

        Outcome path = Run("simulate", model, "--data", Folder.Write("short.csv", "t,x\n0,1\n0.5,9\n1,9\n"), "--until", "2.2");

        Assert.Equal("t,x\n0,1\n0.5,1\n1,1\n1.5,1\n2,1\n2.2,1\n", path.Succeeded().Output);
    }

    [Fact]
    public void The_example_is_the_path_of_its_model()
    {
        double[][] made =
            Rows(Simulate(Repository.PathOf("examples/lorenz.json"), "--start -8,7,27 --until 5 --dt 0.005").Succeeded().Output);

        Assert.Equal(
            Rows(File.ReadAllText(Repository.PathOf("examples/lorenz.csv"))).SelectMany(row => row), made.SelectMany(row => row),
            (kept, again) => Math.Abs(kept - again) < 1e-6);
    }

    [Fact]
    public void A_blow_up_exits_3_with_the_path_so_far()
    {
        string saved = Folder.PathOf("path.csv");

        Outcome path =
            Run("simulate", Model(""" "x": {"x^2": 1} """), "--start", "1", "--until", "2", "--dt", "0.3", "--out", saved);

        Assert.Equal(3, path.Code);
        Assert.Contains("stopped at t = 1", path.Error);
        Assert.Equal(1 / (1 - 0.9), Rows(File.ReadAllText(saved))[^1][1], 1e-6);
    }

    [Theory]
    [InlineData("--controls u=3 --until 2", 6)]
    [InlineData("--controls 3 --from 1 --until 2", 3)]
    [InlineData("--controls ramp.csv", 2)]
    [InlineData("--controls ramp.csv --until 1.5 --dt 0.5", 1.125)]
    [InlineData("--controls ramp.csv --hold", 1)]
    [InlineData("--controls untimed.csv --dt 0.5", 1)]
    public void Controls_are_constants_or_come_from_a_file(string options, double integral)
    {
        string model = Folder.PathOf("driven.json");
        Run("fit", Table("driven.csv", "t,x,u", 20, 0.1, t => [t, t * t / 2, t]),
            "--controls", "u", "--degree", "1", "--out", model).Succeeded();
        options = options.Replace("ramp.csv", Folder.Write("ramp.csv", "t,u\n0,0\n1,1\n2,2\n"))
            .Replace("untimed.csv", Folder.Write("untimed.csv", "u\n0\n1\n2\n"));

        Assert.Equal(integral, Rows(Simulate(model, $"--start 0 {options}").Succeeded().Output)[^1][1], 1e-8);
        Simulate(model, "--start 0 --until 1").Refused("--controls u=1");
    }

    [Fact]
    public void A_recording_gives_the_start_and_the_times()
    {
        string data = Oscillator();

        Assert.Equal(
            Rows(File.ReadAllText(data)).SelectMany(row => row),
            Rows(Run("simulate", Model(Rotation), "--data", data).Succeeded().Output).SelectMany(row => row),
            (measured, simulated) => Math.Abs(measured - simulated) < 1e-8);
    }

    [Fact]
    public void A_formula_as_a_name_stays_text_in_the_header()
    {
        string model = Folder.PathOf("model.json");
        Run("fit", Oscillator(header: "time,=cmd,t"), "--degree", "1", "--states", "=cmd,t", "--out", model).Succeeded();

        Assert.Equal("time,'=cmd,t", Simulate(model, "--start 0,1 --until 1").Lines[0]);
    }

    [Theory]
    [InlineData("--until 1", "--start")]
    [InlineData("--start 1 --until 1", "'x', 'y'")]
    [InlineData("--start x=1,w=2 --until 1", "'w'")]
    [InlineData("--start x=1,x=2 --until 1", "twice")]
    [InlineData("--start 0,1", "--until")]
    [InlineData("--start 0,1 --until -1", "after")]
    [InlineData("--start 0,1 --until 1 --dt 0", "--dt")]
    [InlineData("--start 0,1 --until 1 --dt 0.1 --steps 3", "Leave one out")]
    [InlineData("--start 0,1 --until 1e300 --dt 1e-300", "limit")]
    [InlineData("--start 0,1 --until 1 --controls u=1", "no controls")]
    [InlineData("--start 0,1 --until 1 --time t", "none is given")]
    [InlineData("--start 0,1 --until 1 --relative-tolerance 5", "--relative-tolerance")]
    public void A_bad_scenario_is_refused(string options, string cause) => Simulate(Model(Rotation), options).Refused(cause);

    internal static double[][] Rows(string csv) =>
        [.. csv.TrimEnd().Split('\n').Skip(1)
            .Select(line => Array.ConvertAll(line.Split(','), cell => double.Parse(cell, CultureInfo.InvariantCulture)))];

    private static Outcome Simulate(string model, string options) => Run(["simulate", model, .. options.Split(' ')]);

    private string Model(string equations) =>
        Folder.Write("model.json", $$"""{"formatVersion": 1, "equations": { {{equations}} } }""");
}
