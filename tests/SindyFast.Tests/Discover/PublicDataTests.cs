using SindyFast.Accuracy;
using static SindyFast.Tests.Records;

namespace SindyFast.Tests;

public class PublicDataTests
{
    private static PublicData Data => new(Repository.Shared("data"));

    [Fact]
    public void Most_chaotic_systems_are_exact()
    {
        KnownSystem[] systems = KnownSystem.Read(Repository.Shared("data/chaotic-systems.json"));
        double[][] paths = Array.ConvertAll(systems, system => system.Integrate(100));
        foreach ((double noise, int least) in new[] { (0, 34), (0.01, 33), (0.05, 27) })
            Assert.InRange(
                systems.Zip(paths).Count(pair => Attempt.Run(pair.First, pair.Second, 100, noise, seed: 0).IsExact), least, 35);
    }

    [Fact]
    public void The_pelts_give_the_published_Lotka_Volterra_equations()
    {
        SindyModel model = Data.Pelts();
        Assert.Equal("Lynx, Lynx Hare | Hare, Lynx Hare", TermsOf(model));
        foreach ((double published, Coefficient found) in new[] { -0.84, 0.026, 0.55, -0.028 }.Zip(model.Coefficients))
            AssertWithin(0.15, published, found.Value);
    }

    [Fact]
    public void The_pendulums_angle_alone_gives_gravity_and_friction()
    {
        SindyModel model = Data.Pendulum();
        AssertWithin(0.01, 64.219, model.Coefficient("theta'", "sin(theta)"));
        Assert.InRange(model.Coefficient("theta'", "theta'"), -0.08, -0.04);
        Assert.All(
            model.Terms.Except(["sin(theta)", "theta'"]), term => Assert.InRange(model.Coefficient("theta'", term), -0.3, 0.3));
    }

    [Fact]
    public void The_cubic_model_of_the_wakes_first_two_modes_settles_on_the_measured_cycle()
    {
        (SindyModel model, Simulation run) = Data.Wake([1, 2], degree: 3, from: 0);
        (double radius, double frequency) = PublicData.Cycle(run);
        Assert.Equal((Verdict.Approximate, SimulationStopReason.Completed), (model.Fit.Verdict, run.StopReason));
        AssertWithin(0.03, 2.30, radius);
        AssertWithin(0.02, 1.125, frequency);
    }

    [Fact]
    public void The_heaters_model_follows_the_measured_temperatures()
    {
        double[] unexplained = [.. Data.Heaters(degree: 1).States.Select(state => Math.Pow(state.Miss / state.Spread, 2))];
        Assert.Equal(2, unexplained.Length);
        Assert.All(unexplained, share => Assert.InRange(share, 0, 0.1));
    }
}
