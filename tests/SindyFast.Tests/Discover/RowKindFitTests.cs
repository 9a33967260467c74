using SindyFast.Reference;
using static SindyFast.Tests.Records;

namespace SindyFast.Tests;

/// <summary>The weak form, order 2 and maps in an ordinary fit.</summary>
public class RowKindFitTests
{
    private static readonly FitOptions Weak = new() { Weak = true, Optimizer = new Sr3 { Threshold = 0.5 } };

    [Fact]
    public void The_weak_form_serves_every_optimizer()
    {
        Dataset data = Of(Noisy(Lorenz(5000), 0.1), 3, 0.01);
        foreach (Optimizer optimizer in new Optimizer[] { new Sr3 { Threshold = 0.5 }, new Stlsq { Threshold = 0.5 } })
            Assert.Equal(LorenzTerms, TermsOf(Sindy.Fit(data, Weak with { Optimizer = optimizer })));
        AssertWithin(0.01, 1, Sindy.Fit(data, Weak with { Optimizer = new Lasso() }).Coefficient("z", "x y"));
    }

    [Fact]
    public void The_weak_form_takes_constraints_and_parameters()
    {
        Dataset data = Of(Noisy(Lorenz(), 0.1), 3, 0.01);
        SindyModel tied = Sindy.Fit(data, Weak with { Constraints = [Constraint.Parse("x'[x] + x'[y] = 0")] });
        Assert.Equal(-tied.Coefficient("x", "x"), tied.Coefficient("x", "y"), 1e-10);

        double[] path = Systems.Integrate((t, s, rate) => rate[0] = Math.Sin(1.3 * t) - s[0], [1], 1000, 0.01);
        Library library = Library.Polynomial(1) + Library.Expression("sin(a*t)", new Parameter("a", 1.2));
        AssertWithin(0.01, 1.3, Sindy.Fit(Of(Noisy(path, 0.01), 1, 0.01), Weak with { Library = library }).Parameters["a"]);
    }

    [Fact]
    public void The_weak_form_trims_samples_and_not_windows()
    {
        Experiment lorenz = Systems.LorenzWithOutliers();
        Assert.Empty(Sindy.Fit(lorenz.Data, Weak).Fit.TrimmedRows);
        SindyModel model = Sindy.Fit(lorenz.Data, Weak with { Trim = new Trim(0.4) });
        Close.ToTruth(lorenz, model, 1e-3);
        Assert.Empty(lorenz.Outliers.Except(model.Fit.TrimmedRows));
    }

    [Theory]
    [InlineData(false, 0, 0, 0.005)]
    [InlineData(false, 11, 0.0005, 0.02)]
    [InlineData(true, 0, 0.01, 0.02)]
    public void Order_2_gives_a_first_order_model_in_positions_and_velocities(bool weak, int smooth, double noise, double share)
    {
        var options = Weak with { Library = Library.Polynomial(3), Order = 2, Weak = weak, Smooth = smooth };
        SindyModel model = SindyModel.FromJson(
            Sindy.Fit(Of(Noisy(FirstColumn(VanDerPol(), 2), noise), 1, 0.02), options).ToJson());
        Assert.Equal(["x", "x'"], model.States);
        Assert.Equal(("x' | x, x', x^2 x'", 1), (TermsOf(model), model.Coefficient("x", "x'")));
        AssertWithin(share, -2, model.Coefficient("x'", "x^2 x'"));
    }

    [Fact]
    public void A_second_order_model_simulates_even_if_its_library_has_no_velocity()
    {
        double[] fall = [.. Enumerable.Range(0, 20).Select(i => -4.9 * i * i / 100)];
        SindyModel model = Sindy.Fit(Of(fall, 1, 0.1), new FitOptions { Library = Library.Polynomial(0), Order = 2 });
        Assert.Equal(-19.6, SindyModel.FromJson(model.ToJson()).Simulate([0, 0], [0, 2]).Column("x")[1], 1e-8);
    }

    [Fact]
    public void A_map_needs_no_times_and_never_steps_from_one_trajectory_to_the_next()
    {
        var data = new Dataset(["x"], ["u"]);
        var random = new Random(0);
        for (int run = 0; run < 3; run++)
            data.Add(Iterate(s => [(0.5 * s[0]) + (2 * s[1]), random.Gaussian()], [10, 0], 20));
        SindyModel model = Sindy.Fit(data, new FitOptions { Discrete = true });
        Assert.Equal(("x[k+1] = 0.5 x + 2 u", 57), (model.ToString(), model.Fit.RowsUsed));
    }

    [Fact]
    public void A_maps_trimmed_rows_are_counted_in_the_callers_samples()
    {
        double[] spoilt = Logistic(100);
        spoilt[50] += 0.2;
        Dataset data = Of(Logistic(100), 1, 1);
        data.Add(spoilt, 1);
        Assert.Equal([149, 150], Sindy.Fit(data, new FitOptions { Discrete = true, Trim = new Trim(0.1) }).Fit.TrimmedRows);
    }

    [Theory]
    [InlineData(true, 1, false, 0)]
    [InlineData(true, 2, false, 0)]
    [InlineData(false, 2, false, 0)]
    [InlineData(false, 2, false, 7)]
    [InlineData(false, 1, true, 0)]
    public void A_summary_and_a_stream_give_the_fit_of_their_samples(bool weak, int order, bool discrete, int smooth)
    {
        double[] samples = Noisy(discrete ? Logistic(300) : FirstColumn(VanDerPol(300), 2), 1e-3);
        FitOptions options =
            new() { Weak = weak, Order = order, Discrete = discrete, Smooth = smooth, Optimizer = new Sr3 { Threshold = 0 } };
        SindyModel whole = Sindy.Fit(Of(samples, 1, 0.02), options);
        Summary summary = Sindy.Summarize(Of(samples, 1, 0.02), options);
        using var file = new MemoryStream();
        summary.Save(file);
        file.Position = 0;
        Close.Models(whole, Sindy.Fit(Summary.Load(file), options));
        Assert.Throws<InvalidOptionException>(() => Sindy.Fit(summary, new FitOptions { Smooth = smooth }));
        if (weak)
        {
            Assert.Contains(
                "stream", Assert.Throws<InvalidOptionException>(() => new Accumulator(new Dataset("x"), options)).Message);
            return;
        }

        var stream = new Accumulator(new Dataset("x"), options);
        foreach (double[] chunk in samples.Chunk(7))
        {
            stream.Add(chunk, 0.02);
            stream.Summarize();
        }

        Close.Models(whole, stream.Fit());
    }

    [Fact]
    public void A_sweep_takes_the_weak_form_order_2_and_maps()
    {
        var sweep = new SweepOptions { Thresholds = [0.2, 100], Fit = Weak with { Library = Library.Polynomial(3), Order = 2 } };
        Dataset positions = Of(Noisy(FirstColumn(VanDerPol(), 2), 0.001), 1, 0.02);
        SweepResult flows = Sindy.Sweep(positions, sweep);
        SweepResult maps = Sindy.Sweep(Of(Henon(), 2, 1), sweep with { Fit = new FitOptions { Discrete = true } });
        Assert.Equal("x' | x, x', x^2 x'", TermsOf(flows.Model(flows.Recommended)));
        Assert.Equal("1, y, x^2 | x", TermsOf(maps.Model(maps.Recommended)));
        Assert.Throws<InvalidOptionException>(() => Sindy.Sweep(positions, sweep with { TrimFractions = [0.1, 0.2] }));
    }

    [Fact]
    public void What_cannot_honour_these_options_refuses_them()
    {
        Dataset data = Of(Lorenz(100), 3, 0.01);
        foreach (FitOptions options in new FitOptions[] { new() { Weak = true }, new() { Order = 2 }, new() { Discrete = true } })
        {
            Assert.Contains(
                "fast engine", Assert.Throws<InvalidOptionException>(() => ReferenceSindy.Fit(data, options)).Message);
            Assert.Throws<InvalidOptionException>(() => Sindy.Solve([1], ["a"], [1], ["b"], options));
            Assert.Throws<InvalidOptionException>(() => Sindy.Fit(data, options with { Response = "x" }));
        }

        Assert.Throws<InvalidOptionException>(() => Sindy.Fit(data, Weak with { Smooth = 5 }));
        Assert.Throws<InvalidOptionException>(() => Sindy.Fit(data, Weak with { Discrete = true }));
        Assert.Throws<InvalidOptionException>(() => new FitOptions { Order = 3 });

        var given = new Dataset("x");
        given.Add(new double[5], 1, derivatives: new double[5]);
        Assert.Contains("derivatives", Assert.Throws<InvalidInputException>(() => Sindy.Fit(given, Weak)).Message);
    }
}
