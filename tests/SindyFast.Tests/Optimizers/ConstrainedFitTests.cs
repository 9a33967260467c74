namespace SindyFast.Tests;

public class ConstrainedFitTests
{
    private static readonly Experiment Duffing = Systems.Duffing(0.01);
    private static readonly Experiment Lorenz = Systems.Lorenz(runs: 5);

    private static SindyModel Fit(Experiment run, FitOptions options, params IEnumerable<string> constraints) =>
        Sindy.Fit(run.Data, options with { Constraints = [.. constraints.Select(Constraint.Parse)] });

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Duffings_constraints_hold_at_high_noise_with_one_repeated_and_one_below_the_threshold(bool stlsq)
    {
        for (int seed = 0; seed < 20; seed++)
        {
            Experiment run = Systems.Duffing(0.3, seed);
            FitOptions options = stlsq ? run.Options with { Optimizer = new Stlsq() } : run.Options;
            SindyModel model = Fit(run, options, [.. Systems.DuffingConstraints, Systems.DuffingConstraints[1], "px'[y] = 0.02"]);
            double X(string term) => model.Coefficient("px", term);
            double Y(string term) => model.Coefficient("py", term);

            double[] gaps =
            [
                X("y") - 0.02, Y("x") - 0.02, X("x y") - (2 * Y("x^2")), (2 * X("y^2")) - Y("x y"),
                X("x^2 y") - (3 * Y("x^3")), X("x y^2") - Y("x^2 y"), (3 * X("y^3")) - Y("x y^2"),
                model.Fit.ConstraintViolation.Value,
            ];
            Assert.All(gaps, gap => Assert.Equal(0, gap, 1e-10));
            Assert.InRange(X("x y^2"), -1.2, -0.5);
        }
    }

    [Fact]
    public void The_gradient_gives_Duffings_six_terms() =>
        Close.ToTruth(Duffing, Sindy.Fit(Duffing.Data, Duffing.Options with { Constraints = [Constraint.Gradient] }), 0.02);

    [Theory]
    [InlineData(Refit.Stable)]
    [InlineData(Refit.Once)]
    [InlineData(Refit.None)]
    public void Pins_on_columns_of_wildly_different_scales_both_hold(Refit refit)
    {
        var options = new FitOptions
        {
            Library = Library.Polynomial(5),
            Refit = refit,
            Optimizer = new Sr3 { Threshold = refit == Refit.None ? 0 : 0.1 }
        };
        SindyModel model = Fit(Lorenz, options, "x'[1] = 0.5", "x'[z^5] = 1e-9");

        Assert.Equal((0.5, 1e-9), (model.Coefficient("x", "1"), model.Coefficient("x", "z^5")));
        Assert.Equal(10, model.Coefficient("x", "y"), 0.5);
    }

    [Fact]
    public void A_small_sum_keeps_one_term_to_carry_it()
    {
        SindyModel model = Fit(Duffing, Duffing.Options, "px'[y] + py'[x] = 0.05");
        Assert.Equal([0, 0.05], new[] { model.Coefficient("px", "y"), model.Coefficient("py", "x") }.Order());
    }

    [Theory]
    [InlineData(Refit.Stable)]
    [InlineData(Refit.Once)]
    public void A_term_above_the_threshold_is_not_lost_with_the_small_one_that_it_is_tied_to(Refit refit)
    {
        var random = new Random(0);
        double[] theta = [.. Enumerable.Range(0, 3 * 300).Select(_ => random.Gaussian())];
        double[] y = [.. theta.Chunk(3).Select(row => (0.24 * row[0]) + (0.08 * row[1]) + row[2])];
        SindyModel model = Sindy.Solve(
            theta, ["a", "b", "c"], y, ["y"], new() { Constraints = [Constraint.Parse("y[a] = 3*y[b]")], Refit = refit });

        Assert.Equal(0.24, model.Coefficient("y", "a"), 1e-12);
        Assert.Equal(0.08, model.Coefficient("y", "b"), 1e-12);
    }

    [Fact]
    public void An_excluded_term_is_the_same_as_one_that_is_priced_out()
    {
        var stlsq = new Stlsq { Threshold = 0 };
        SindyModel excluded = Sindy.Fit(Lorenz.Data, new() { Optimizer = stlsq, Constraints = [Constraint.Exclude("y", "x z")] });

        Assert.Equal(0, excluded.Coefficient("y", "x z"));
        Close.Models(Sindy.Fit(Lorenz.Data,
            new() { Optimizer = stlsq with { ThresholdRules = [new(1e9) { Equation = "y", Term = "x z" }] } }), excluded);
    }

    [Fact]
    public void Without_a_refit_a_broken_constraint_is_reported()
    {
        SindyModel model = Fit(Duffing, Duffing.Options with { Refit = Refit.None }, "px'[y] = 0.02");

        Assert.Equal(0.02, model.Fit.ConstraintViolation.Value, 1e-15);
        Assert.Contains("px'[y] = 0.02", Close.Warning(model, WarningKind.ConstraintViolated), StringComparison.Ordinal);
    }

    [Fact]
    public void Contradictory_constraints_are_named_and_innocent_ones_are_not()
    {
        string[] guilty = ["px'[y] = py'[x]", "px'[y] = 1", "3*py'[x] = 3.0001"];
        string message = Assert.Throws<InvalidInputException>(
            () => Fit(Duffing, Duffing.Options, ["px'[x] = 1", .. guilty])).Message;

        Assert.All(guilty, text => Assert.Contains(text, message, StringComparison.Ordinal));
        Assert.DoesNotContain("px'[x] = 1", message, StringComparison.Ordinal);
    }

    [Fact]
    public void Constraints_that_agree_but_for_rounding_are_accepted()
    {
        SindyModel model = Fit(Duffing, Duffing.Options, "px'[y] = 0.1", "py'[x] = 0.2", "px'[y] + py'[x] = 0.3");
        Assert.Equal(0.2, model.Coefficient("py", "x"), 1e-15);
    }
}
