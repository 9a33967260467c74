using System.Globalization;
using System.Text.RegularExpressions;

namespace SindyFast.Tests;

public class FitTests
{
    private static readonly Experiment Lorenz = Systems.Lorenz();
    private static readonly Experiment Short = Systems.Lorenz(runs: 3);

    public static TheoryData<string> Optimizers => ["sr3", "l1", "stlsq", "lasso"];

    private static Optimizer Named(string name, double threshold) => name switch
    {
        "sr3" => new Sr3 { Threshold = threshold },
        "l1" => new Sr3 { Threshold = threshold, Regularizer = Regularizer.L1 },
        "stlsq" => new Stlsq { Threshold = threshold },
        _ => new Lasso { Threshold = threshold },
    };

    [Theory]
    [InlineData("sr3")]
    [InlineData("stlsq")]
    public void The_papers_Lorenz_experiment_gives_its_seven_terms(string optimizer)
    {
        SindyModel model = Sindy.Fit(Lorenz.Data, Lorenz.Options with { Optimizer = Named(optimizer, 0.1) });

        Close.ToTruth(Lorenz, model, 0.05);
        Assert.Equal(
            (StopReason.Converged, 40_000, Backend.Managed), (model.Fit.StopReason, model.Fit.RowsUsed, model.Fit.Backend));
        Assert.Empty(model.Fit.Warnings);
    }

    [Fact]
    public void R_squared_is_the_share_of_variance_that_the_predictions_explain()
    {
        var random = new Random(1);
        double[][] rows = [.. Enumerable.Range(0, 500).Select(i => new[] { i / 100.0, 40 + (i / 50.0) + random.Gaussian() })];
        foreach (bool constant in new[] { true, false })
        {
            var options = new FitOptions { Response = "y", Library = Library.Polynomial(1, constant) };
            SindyModel model = Sindy.Fit(Close.Table(["x", "y"], rows.Length, i => rows[i]), options);

            double mean = rows.Average(row => row[1]), level = constant ? model.Coefficient("y", "1") : 0;
            double residual = rows.Sum(row => Math.Pow(row[1] - level - (model.Coefficient("y", "x") * row[0]), 2));
            Assert.Equal(1 - (residual / rows.Sum(row => Math.Pow(row[1] - mean, 2))), model.Fit.RSquared["y"], 1e-9);
        }
    }

    [Fact]
    public void Threshold_rules_apply_by_equation_and_by_term_and_the_later_wins()
    {
        ThresholdRule[] rules = [new(5) { Equation = "z" }, new(0) { Term = "z" }, new(50) { Equation = "y", Term = "y" }];
        SindyModel model = Sindy.Fit(Short.Data, Short.Options with { Optimizer = new Stlsq { ThresholdRules = rules } });

        Assert.All(model.Equations, equation => Assert.NotEqual(0, model.Coefficient(equation, "z")));
        Assert.Equal((0, 0), (model.Coefficient("z", "x y"), model.Coefficient("y", "y")));
        Assert.Equal(10, model.Coefficient("x", "y"), 0.1);
    }

    [Theory]
    [MemberData(nameof(Optimizers))]
    public void An_empty_models_warning_gives_a_threshold_that_keeps_a_term(string optimizer)
    {
        SindyModel empty = Sindy.Fit(Short.Data, Short.Options with { Optimizer = Named(optimizer, 1e9) });

        Assert.Empty(empty.Coefficients);
        string advice = Regex.Match(Close.Warning(empty, WarningKind.EmptyEquation), @"threshold of (\S+) would").Groups[1].Value;
        double threshold = double.Parse(advice, CultureInfo.InvariantCulture);
        Assert.NotEmpty(Sindy.Fit(Short.Data, Short.Options with { Optimizer = Named(optimizer, threshold) }).Coefficients);
    }

    [Theory]
    [MemberData(nameof(Optimizers))]
    public void Constant_and_repeated_columns_are_left_out_by_name(string optimizer)
    {
        Dataset data = Close.Table(
            ["x", "five", "twin", "zero", "y"], 300, i => [Math.Sin(i), 5, Math.Sin(i), 0, 2 + (3 * Math.Sin(i))]);
        SindyModel model = Sindy.Fit(
            data, new FitOptions { Response = "y", Library = Library.Polynomial(1), Optimizer = Named(optimizer, 0.1) });

        Assert.Equal(["1", "x"], model.Coefficients.Select(c => c.Term));
        Assert.Equal(3, model.Coefficient("y", "x"), 1e-12);
        Assert.Contains("'five', 'twin', 'zero'", Close.Warning(model, WarningKind.DependentTerms), StringComparison.Ordinal);
    }

    [Theory]
    [MemberData(nameof(Optimizers))]
    public void Fewer_rows_than_terms_give_a_finite_model_and_a_warning(string optimizer)
    {
        var data = new Dataset("x", "y", "z");
        data.Add(Short.Runs[0].AsMemory(0, 3 * 7), Short.Step);
        SindyModel model = Sindy.Fit(data, Short.Options with { Optimizer = Named(optimizer, 0.1) });

        Assert.NotEmpty(model.Coefficients);
        Assert.All(model.Coefficients, c => Assert.True(double.IsFinite(c.Value)));
        Assert.Contains("fewer rows (7) than terms (20)", Close.Warning(model, WarningKind.TooFewRows), StringComparison.Ordinal);
    }

    [Fact]
    public void A_constant_state_has_an_empty_equation_that_no_threshold_fills()
    {
        var data = new Dataset("x", "c");
        data.Add(Enumerable.Range(0, 200).SelectMany(i => new[] { Math.Exp(-i / 100.0), 7 }).ToArray(), 0.01);
        SindyModel model = Sindy.Fit(data);

        Assert.Equal(-1, Assert.Single(model.Coefficients).Value, 1e-3);
        Assert.Contains("zero on every row", Close.Warning(model, WarningKind.EmptyEquation), StringComparison.Ordinal);
        Assert.Equal(1, model.Fit.RSquared["c"]);
    }

    [Fact]
    public void Running_out_of_iterations_is_reported()
    {
        SindyModel model = Sindy.Fit(Short.Data, Short.Options with { Optimizer = new Sr3 { Nu = 1e-4, MaxIterations = 2 } });

        Assert.Equal((StopReason.MaxIterations, 2), (model.Fit.StopReason, model.Fit.Iterations));
        Assert.Contains("by iteration 2", Close.Warning(model, WarningKind.NotConverged), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(double.NaN, "")]
    [InlineData(double.PositiveInfinity, "")]
    [InlineData(double.NegativeInfinity, "tanh(y)")]
    public void A_value_that_is_not_finite_is_named_with_its_place(double value, string term)
    {
        double[] run = [.. Short.Runs[1]];
        run[(3 * 700) + 1] = value;
        var data = new Dataset("x", "y", "z");
        data.Add(Short.Runs[0], Short.Step);
        data.Add(run, Short.Step);
        FitOptions options = term == "" ? new() : new() { Library = Library.Expression(term), Targets = ["x"] };

        var error = Assert.Throws<InvalidInputException>(() => Sindy.Fit(data, options));
        Assert.Matches("'y' is .* at sample 701 of trajectory 2", error.Message);
        Assert.Equal(2700, error.Row);
    }

    [Fact]
    public void A_term_that_is_not_finite_is_named_with_its_row()
    {
        Dataset data = Close.Table(["x", "y"], 900, i => [600.5 - i, i]);
        var error = Assert.Throws<InvalidInputException>(
            () => Sindy.Fit(data, new FitOptions { Response = "y", Library = Library.Expression("log(x)") }));

        Assert.Contains("'log(x)' is NaN at sample 602", error.Message, StringComparison.Ordinal);
        Assert.Equal(601, error.Row);
    }

    [Fact]
    public void Squares_that_overflow_fail_with_the_cause()
    {
        Dataset data = Close.Table(["x", "y"], 50, i => [1e100 * (i + 1), i]);
        Assert.Contains("overflow", Assert.Throws<FitFailedException>(
            () => Sindy.Fit(data, new FitOptions { Response = "y" })).Message, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(1e-40)]
    [InlineData(1e40)]
    public void The_scale_of_a_column_costs_no_digits(double scale)
    {
        Dataset data = Close.Table(["x", "y"], 100, i => [scale * i, 1 + (2.0 * i) - (0.5 * i * i)]);
        SindyModel model = Sindy.Fit(data, new FitOptions { Response = "y", Optimizer = new Stlsq { Threshold = 0 } });

        Assert.Equal(2, model.Coefficient("y", "x") * scale, 1e-10);
        Assert.Equal(-0.5, model.Coefficient("y", "x^2") * scale * scale, 1e-10);
    }

    [Theory]
    [InlineData(500)]
    [InlineData(int.MaxValue)]
    public void A_library_past_the_limit_is_refused(int degree)
    {
        var options = new FitOptions { Library = Library.Polynomial(degree) };
        Assert.Contains("limit", Assert.Throws<LimitExceededException>(() => Sindy.Fit(Short.Data, options)).Message,
            StringComparison.Ordinal);
    }

    [Fact]
    public void A_QR_of_more_columns_than_an_array_can_square_is_refused()
    {
        // One row of two terms needs the QR, and 50,003² is past 2³¹.
        string[] equations = [.. Enumerable.Range(0, 50_000).Select(index => $"y{index}")];
        var error = Assert.Throws<LimitExceededException>(() => Sindy.Solve([1, 2], ["a", "b"], new double[50_000], equations));
        Assert.Contains("50,003 columns", error.Message, StringComparison.Ordinal);
    }

    [Fact]
    public void Options_that_cannot_work_together_are_refused()
    {
        FitOptions[] refused =
        [
            new() { Response = "x", Targets = ["y"] }, new() { Response = "x", Smooth = 5 }, new() { Targets = [] },
            new() { Response = "x", Features = ["x"] }, new() { Response = "x", Library = Library.Expression("sin(x)") },
            new() { Optimizer = new Lasso(), Constraints = [Constraint.Exclude("x", "y")] },
            new() { Optimizer = new Stlsq(), Trim = new(0.1) { Method = TrimMethod.Paper } },
            new() { Trim = new(0.1) { Step = 2 } },
        ];
        Assert.All(refused, options => Assert.Throws<InvalidOptionException>(() => Sindy.Fit(Short.Data, options)));
    }

    [Fact]
    public void Options_out_of_range_are_refused_as_they_are_made()
    {
        Func<object>[] makers =
        [
            () => new Sr3 { Threshold = -1 }, () => new Sr3 { Threshold = double.NaN }, () => new Sr3 { Nu = 0 },
            () => new Sr3 { MaxIterations = 0 }, () => new Stlsq { Ridge = -1 }, () => new Lasso { Tolerance = -1 },
            () => new Sr3 { Guess = [new("x", "y", double.NaN)] }, () => new ThresholdRule(-1), () => new Trim(1),
            () => new FitOptions { Smooth = 6 }, () => new FitOptions { Threads = 0 },
            () => new FitOptions { Targets = ["x", "x"] },
            () => new FitOptions { Refit = (Refit)9 }, () => new FitOptions { Library = null },
        ];
        Assert.All(makers, make => Assert.Throws<InvalidOptionException>(make));
    }

    [Fact]
    public void A_callers_own_matrices_give_their_known_coefficients()
    {
        var random = new Random(3);
        double[] theta = [.. Enumerable.Range(0, 3 * 5000).Select(_ => random.Gaussian())];
        double[] targets = [.. theta.Chunk(3).SelectMany(row => new[] { (2 * row[0]) + (0.01 * row[1]), -3 * row[2] })];
        SindyModel model = Sindy.Solve(theta, ["a", "b", "a b"], targets, ["a", "q"]);

        Assert.Equal([("a", "a"), ("q", "a b")], model.Coefficients.Select(c => (c.Equation, c.Term)));
        Assert.Equal(-3, model.Coefficient("q", "a b"), 1e-12);
        Close.Models(model, SindyModel.FromJson(model.ToJson()), 0);
        Assert.Throws<InvalidInputException>(() => Sindy.Solve(theta, ["a", "b", "c"], targets.AsSpan(2), ["p", "q"]));
        Assert.Throws<InvalidOptionException>(
            () => Sindy.Solve(theta, ["a", "b", "c"], targets, ["p", "q"], new FitOptions { Smooth = 5 }));
        theta[10] = double.NaN;
        Assert.Equal(3, Assert.Throws<InvalidInputException>(() => Sindy.Solve(theta, ["a", "b", "c"], targets, ["p", "q"])).Row);
    }

    [Fact]
    public void Cancelling_stops_the_pass_at_once_and_the_next_fit_is_whole()
    {
        using var source = new CancellationTokenSource();
        var reports = new Reports(source.Cancel);
        FitOptions options = Lorenz.Options with { Threads = 1 };

        Assert.Throws<OperationCanceledException>(() => Sindy.Fit(Lorenz.Data, options, reports, source.Token));
        Assert.InRange(Assert.Single(reports.Seen).Fraction, 0.001, 0.2);
        Close.ToTruth(Lorenz, Sindy.Fit(Lorenz.Data, options), 0.05);
    }

    [Fact]
    public void Fits_on_many_threads_at_once_do_not_disturb_each_other()
    {
        FitOptions[] options = [.. Enumerable.Range(0, 24).Select(
            i => new FitOptions { Library = Library.Polynomial(2 + (i % 3)), Optimizer = new Sr3 { Threshold = 0.1 * i } })];
        SindyModel[] alone = [.. options.Select(each => new Workspace().Fit(Short.Data, each))];

        Parallel.For(0, 10 * options.Length, i =>
            Close.Models(alone[i % options.Length], Sindy.Fit(Short.Data, options[i % options.Length]), 0));
    }

    [Fact]
    public void A_reused_workspace_allocates_only_the_result()
    {
        var workspace = new Workspace();
        FitOptions options = Lorenz.Options with { Threads = 1 };

        Assert.InRange(Allocation.WhenRepeated(() => workspace.Fit(Lorenz.Data, options)), 60 * sizeof(double), 1200);
    }

    [Fact]
    public void Working_memory_does_not_grow_with_the_rows()
    {
        var data = new Dataset("x", "y", "z");
        for (int run = 0; run < 500; run++)
            data.Add(Lorenz.Runs[run % 20], Lorenz.Step);

        long before = GC.GetAllocatedBytesForCurrentThread();
        new Workspace().Fit(data, Lorenz.Options with { Threads = 1 });
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 1 << 20);
    }

    private sealed class Reports(Action then) : IProgress<FitProgress>
    {
        public List<FitProgress> Seen { get; } = [];

        public void Report(FitProgress value)
        {
            Seen.Add(value);
            then();
        }
    }
}
