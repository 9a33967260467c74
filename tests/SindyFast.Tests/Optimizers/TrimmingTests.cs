namespace SindyFast.Tests;

public class TrimmingTests
{
    [Fact]
    public void The_default_method_finds_the_exact_terms_in_59_of_60_runs()
    {
        Func<int, Experiment>[] kinds = [Systems.LorenzWithOutliers, seed => Systems.RosslerWithOutliers(seed), seed => Systems.RosslerWithOutliers(seed, 25)];
        int[] found =
        [
            .. kinds.Select(kind => Enumerable.Range(0, 20).Select(kind).Count(run =>
                Sindy.Fit(run.Data, run.Options with { Trim = new(run.TrimFraction) }) is var model && run.HasExactTerms(model) && run.WorstError(model) < 0.05)),
        ];

        TestContext.Current.TestOutputHelper.WriteLine($"Exact of 20 on Lorenz, Rössler ±100 and Rössler ±25: {string.Join(", ", found)}");
        Assert.InRange(found.Sum(), 59, 60);
    }

    [Fact]
    public void The_outliers_are_reported_and_most_good_rows_come_back()
    {
        Experiment run = Systems.LorenzWithOutliers();
        FitReport fit = Sindy.Fit(run.Data, run.Options with { Trim = new(0.4) }).Fit;

        Assert.Equal(run.Data.Rows, fit.RowsUsed + fit.TrimmedRows.Count);
        Assert.InRange(fit.RowsUsed, 6800, 7500);
        Assert.Empty(run.Outliers.Except(fit.TrimmedRows));
    }

    [Theory]
    [InlineData(0.01)]
    [InlineData(0.1)]
    [InlineData(0.4)]
    public void On_clean_data_trimming_keeps_exactly_the_true_terms(double fraction)
    {
        for (int seed = 0; seed < 3; seed++)
        {
            // Untrimmed, five runs can gain a constant from the differences' error in their first, fast swings.
            Experiment[] runs =
            [
                Systems.Lorenz(seed, runs: 5, noise: 1e-3), Systems.Lorenz(seed, runs: 5, noise: 0), Systems.Lorenz(seed),
                Systems.RosslerWithOutliers(seed, size: 0), Systems.Duffing(0.001, seed),
            ];
            Assert.All(runs, run => Close.ToTruth(run, Sindy.Fit(run.Data, run.Options with { Trim = new(fraction) }), 0.05));
            Assert.All(runs[2..], run => Close.ToTruth(run, Sindy.Fit(run.Data, run.Options), 0.05));
        }
    }

    [Fact]
    public void A_regression_far_from_zero_sheds_its_outliers_and_keeps_every_exact_row()
    {
        Dataset data = Close.Table(["x", "y"], 400, i => [i / 100.0, i % 10 == 3 ? 0 : 1000 + (2 * i / 100.0)]);
        SindyModel model = Sindy.Fit(data, new FitOptions { Response = "y", Trim = new(0.3), Optimizer = new Stlsq() });

        Assert.Equal(2, model.Coefficient("y", "x"), 1e-9);
        Assert.Equal(Enumerable.Range(0, 40).Select(i => (10L * i) + 3), model.Fit.TrimmedRows);
    }

    [Theory]
    [InlineData(3, 0.01, 0.4)]
    [InlineData(7, 0.01, 0.4)]
    [InlineData(3, 0.002, 0.37)]
    public void Skipping_the_decided_rows_leaves_the_papers_steps_as_they_are(int seed, double noise, double fraction)
    {
        Experiment run = Systems.LorenzWithOutliers(seed, noise);
        FitOptions options = run.Options with
        {
            Trim = new(fraction) { Method = TrimMethod.Paper },
            Optimizer = new Sr3 { MaxIterations = 250 },
            Refit = Refit.Once,
            RecordObjective = true,
        };
        SindyModel plain = Reference.ReferenceSindy.Fit(run.Data, options), fast = Sindy.Fit(run.Data, options);

        Assert.Equal(plain.Fit.Iterations, fast.Fit.Iterations);
        Assert.Equal(plain.Fit.TrimmedRows, fast.Fit.TrimmedRows);
        Assert.All(plain.Fit.Objective.Zip(fast.Fit.Objective), pair => Assert.Equal(1, pair.Second / pair.First, 1e-6));
        Close.Models(plain, fast, 1e-8);
    }

    [Fact]
    public void A_trim_that_leaves_too_few_rows_is_refused()
    {
        Experiment run = Systems.Lorenz(runs: 1, samples: 100);
        var error = Assert.Throws<InvalidInputException>(() => Sindy.Fit(run.Data, run.Options with { Trim = new(0.9) }));
        Assert.Contains("leaves 10, too few rows for 20 terms", error.Message, StringComparison.Ordinal);
    }

    [Fact]
    public void The_projection_is_the_nearest_point_of_the_capped_simplex_by_sorting_and_by_search()
    {
        var random = new Random(0);
        var warm = new CappedSimplex();
        for (int trial = 0; trial < 3000; trial++)
        {
            int length = random.Next(1, 200), levels = trial % 3 == 0 ? random.Next(1, 6) : int.MaxValue;
            double scale = Math.Pow(10, random.Next(-6, trial % 7 == 0 ? 20 : 3));
            double total = trial % 2 == 0 ? random.Next(1, length + 1) : length * random.Uniform(0.001, 1);
            double[] u = [.. Enumerable.Range(0, length).Select(_ => scale * ((random.Next(levels) / (double)levels) - 0.5))];
            double[] sorted = new double[length], searched = new double[length];
            new CappedSimplex().ProjectBySorting(u, total, sorted);
            warm.Project(u, total, searched);

            Assert.All(sorted, v => Assert.InRange(v, 0, 1));
            Assert.Equal(total, sorted.Sum(), 1e-11);
            Assert.All(sorted.Zip(searched), pair => Assert.Equal(pair.First, pair.Second, 1e-11));
            Assert.All(u.Zip(sorted).GroupBy(pair => pair.First), tied => Assert.Single(tied.Distinct()));

            // Optimal: moving weight from an entry that has some to one that has room brings v no nearer to u.
            (double U, double V)[] givers = [.. u.Zip(sorted).Where(pair => pair.Second > 0)], takers = [.. u.Zip(sorted).Where(pair => pair.Second < 1)];
            Assert.DoesNotContain(givers, giver => takers.Any(taker => taker.U - giver.U - (taker.V - giver.V) > 1e-12));
        }
    }
}
