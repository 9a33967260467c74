using static SindyFast.Tests.Records;

namespace SindyFast.Tests;

public class DiscoverTests
{
    [Theory]
    [InlineData(0)]
    [InlineData(1e-6)]
    [InlineData(0.01)]
    [InlineData(0.5)]
    public void Lorenz_is_found_at_any_noise_with_no_setting(double noise)
    {
        SindyModel model = Sindy.Discover(Of(Noisy(Lorenz(), noise), 3, 0.01), Degree(4));
        Assert.Equal((LorenzTerms, Verdict.Clear), (TermsOf(model), model.Fit.Verdict));
        AssertWithin(1e-6 + (0.02 * noise), 28, model.Coefficient("y", "x"));
    }

    [Theory]
    [InlineData(0.01)]
    [InlineData(0.03)]
    public void The_error_of_a_coarse_integrator_is_not_found_as_terms(double step) => Assert.Equal(
        LorenzTerms,
        TermsOf(
            Sindy.Discover(Of(Systems.Integrate(Systems.LorenzFlow, [-8, 7, 27], 3000, step, substeps: 1), 3, step), Degree(4))));

    // At the larger noise the terms are wrong, and must be wrong in the same way.
    [Theory]
    [InlineData(0)]
    [InlineData(0.3)]
    [InlineData(4)]
    public void Units_change_no_term(double noise)
    {
        double[] samples = Noisy(Lorenz(1000), noise);
        string terms = TermsOf(Sindy.Discover(Of(samples, 3, 0.01), Degree(4)));
        Assert.Equal(terms, TermsOf(Sindy.Discover(Of(samples, 3, 10), Degree(4))));
        foreach ((int column, double unit) in new[] { (0, 1e6), (0, 1e-6), (1, 1e6), (1, 1e-6), (2, 1e6), (2, 1e-6) })
        {
            double[] scaled = [.. samples.Select((value, index) => index % 3 == column ? value * unit : value)];
            Assert.Equal(terms, TermsOf(Sindy.Discover(Of(scaled, 3, 0.01), Degree(4))));
        }
    }

    [Fact]
    public void Each_variable_may_have_its_own_noise()
    {
        var random = new Random(1);
        double[] samples = [.. Lorenz().Select((value, index) => index % 3 == 1 ? value + random.Gaussian() : value)];
        Assert.Equal(LorenzTerms, TermsOf(Sindy.Discover(Of(samples, 3, 0.01), Degree(3))));
    }

    [Theory]
    [InlineData("random", 0)]
    [InlineData("random", 0.1)]
    [InlineData("gaps", 0)]
    [InlineData("gaps", 0.1)]
    [InlineData("bursts", 0.01)]
    public void Uneven_times_and_gaps_are_handled(string pattern, double noise)
    {
        var random = new Random(2);
        Dataset data = Thinned(Noisy(Lorenz(15_000, 0.002), noise), 3, 0.002, pattern switch
        {
            "random" => _ => random.Next(5) == 0,
            "gaps" => row => row % 5 == 0 && row % 500 < 300,
            _ => row => row % 5 == 0 && row % 200 < 30,
        });
        SindyModel model = Sindy.Discover(data, Degree(3));
        Assert.Equal(LorenzTerms, TermsOf(model));
        AssertWithin(0.01, 28, model.Coefficient("y", "x"));
    }

    [Theory]
    [InlineData(10, 0.1, 0.001)]
    [InlineData(200, 0.02, 0.05)]
    [InlineData(3000, 0.02, 0.02)]
    public void A_decay_is_found_from_a_short_record_or_one_that_is_mostly_at_rest(int samples, double step, double noise)
    {
        SindyModel model = Sindy.Discover(
            Of(Noisy(Enumerable.Range(0, samples).Select(i => 3 * Math.Exp(-2 * i * step)), noise), 1, step));
        Assert.Equal("x", TermsOf(model));
        AssertWithin(0.05, -2, model.Coefficient("x", "x"));
    }

    [Fact]
    public void Controls_and_custom_terms_are_candidates_too()
    {
        double[] path = Systems.Integrate(
            (t, s, rate) => rate[0] = (-2 * Math.Tanh(s[0])) + (0.5 * Input(t)) + Math.Cos(3 * t), [1], 2000, 0.02);
        var data = new Dataset(["x"], ["u"]);
        data.Add(Noisy(path, 0.01).SelectMany((x, i) => new[] { x, Input(i * 0.02) }).ToArray(), 0.02);
        Library library = Library.Polynomial(2) + Library.Expressions(["tanh(x)", "cos(3*t)", "sqrt(abs(x))"]);
        SindyModel model = Sindy.Discover(data, new DiscoverOptions { Library = library });
        Assert.Equal("u, tanh(x), cos(3*t)", TermsOf(model));
        AssertWithin(0.01, 0.5, model.Coefficient("x", "u"));

        static double Input(double time) => 4 * Math.Sin(0.7 * time);
    }

    [Fact]
    public void Targets_features_and_a_library_with_no_constant_are_honoured()
    {
        DiscoverOptions options =
            new() { Library = Library.Polynomial(3, constant: false), Targets = ["x"], Features = ["y", "x"] };
        SindyModel model = Sindy.Discover(Of(Noisy(Lorenz(), 0.1), 3, 0.01), options);
        Assert.Equal("y, x", TermsOf(model));
        AssertWithin(0.01, 10, model.Coefficient("x", "y"));
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    [InlineData(2)]
    public void Trimming_finds_Lorenz_among_the_papers_outliers(int seed)
    {
        Experiment lorenz = Systems.LorenzWithOutliers(seed);
        SindyModel model = Sindy.Discover(lorenz.Data, Degree(3) with { Trim = new Trim(0.4) });
        Close.ToTruth(lorenz, model, 1e-3);
        Assert.Empty(lorenz.Outliers.Except(model.Fit.TrimmedRows));
        Assert.InRange(model.Fit.TrimmedRows.Count, 1000, 1100);
    }

    [Fact]
    public void Trimming_leaves_out_no_more_than_its_share() => Assert.InRange(
        Sindy.Discover(Systems.LorenzWithOutliers().Data, new DiscoverOptions { Trim = new Trim(0.02) }).Fit.TrimmedRows.Count,
        150, 200);

    [Theory]
    [InlineData(0)]
    [InlineData(0.02)]
    public void Van_der_Pol_is_found_from_its_position_alone(double noise)
    {
        SindyModel model = Sindy.Discover(Of(Noisy(FirstColumn(VanDerPol(), 2), noise), 1, 0.02), Degree(3) with { Order = 2 });
        Assert.Equal("x' | x, x', x^2 x'", TermsOf(model));
        AssertWithin(1e-6 + noise, -2, model.Coefficient("x'", "x^2 x'"));
    }

    [Theory]
    [InlineData(0)]
    [InlineData(0.01)]
    public void The_logistic_and_Henon_maps_are_recovered(double noise)
    {
        DiscoverOptions options = Degree(4) with { Discrete = true };
        SindyModel logistic = Sindy.Discover(Of(Noisy(Logistic(), noise), 1, 1), options);
        SindyModel henon = Sindy.Discover(Of(Noisy(Henon(), noise), 2, 1), options);
        Assert.Equal(("x, x^2", Verdict.Clear), (TermsOf(logistic), logistic.Fit.Verdict));
        Assert.Equal(("1, y, x^2 | x", ModelKind.Discrete), (TermsOf(henon), henon.Kind));
        AssertWithin(1e-10 + noise, -3.8, logistic.Coefficient("x", "x^2"));
        AssertWithin(1e-10 + noise, -1.4, henon.Coefficient("x", "x^2"));
    }

    [Fact]
    public void A_regression_and_given_derivatives_are_searched_row_by_row()
    {
        var random = new Random(3);
        Dataset table = Close.Table(["a", "b", "r"], 300, _ =>
        {
            (double a, double b) = (random.Gaussian(), random.Gaussian());
            return [a, b, 2 + (a * b) + (0.1 * random.Gaussian())];
        });
        Assert.Equal("1, a b", TermsOf(Sindy.Discover(table, Degree(3) with { Response = "r" })));

        double[] path = Lorenz(100, 0.05), rates = new double[300];
        for (int at = 0; at < path.Length; at += 3)
            Systems.LorenzFlow(0, path.AsSpan(at, 3), rates.AsSpan(at, 3));
        var data = new Dataset("x", "y", "z");
        data.Add(path, 1, derivatives: rates);
        AssertWithin(1e-10, 28, Sindy.Discover(data, Degree(3)).Coefficient("y", "x"));
    }

    [Fact]
    public void Threads_change_no_bit()
    {
        Dataset data = Of(Noisy(Lorenz(30_000), 0.5), 3, 0.01);
        Assert.Single(
            new[] { 1, 2, 5 }.Select(threads => Sindy.Discover(data, Degree(3) with { Threads = threads }).ToJson()).Distinct());
    }

    [Fact]
    public void What_cannot_work_is_refused_with_the_reason()
    {
        Dataset data = Of(Lorenz(100), 3, 0.01);
        AssertRefused("does not smooth", new() { Smooth = 5 });
        AssertRefused("parameters", new() { Library = Library.Expression("sin(a*x)", new Parameter("a", 1)) });
        AssertRefused("a map", new() { Discrete = true, Trim = new Trim(0.1) });
        AssertRefused("robust", new() { Trim = new Trim(0.1) { Method = TrimMethod.Paper } });
        AssertRefused("no order 2", new() { Discrete = true, Order = 2 });
        AssertRefused("regression", new() { Response = "x", Order = 2 });

        void AssertRefused(string reason, DiscoverOptions options) =>
            Assert.Contains(reason, Assert.Throws<InvalidOptionException>(() => Sindy.Discover(data, options)).Message);
    }

    [Fact]
    public void Bad_samples_are_refused_with_their_place()
    {
        AssertRefused("sample 3", Of([1, 2, double.NaN, 4], 1, 1), new());
        AssertRefused("Too few samples", Of([1, 2], 1, 1), new());
        AssertRefused("empty", new Dataset("x"), new());
        AssertRefused(
            "'log(x)' is NaN at sample 4", Of([3, 2, 1, -1, -2], 1, 1), new() { Library = Library.Expression("log(x)") });

        static void AssertRefused(string cause, Dataset data, DiscoverOptions options) =>
            Assert.Contains(cause, Assert.Throws<InvalidInputException>(() => Sindy.Discover(data, options)).Message);
    }

    [Fact]
    public void Every_short_or_degenerate_record_gives_a_model_that_can_be_saved()
    {
        var random = new Random(4);
        Func<int, double>[] kinds =
            [_ => random.Gaussian(), _ => 0, _ => 7, i => i, i => i % 2, i => i == 2 ? 1 : 0, i => Math.Exp(i / 2.0)];
        DiscoverOptions[] settings =
        [
            Degree(2), Degree(2) with { Order = 2 }, Degree(2) with { Discrete = true }, Degree(0) with { Trim = new Trim(0.9) },
        ];
        foreach (int rows in new[] { 3, 4, 5, 8, 13, 40 })
        {
            foreach ((Func<int, double> kind, DiscoverOptions options)
                in kinds.SelectMany(kind => settings.Select(options => (kind, options))))
            {
                double[] samples = [.. Enumerable.Range(0, rows).SelectMany(i => new[] { kind(i), kinds[random.Next(3)](i) })];
                string json = Sindy.Discover(Of(samples, 2, 0.1), options).ToJson();
                Assert.DoesNotContain("null", json);
                Assert.Equal(json, SindyModel.FromJson(json).ToJson());
            }
        }
    }

    [Fact]
    public void A_search_reports_progress_and_can_be_cancelled()
    {
        using var source = new CancellationTokenSource();
        var progress = new Canceller(source);
        Assert.Throws<OperationCanceledException>(() =>
            Sindy.Discover(Of(Lorenz(), 3, 0.01), Degree(2) with { Threads = 1 }, progress, source.Token));
    }

    private sealed class Canceller(CancellationTokenSource source) : IProgress<FitProgress>
    {
        public void Report(FitProgress value)
        {
            if (value.Fraction > 0)
                source.Cancel();
        }
    }
}
