namespace SindyFast.Tests;

/// <summary>Both engines on the paper's systems, whose terms differ in size by many orders.</summary>
public class ExperimentAgreementTests
{
    private static readonly Experiment Duffing = Systems.Duffing(noise: 0.1, runs: 4), Lorenz = Systems.Lorenz(runs: 3);

    [Theory]
    [InlineData("px'[y] = py'[x]")]
    [InlineData("px'[y] = 0.02")]
    [InlineData("px'[y] + py'[x] = 0.05")]
    [InlineData("px'[x y] = 0.24", "py'[y] = 0")]
    public void Constraints_beside_the_gradients_give_one_model(params string[] more) =>
        AssertAgree(
            Duffing, Duffing.Options with { Constraints = [Constraint.Gradient, .. more.Select(Constraint.Parse)] });

    [Theory]
    [InlineData("x'[1] = 0.5", "x'[z^5] = 1e-9")]
    [InlineData("x'[1] + x'[z^5] = 0.5", "x'[1] - x'[z^5] = 0.5")]
    [InlineData("x'[x] = -x'[y]", "1e12*y'[x z] = -1e12*z'[x y]", "1e-12*y'[y] = -1e-12")]
    public void Constraints_of_very_different_scales_give_one_model(params string[] texts) =>
        AssertAgree(Lorenz,
            new FitOptions { Library = Library.Polynomial(5), Constraints = [.. texts.Select(Constraint.Parse)] });

    [Theory]
    [InlineData(Engine.Fast)]
    [InlineData(Engine.Reference)]
    public void Only_the_constraints_that_contradict_are_named(Engine engine)
    {
        string[] texts = ["px'[y] = py'[x]", "px'[x] = 1", "px'[y] = 0.5", "py'[x] = 0.25"];
        FitOptions options = Duffing.Options with { Constraints = [.. texts.Select(Constraint.Parse)] };
        string message = Assert.Throws<InvalidInputException>(() => engine.Fit(Duffing.Data, options)).Message;
        Assert.Equal([true, false, true, true], texts.Select(text => message.Contains(text, StringComparison.Ordinal)));
    }

    // The engines choose their rows by recipes that need not match, so the coefficients are compared loosely.
    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Robust_trimming_gives_the_same_terms(bool rossler)
    {
        Experiment system = rossler
            ? Systems.RosslerWithOutliers(seed: 1, size: 25)
            : Systems.LorenzWithOutliers(seed: 1);
        FitOptions options = system.Options with { Trim = new Trim(system.TrimFraction) };
        Engines.AssertSameModel(
            Engine.Reference.Fit(system.Data, options).Coefficients, Engine.Fast.Fit(system.Data, options), 0.01);
    }

    [Theory]
    [InlineData(false, double.PositiveInfinity)]
    [InlineData(true, double.PositiveInfinity)]
    [InlineData(false, 0.79)]
    public void Parameters_settle_on_the_same_minimum(bool stlsq, double largestRate)
    {
        Experiment forced = Systems.ForcedLorenz();
        FitOptions options = forced.Options with
        {
            Library = Library.Polynomial(2) + Library.Expression(
                Systems.Forcing, new("a", 0.7) { Upper = largestRate }, new("b", 2.5)),
            Optimizer = stlsq ? new Stlsq() : forced.Options.Optimizer,
        };
        SindyModel reference = Engine.Reference.Fit(forced.Data, options), fast = Engine.Fast.Fit(forced.Data, options);
        Engines.AssertSameModel(reference.Coefficients, fast, 1e-5);
        Assert.All(reference.Parameters, parameter =>
            Assert.Equal(parameter.Value, fast.Parameters[parameter.Key], 1e-5));
        Assert.Equal(
            reference.Fit.Warnings.Select(warning => warning.Kind), fast.Fit.Warnings.Select(warning => warning.Kind));
    }

    private static void AssertAgree(Experiment system, FitOptions options) =>
        Assert.All((Optimizer[])[new Sr3(), new Stlsq()], optimizer =>
    {
        SindyModel reference = Engine.Reference.Fit(system.Data, options with { Optimizer = optimizer });
        SindyModel fast = Engine.Fast.Fit(system.Data, options with { Optimizer = optimizer });
        Engines.AssertSameModel(reference.Coefficients, fast, 1e-8);
        Assert.All([reference, fast], model =>
            Assert.InRange(model.Fit.ConstraintViolation.Value, 0, 1e-10 * LargestWeight(options, model)));
    });

    private static double LargestWeight(FitOptions options, SindyModel model) =>
        options.Constraints.SelectMany(constraint => constraint.Resolve(model.Shape)).SelectMany(row =>
            row.Weights).Max(Math.Abs);
}
