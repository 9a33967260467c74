namespace SindyFast.Tests;

public sealed class EnsembleTests(ITestOutputHelper output)
{
    private static readonly Experiment Lorenz = Systems.Lorenz(runs: 5, samples: 600);

    // The first outputs for seed 0 and seed 1234567, as every SplitMix64 gives them.
    [Fact]
    public void The_generator_is_splitmix64()
    {
        Assert.Equal(0xE220A8397B1DCDAF, SplitMix.At(0, 0));
        Assert.Equal(
            [6457827717110365317, 3203168211198807973, 9817491932198370423],
            new ulong[] { 0, 1, 2 }.Select(place => SplitMix.At(1234567, place)));
    }

    [Theory]
    [InlineData(0.0)]
    [InlineData(0.1)]
    public void Members_are_plain_fits_of_the_blocks_drawn(double trim)
    {
        const int blocks = 8, models = 19, seed = 5;
        double[][] table = Line(seed: 0, rows: 240, correlation: 0);
        var options = new FitOptions { Response = "r", Trim = new Trim(trim), Optimizer = new Sr3 { Threshold = 0.04 } };
        SindyModel[] members =
        [
            .. Enumerable.Range(0, models).Select(member => Sindy.Fit(
                AsDataset([.. Enumerable.Range(member * blocks, blocks)
                    .Select(place => SplitMix.Below(blocks, seed, (ulong)place)).Order().SelectMany(
                        block => table.Skip(30 * block).Take(30))]),
                options)),
        ];

        EnsembleReport report = Sindy.Ensemble(
            AsDataset(table),
            new EnsembleOptions { Fit = options, Blocks = blocks, Models = models, Seed = seed, Confidence = 0.8 }).Fit.Ensemble;

        Assert.Contains(report.Terms, term => term.Inclusion is > 0 and < 1);
        foreach (TermSpread term in report.Terms)
        {
            double[] sorted = [.. members.Select(member => member.Coefficient("r", term.Term)).Order()];
            Assert.Equal(sorted.Count(value => value != 0) / (double)models, term.Inclusion);
            Assert.Equal(sorted[1], term.Coefficient.Lower, 1e-9);
            Assert.Equal(sorted[9], term.Coefficient.Median, 1e-9);
            Assert.Equal(sorted[17], term.Coefficient.Upper, 1e-9);
        }
    }

    [Fact]
    public void A_seed_gives_the_same_bits_on_any_threads_and_another_seed_does_not()
    {
        string Run(int threads, int seed) =>
            Sindy.Ensemble(Lorenz.Data,
                new EnsembleOptions { Fit = new() { Threads = threads, Backend = Backend.Managed }, Seed = seed }).ToJson();

        Assert.Equal(Run(1, 7), Run(2, 7));
        Assert.Equal(Run(1, 7), Run(5, 7));
        Assert.NotEqual(SindyModel.FromJson(Run(1, 7)).Fit.Ensemble.Terms, SindyModel.FromJson(Run(1, 8)).Fit.Ensemble.Terms);
    }

    [Theory]
    [InlineData(1, false, false)]
    [InlineData(1, true, false)]
    [InlineData(2, false, false)]
    [InlineData(1, false, true)]
    public void The_model_is_the_plain_fit_and_the_report_survives_saving(int order, bool weak, bool discrete)
    {
        var options = new FitOptions { Order = order, Weak = weak, Discrete = discrete };

        SindyModel model = Sindy.Ensemble(Lorenz.Data, new EnsembleOptions { Fit = options, Seed = -3, Models = 20 });

        Assert.Equal(Sindy.Fit(Lorenz.Data, options).Coefficients, model.Coefficients);
        Assert.Equal(model.Fit.Ensemble.Terms, SindyModel.FromJson(model.ToJson()).Fit.Ensemble.Terms);
        Assert.Equal(model.ToJson(), SindyModel.FromJson(model.ToJson()).ToJson());
    }

    [Theory]
    [InlineData(0.0)]
    [InlineData(0.8)]
    public void Intervals_cover_the_truth_about_as_often_as_they_claim(double correlation)
    {
        const int seeds = 500;
        var options = new FitOptions { Response = "r", Library = Library.Polynomial(1), Threads = 1 };

        double coverage = Enumerable.Range(0, seeds)
            .SelectMany(seed =>
                Sindy.Ensemble(AsDataset(Line(seed, 2500, correlation)), new EnsembleOptions { Fit = options, Seed = seed })
                    .Fit.Ensemble.Terms)
            .Average(term => (term.Term == "1" ? 1 : 2) is var truth && term.Coefficient.Lower <= truth
                && truth <= term.Coefficient.Upper ? 1 : 0);

        output.WriteLine($"Coverage at correlation {correlation}: {coverage}");
        Assert.InRange(coverage, 0.9, 0.98);
    }

    [Fact]
    public void Weak_intervals_cover_the_true_lorenz_coefficients()
    {
        var options = new FitOptions { Weak = true, Optimizer = new Stlsq { Threshold = 0.3 } };

        double coverage = Enumerable.Range(0, 30).Average(seed =>
        {
            Experiment lorenz = Systems.Lorenz(seed, runs: 5, noise: 0.5);
            EnsembleReport report = Sindy.Ensemble(lorenz.Data, new EnsembleOptions { Fit = options, Seed = seed }).Fit.Ensemble;
            return lorenz.Truth.Average(truth => report.Terms.Count(term =>
                (term.Equation, term.Term) == (truth.Equation, truth.Term) && term.Coefficient.Lower <= truth.Value
                    && truth.Value <= term.Coefficient.Upper));
        });

        Assert.InRange(coverage, 0.85, 0.99);
    }

    [Fact]
    public void Parameters_get_intervals_too()
    {
        var options = new FitOptions { Response = "r", Library = Library.Expression("exp(k*a)", new Parameter("k", 1)) };
        double[][] table =
            [.. Line(0, 400, 0).Select(row => new[] { row[0], row[1] - 1 - (2 * row[0]) + (3 * Math.Exp(0.5 * row[0])) })];

        SindyModel model = Sindy.Ensemble(AsDataset(table), new EnsembleOptions { Fit = options, Models = 40 });

        Interval rate = SindyModel.FromJson(model.ToJson()).Fit.Ensemble.Parameters["k"];
        Assert.InRange(0.5, rate.Lower, rate.Upper);
        Assert.InRange(rate.Upper - rate.Lower, 1e-3, 0.1);
    }

    [Fact]
    public void Summaries_are_drawn_whole()
    {
        Summary[] parts = [.. Lorenz.Runs.Select(run => Sindy.Summarize(Runs.Of(run, Lorenz.Step)))];

        IReadOnlyList<TermSpread> expected = Sindy.Ensemble(Lorenz.Data, new EnsembleOptions { Blocks = 5 }).Fit.Ensemble.Terms;

        Assert.Equal(expected, Sindy.Ensemble(parts).Fit.Ensemble.Terms, (a, b) =>
            (a.Term, a.Inclusion) == (b.Term, b.Inclusion) && Math.Abs(a.Coefficient.Upper - b.Coefficient.Upper) < 1e-6);
        Assert.Contains("at least 5", Assert.Throws<InvalidInputException>(() => Sindy.Ensemble(parts[..4])).Message);
    }

    [Fact]
    public void Sizes_out_of_range_are_refused()
    {
        Assert.Throws<InvalidOptionException>(() => new EnsembleOptions { Models = 1 });
        Assert.Throws<InvalidOptionException>(() => new EnsembleOptions { Blocks = 4 });
        Assert.Throws<InvalidOptionException>(() => new EnsembleOptions { Confidence = 95 });
        Assert.Throws<LimitExceededException>(() => Sindy.Ensemble(Lorenz.Data, new EnsembleOptions { Models = int.MaxValue }));
        Assert.Throws<InvalidInputException>(() => Sindy.Ensemble(Runs.Of(Lorenz.Runs[0][..12], 0.1)));
    }

    // r = 1 + 2a + noise, where a and the noise each keep a share of their previous value.
    private static double[][] Line(int seed, int rows, double correlation)
    {
        var random = new Random(seed);
        double a = 0, noise = 0;
        double Next(double last) => (correlation * last) + (Math.Sqrt(1 - (correlation * correlation)) * random.Gaussian());
        return [.. Enumerable.Range(0, rows).Select(_ => new[] { a = Next(a), 1 + (2 * a) + (noise = Next(noise)) })];
    }

    private static Dataset AsDataset(double[][] table) => Close.Table(["a", "r"], table.Length, row => table[row]);
}
