using SindyFast.Accuracy;
using static SindyFast.Tests.Records;

namespace SindyFast.Tests;

public class PublicDataTests
{
    [Fact]
    public void Most_chaotic_systems_are_exact()
    {
        KnownSystem[] systems = KnownSystem.Read(Repository.Shared("data/chaotic-systems.json"));
        double[][] paths = Array.ConvertAll(systems, system => system.Integrate(100));
        foreach ((double noise, int least) in new[] { (0, 34), (0.01, 33), (0.05, 27) })
            Assert.InRange(systems.Zip(paths).Count(pair => Attempt.Run(pair.First, pair.Second, 100, noise, seed: 0).IsExact), least, 35);
    }

    [Fact]
    public void The_pelts_give_the_published_Lotka_Volterra_equations()
    {
        var data = new Dataset("Lynx", "Hare");
        data.AddColumns(Shared("measured/lynx-hare.csv"), 0, 1, 2);
        SindyModel model = Sindy.Discover(data);
        Assert.Equal("Lynx, Lynx Hare | Hare, Lynx Hare", TermsOf(model));
        foreach ((double published, Coefficient found) in new[] { -0.84, 0.026, 0.55, -0.028 }.Zip(model.Coefficients))
            AssertWithin(0.15, published, found.Value);
    }

    [Fact]
    public void The_pendulums_angle_alone_gives_gravity_and_friction()
    {
        var data = new Dataset("theta");
        foreach (IGrouping<double, double[]> run in Shared("measured/pendulum.csv").GroupBy(line => line[0]))
            data.AddColumns(run, 1, 2);
        SindyModel model = Sindy.Discover(data, new DiscoverOptions { Library = Library.Polynomial(1) + Library.Fourier(1), Order = 2 });
        AssertWithin(0.01, 64.219, model.Coefficient("theta'", "sin(theta)"));
        Assert.InRange(model.Coefficient("theta'", "theta'"), -0.08, -0.04);
        Assert.All(model.Terms.Except(["sin(theta)", "theta'"]), term => Assert.InRange(model.Coefficient("theta'", term), -0.3, 0.3));
    }

    [Fact]
    public void The_cubic_model_of_the_wakes_first_two_modes_settles_on_the_measured_cycle()
    {
        double[][] lines = Shared("cylinder-wake-pod.dat");
        var data = new Dataset("x", "y");
        data.AddColumns(lines, 0, 1, 2);
        SindyModel model = Sindy.Discover(data, Degree(3));
        Simulation run = model.Simulate([lines[0][1], lines[0][2]], [.. lines.Select(line => line[0])]);
        System.Numerics.Complex[] cycle = [.. run.Column("x").Zip(run.Column("y"), (x, y) => new System.Numerics.Complex(x, y)).TakeLast(560)];
        Assert.Equal((Verdict.Approximate, lines.Length), (model.Fit.Verdict, run.Times.Length));
        AssertWithin(0.03, 2.30, cycle.Average(point => point.Magnitude));
        AssertWithin(0.02, 1.125, cycle.Zip(cycle.Skip(1), (from, to) => (to / from).Phase).Average() / 0.1);
    }

    [Fact]
    public void The_heaters_model_follows_the_measured_temperatures()
    {
        double[][] lines = Shared("measured/tclab.txt");
        var data = new Dataset(["T1", "T2"], ["Q1", "Q2"]);
        data.AddColumns(lines, 0, 3, 4, 1, 2);
        double[] times = [.. lines.Select(line => line[0])];
        var heaters = ControlSignal.Sampled(times, [.. lines.SelectMany(line => line[1..3])], hold: true);
        Simulation run = Sindy.Discover(data, Degree(1)).Simulate(lines[0].AsSpan(3, 2), times, new SimulationOptions { Controls = heaters });
        foreach ((string state, int column) in new[] { ("T1", 3), ("T2", 4) })
        {
            double mean = lines.Average(line => line[column]);
            double unexplained = lines.Zip(run.Column(state), (line, value) => Math.Pow(line[column] - value, 2)).Sum();
            Assert.InRange(unexplained / lines.Sum(line => Math.Pow(line[column] - mean, 2)), 0, 0.1);
        }
    }
}
