namespace SindyFast.Tests;

/// <summary>
/// Holds the fast engine to the reference. A failure names its seed, and <see cref="RandomFit"/> rebuilds the case.
/// </summary>
public class RandomFitTests
{
    private const int Seeds = 180;
    private const double Tolerance = 1e-7;

    [Theory]
    [InlineData(false, false)]
    [InlineData(true, false)]
    [InlineData(false, true)]
    [InlineData(true, true)]
    public void Both_engines_find_the_same_model_and_report(bool constrained, bool trimmed) =>
        Assert.All(Enumerable.Range(0, trimmed ? Seeds / 3 : Seeds), seed =>
    {
        var fit = new RandomFit(seed, constrained, trimmed);
        SindyModel reference = Engine.Reference.Fit(fit.Data, fit.Options), fast = Engine.Fast.Fit(
            fit.Data, fit.Options);
        Engines.AssertSameModel(reference.Coefficients, fast, Tolerance);

        (FitReport expected, FitReport actual) = (reference.Fit, fast.Fit);
        Assert.Equal((expected.StopReason, expected.RowsUsed), (actual.StopReason, actual.RowsUsed));
        Assert.Equal(expected.TrimmedRows, actual.TrimmedRows);
        Assert.Equal(Kinds(expected), Kinds(actual));
        Assert.Equal(expected.ConstraintViolation ?? -1, actual.ConstraintViolation ?? -1, Tolerance);
        Assert.All(expected.RSquared, share => AssertNear(share.Value, actual.RSquared[share.Key]));

        // The engines reach LASSO's minimum by different steps.
        AssertNear(expected.Objective[^1], actual.Objective[^1]);
        if (fit.Options.Optimizer is not Lasso)
        {
            Assert.Equal((expected.Iterations, expected.Iterations), (actual.Iterations, actual.Objective.Count));
            Assert.All(expected.Objective, (value, iteration) => AssertNear(value, actual.Objective[iteration]));
        }
    });

    [Theory]
    [InlineData(Engine.Fast)]
    [InlineData(Engine.Reference)]
    public void A_refitted_model_meets_its_constraints(Engine engine) => Assert.All(Enumerable.Range(Seeds, Seeds), seed =>
    {
        var fit = new RandomFit(seed, constrained: true);
        SindyModel model = engine.Fit(fit.Data, fit.Options with { Refit = seed % 2 == 0 ? Refit.Once : Refit.Stable });
        foreach (ConstraintRow row in fit.Options.Constraints.SelectMany(constraint => constraint.Resolve(fit.Shape)))
            Assert.Equal(
                row.Value, row.Indices.Zip(row.Weights, (index, weight) => weight * model.Matrix[index]).Sum(), 1e-10);
    });

    // Whether few digits are safe is a matter of each engine's own arithmetic.
    private static WarningKind[] Kinds(FitReport fit) =>
        [.. fit.Warnings.Select(warning => warning.Kind).Except([WarningKind.LowAccuracy]).Order()];

    private static void AssertNear(double expected, double actual) =>
        Assert.Equal(expected, actual, Tolerance * Math.Max(1, Math.Abs(expected)));
}
