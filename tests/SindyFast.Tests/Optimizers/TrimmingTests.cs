namespace SindyFast.Tests;

public class TrimmingTests
{
    [Fact]
    public void The_default_method_finds_the_exact_terms_in_59_of_60_runs()
    {
        Func<int, Experiment>[] kinds =
            [Systems.LorenzWithOutliers, seed => Systems.RosslerWithOutliers(seed), seed => Systems.RosslerWithOutliers(seed, 25)];
        int[] found =
        [
            .. kinds.Select(kind => Enumerable.Range(0, 20).Select(kind).Count(run =>
                Sindy.Fit(run.Data, run.Options with { Trim = new(run.TrimFraction) }) is var model && run.HasExactTerms(model)
                    && run.WorstError(model) < 0.05)),
        ];

        TestContext.Current.TestOutputHelper.WriteLine(
            $"Exact of 20 on Lorenz, Rössler ±100 and Rössler ±25: {string.Join(", ", found)}");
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

    [Theory]
    [InlineData(1e-6, 0)]
    [InlineData(1e-6, 1e6)]
    [InlineData(1e6, 0)]
    public void Outliers_are_found_in_a_variable_of_any_scale_and_beside_a_far_larger_one(double scale, double giant)
    {
        // x' = y, y' = −x and z' = −z/10. Only z has outliers.
        var random = new Random(0);
        var data = new Dataset("x", "y", "z");
        double Outlier(int i) => i == 510 ? giant : i % 50 == 25 ? 0.5 : 0;
        double[] Sample(int i) => [Math.Sin(i / 100.0), Math.Cos(i / 100.0), Math.Exp(-i / 1000.0) + Outlier(i)];
        data.Add(Enumerable.Range(0, 2000).SelectMany(Sample).Select(
            (value, at) => (value + (1e-5 * random.Gaussian())) * (at % 3 == 2 ? scale : 1)).ToArray(), 0.01);
        SindyModel model = Sindy.Fit(
            data, new() { Library = Library.Polynomial(1), Optimizer = new Stlsq { Threshold = 0 }, Trim = new(0.15) });

        Assert.Empty(Enumerable.Range(0, 2000).Where(i => Outlier(i) > 0).Select(i => (long)i).Except(model.Fit.TrimmedRows));
        Assert.Equal(-0.1, model.Coefficient("z", "z"), 1e-3);
    }

    [Fact]
    public void A_regression_far_from_zero_sheds_its_outliers_and_keeps_every_exact_row()
    {
        Dataset data = Close.Table(["x", "y"], 400, i => [i / 100.0, i % 10 == 3 ? 0 : 1000 + (2 * i / 100.0)]);
        SindyModel model = Sindy.Fit(data, new FitOptions { Response = "y", Trim = new(0.3), Optimizer = new Stlsq() });

        Assert.Equal(2, model.Coefficient("y", "x"), 1e-9);
        Assert.Equal(Enumerable.Range(0, 40).Select(i => (10L * i) + 3), model.Fit.TrimmedRows);
    }

    [Fact]
    public void Rows_within_three_times_the_worst_kept_residual_come_back()
    {
        // Each x has a row above the line and one as far below it: by 1, but for one pair in 20 by 2.5 and one by 3.5.
        static double Miss(int row) => (row % 2 == 0 ? 1 : -1) * (row / 2 % 20) switch { 5 => 2.5, 15 => 3.5, _ => 1 };
        Dataset data = Close.Table(["x", "y"], 400, i => [i / 2 / 100.0, 100 + (i / 2 / 100.0) + Miss(i)]);
        SindyModel model = Sindy.Fit(data, new FitOptions { Response = "y", Library = Library.Polynomial(1), Trim = new(0.1) });

        Assert.Equal(Enumerable.Range(0, 400).Where(i => Math.Abs(Miss(i)) > 3).Select(i => (long)i), model.Fit.TrimmedRows);
    }

    [Fact]
    public void No_row_that_is_set_aside_crosses_the_cut_off_while_the_bounds_hold()
    {
        // At the model y = 0, each row's residual is its y. The cut-off is 1, and the first row is undecided.
        var random = new Random(1);
        double[] y = [1, 0.93, 1.07, .. Enumerable.Range(0, 9).Select(_ => random.Uniform(0, 2))];
        double[] x = [.. y.Select(_ => random.Uniform(-1, 1))];
        double[] weights = [.. y.Select(value => value == 1 ? 0.5 : value < 1 ? 1 : 0)];
        Dataset data = Close.Table(["x", "y"], y.Length, i => [x[i], y[i]]);
        var plan = new FitPlan(data.Variables, new FitOptions { Response = "y", Library = Library.Polynomial(1) });
        TermRows rows = plan.OpenRows();
        rows.Bind(data);
        var undecided = new UndecidedRows(rows, new Fitter(plan.Options).Reduction);
        Assert.True(undecided.TryPick(weights, [.. y.Select(value => value * value)], [0, 0], 1, weights.Sum()));

        undecided.Weights.Fill(double.NaN);
        undecided.Return(weights);
        int[] aside = [.. Enumerable.Range(0, y.Length).Where(row => !double.IsNaN(weights[row]))];
        int held = 0;
        for (int trial = 0; trial < 5000; trial++)
        {
            (double a, double b, double cutOff) =
                (random.Uniform(-0.1, 0.1), random.Uniform(-0.1, 0.1), random.Uniform(0.9, 1.1));
            if (!undecided.Holds([a, b]) || !undecided.Holds(cutOff * cutOff))
                continue;
            held++;
            Assert.All(aside, row => Assert.Equal(weights[row] == 1, Math.Abs(y[row] - a - (b * x[row])) < cutOff));
        }

        Assert.InRange(held, 50, 5000);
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
        var error = Assert.Throws<InvalidInputException>(() => Sindy.Fit(run.Data, run.Options with { Trim = new(0.8) }));
        Assert.Contains("leaves 20, too few rows for 20 terms", error.Message, StringComparison.Ordinal);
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
            (double U, double V)[] givers = [.. u.Zip(sorted).Where(pair => pair.Second > 0)];
            (double U, double V)[] takers = [.. u.Zip(sorted).Where(pair => pair.Second < 1)];
            Assert.DoesNotContain(givers, giver => takers.Any(taker => taker.U - giver.U - (taker.V - giver.V) > 1e-12));
        }
    }
}
