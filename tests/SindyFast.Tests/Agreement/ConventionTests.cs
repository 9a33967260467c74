using System.Globalization;
using System.Text.RegularExpressions;

namespace SindyFast.Tests;

/// <summary>What both engines do with awkward data.</summary>
public class ConventionTests
{
    public static TheoryData<Engine> Both => new(Enum.GetValues<Engine>());

    [Theory]
    [MemberData(nameof(Both))]
    public void A_repeated_constant_or_zero_column_is_left_out_by_name(Engine engine)
    {
        Dataset data = Table(["a", "twice", "five", "zero", "y"], 50, i =>
            [Math.Sin(i), 2 * Math.Sin(i), 5, 0, 1 + (3 * Math.Sin(i))]);
        foreach (Optimizer optimizer in (Optimizer[])[new Sr3(), new Stlsq(), new Lasso()])
        {
            SindyModel model = engine.Fit(data, Regression(1) with { Optimizer = optimizer });
            Engines.AssertSameModel([new("y", "1", 1), new("y", "a", 3)], model, 1e-12);
            FitWarning warning = Assert.Single(model.Fit.Warnings);
            Assert.Equal(WarningKind.DependentTerms, warning.Kind);
            Assert.Contains("'twice', 'five', 'zero'", warning.Message);
        }
    }

    [Theory]
    [InlineData(Engine.Fast, 1e-9, false)]
    [InlineData(Engine.Fast, 1e-13, true)]
    [InlineData(Engine.Reference, 1e-9, false)]
    [InlineData(Engine.Reference, 1e-13, true)]
    public void A_term_is_dependent_only_within_rounding_of_the_others(Engine engine, double gap, bool dependent)
    {
        Dataset data = Table(["a", "b", "y"], 50, i =>
            [Math.Sin(i), 1e6 * (Math.Sin(i) + (gap * Math.Cos(3 * i))), Math.Sin(i)]);
        Assert.Equal(dependent, engine.Fit(data, Regression(1)).Fit.Warnings.Any(
            warning => warning.Kind == WarningKind.DependentTerms));
    }

    [Theory]
    [MemberData(nameof(Both))]
    public void With_fewer_rows_than_terms_the_first_terms_interpolate(Engine engine)
    {
        SindyModel model = engine.Fit(Table(["x", "y"], 3, i => [i, 2 - i + (4 * i * i)]), Regression(6));
        Engines.AssertSameModel([new("y", "1", 2), new("y", "x", -1), new("y", "x^2", 4)], model, 1e-12);
        Assert.Contains(model.Fit.Warnings, warning => warning.Kind == WarningKind.TooFewRows);
    }

    [Theory]
    [MemberData(nameof(Both))]
    public void An_empty_equation_is_told_what_threshold_would_keep_a_term(Engine engine)
    {
        Dataset data = Table(["x", "y"], 50, i => [Math.Sin(i), 0.0375 * Math.Sin(i)]);
        SindyModel model = engine.Fit(data, Regression(2));
        Assert.Empty(model.Coefficients);
        FitWarning warning = Assert.Single(model.Fit.Warnings);
        Assert.Equal(WarningKind.EmptyEquation, warning.Kind);
        Match offered = Regex.Match(warning.Message, @"0\.\d+");
        double threshold = 0.99 * double.Parse(offered.Value, CultureInfo.InvariantCulture);
        Assert.InRange(threshold, 0.01, 0.0375);
        Assert.NotEmpty(engine.Fit(data, Regression(2) with { Optimizer = new Sr3 { Threshold = threshold } }).Coefficients);
    }

    [Theory]
    [MemberData(nameof(Both))]
    public void A_state_that_never_moves_has_an_empty_equation_and_a_finite_report(Engine engine)
    {
        SindyModel model = engine.Fit(Table(["x", "still"], 50, i => [i, 0.3]));
        Engines.AssertSameModel([new("x", "1", 1)], model, 1e-12);
        Assert.Equal([1, 1], model.Fit.RSquared.Values);
    }

    [Theory]
    [InlineData(Engine.Fast, 1e-60)]
    [InlineData(Engine.Fast, 1e60)]
    [InlineData(Engine.Reference, 1e-60)]
    [InlineData(Engine.Reference, 1e60)]
    public void Least_squares_does_not_care_about_units(Engine engine, double unit)
    {
        Dataset data = Table(["x", "y"], 50, i =>
            [unit * Math.Sin(i), 1 + (2 * Math.Sin(i)) + (3 * Math.Sin(i) * Math.Sin(i))]);
        SindyModel model = engine.Fit(data, Regression(2) with { Optimizer = new Stlsq { Threshold = 0 } });
        KernelData.AssertNear(
            [1, 2, 3], [.. model.Coefficients.Select((found, power) => found.Value * Math.Pow(unit, power))], 1e-11);
    }

    [Theory]
    [MemberData(nameof(Both))]
    public void Bad_data_is_refused_with_its_cause_and_row(Engine engine)
    {
        Dataset gap = Table(["x", "y"], 50, i => [i - 3, i == 17 ? double.NaN : Math.Sin(i)]);
        AssertRefused("'y' is NaN at sample 18 of trajectory 1", 17, gap, null);
        AssertRefused("'1/x'", 3, gap, new FitOptions { Targets = ["x"], Library = Library.Expression("1/x") });
        AssertRefused("Too few samples", null, Table(["x"], 2, i => [i]), null);
        AssertRefused("empty", null, new Dataset("x"), null);
        AssertRefused("too few rows", null, Table(["x"], 5, i => [i]), new FitOptions { Trim = new Trim(0.5) });
        Assert.Equal(
            1, engine.Fit(gap, new FitOptions { Targets = ["x"], Features = ["x"] }).Coefficient("x", "1"), 1e-12);

        void AssertRefused(string cause, long? row, Dataset data, FitOptions options)
        {
            InvalidInputException error = Assert.Throws<InvalidInputException>(() => engine.Fit(data, options));
            Assert.Contains(cause, error.Message);
            Assert.Equal(row, error.Row);
        }
    }

    [Theory]
    [MemberData(nameof(Both))]
    public void Time_in_a_term_is_refused_where_rows_have_none(Engine engine)
    {
        var data = new Dataset("x", "y");
        data.Add(new Random(1).Reals(40));
        Assert.Contains("time", Assert.Throws<InvalidInputException>(() =>
            engine.Fit(data, Regression(1) with { Library = Library.Expression("sin(t)") })).Message);
    }

    [Theory]
    [MemberData(nameof(Both))]
    public void Robust_trimming_leaves_out_just_the_outliers_of_an_exact_law(Engine engine)
    {
        Dataset data = Table(["x", "y"], 100, i => [Math.Sin(i), (2 * Math.Sin(i)) + (i % 25 == 7 ? 50 : 1)]);
        SindyModel model = engine.Fit(data, Regression(2) with { Trim = new Trim(0.2) });
        Engines.AssertSameModel([new("y", "1", 1), new("y", "x", 2)], model, 1e-12);
        Assert.Equal([7, 32, 57, 82], model.Fit.TrimmedRows);
        Assert.Equal(96, model.Fit.RowsUsed);
    }

    private static FitOptions Regression(int degree) => new() { Response = "y", Library = Library.Polynomial(degree) };

    private static Dataset Table(string[] names, int rows, Func<int, double[]> row)
    {
        var data = new Dataset(names);
        data.Add(Enumerable.Range(0, rows).SelectMany(row).ToArray(), step: 1);
        return data;
    }
}
