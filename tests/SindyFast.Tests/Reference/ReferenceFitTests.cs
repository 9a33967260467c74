using SindyFast.Reference;

namespace SindyFast.Tests;

/// <summary>The reference engine against known systems and closed forms, so that it can stand as a judge.</summary>
public class ReferenceFitTests
{
    private static readonly Experiment Lorenz = Systems.Lorenz(runs: 3);

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void The_papers_lorenz_experiment_gives_its_seven_terms(bool stlsq)
    {
        Experiment lorenz = Systems.Lorenz();
        SindyModel model = ReferenceSindy.Fit(
            lorenz.Data, lorenz.Options with { Optimizer = stlsq ? new Stlsq() : new Sr3() });
        Assert.True(lorenz.HasExactTerms(model), model.ToString());
        Assert.InRange(lorenz.WorstError(model), 0, 0.03);
        Assert.Equal((Backend.Managed, "scalar", 40_000), (model.Fit.Backend, model.Fit.Simd, model.Fit.RowsUsed));
        Assert.Empty(model.Fit.Warnings);
    }

    [Theory]
    [InlineData(Regularizer.L0, false)]
    [InlineData(Regularizer.L1, false)]
    [InlineData(Regularizer.L0, true)]
    public void Sr3_never_raises_its_objective(Regularizer regularizer, bool constrained)
    {
        FitReport fit = ReferenceSindy.Fit(Lorenz.Data, Lorenz.Options with
        {
            Optimizer = new Sr3 { Nu = 1e-3, Threshold = 0.5, Regularizer = regularizer, MaxIterations = 40 },
            Constraints = constrained ? [Constraint.Parse("x'[x] + y'[y] = -12")] : [],
            RecordObjective = true,
        }).Fit;
        Assert.Equal(fit.Iterations, fit.Objective.Count);
        Assert.InRange(fit.Iterations, 3, 40);
        Assert.All(fit.Objective.Zip(fit.Objective.Skip(1)), pair =>
            Assert.InRange(pair.Second, 0, pair.First * (1 + 1e-13)));
    }

    // At the minimum, θⱼ·r/m is α times the sign of a kept term, and at most α in size for any other.
    [Theory]
    [InlineData(1e-3)]
    [InlineData(0.05)]
    [InlineData(0.5)]
    public void Lasso_meets_its_optimality_conditions(double alpha)
    {
        double[] x = [.. Enumerable.Range(0, 200).Select(i => i / 100.0)];
        double[] y = [.. x.Select(value => Math.Sin(4 * value))];
        var data = new Dataset("x", "y");
        data.Add(x.Zip(y, (a, b) => new[] { a, b }).SelectMany(row => row).ToArray());
        SindyModel model = ReferenceSindy.Fit(data, new FitOptions
        {
            Response = "y",
            Library = Library.Polynomial(6),
            Optimizer = new Lasso { Threshold = alpha },
            Refit = Refit.None
        });

        double[] xi = [.. model.Terms.Select(term => model.Coefficient("y", term))];
        double[] residuals = [.. x.Zip(y, (a, b) => b - xi.Select((value, power) => value * Math.Pow(a, power)).Sum())];
        Assert.InRange(model.Coefficients.Count, 1, 6);
        Assert.All(xi, (value, power) =>
        {
            double pull = x.Zip(residuals, (a, r) => Math.Pow(a, power) * r).Average();
            Assert.Equal(value == 0 ? Math.Clamp(pull, -alpha, alpha) : Math.CopySign(alpha, value), pull, 1e-11);
        });
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Robust_trimming_finds_the_terms_among_outliers(bool rossler)
    {
        Experiment system = rossler ? Systems.RosslerWithOutliers() : Systems.LorenzWithOutliers();
        SindyModel model = ReferenceSindy.Fit(
            system.Data, system.Options with { Trim = new Trim(system.TrimFraction) });
        Assert.True(system.HasExactTerms(model), model.ToString());
        Assert.InRange(system.WorstError(model), 0, 0.05);
        Assert.InRange(system.Outliers.Except(model.Fit.TrimmedRows).Count(), 0, system.Outliers.Count / 100);
        Assert.InRange(model.Fit.RowsUsed, (1 - system.TrimFraction) * system.Data.Rows,
            system.Data.Rows - model.Fit.TrimmedRows.Count);
    }

    [Fact]
    public void The_forcing_of_lorenz_is_found_from_the_papers_start()
    {
        Experiment forced = Systems.ForcedLorenz();
        Library library = forced.Options.Library + Library.Expression(Systems.Forcing, new("a", 5), new("b", 10));
        SindyModel model = ReferenceSindy.Fit(forced.Data, forced.Options with { Library = library });
        Assert.True(forced.HasExactTerms(model), model.ToString());
        Assert.Equal(1, model.Parameters["a"] / Systems.ForcingRate, 0.02);
        Assert.Equal(1, model.Parameters["b"] / Systems.ForcingDelay, 0.02);
        Assert.Equal(StopReason.Converged, model.Fit.StopReason);
    }

    // With the coefficient pinned at 1 and y = 0, the misfit is ½f(a)², whose slopes are taken here by differences.
    [Theory]
    [InlineData("sin(a*a)")]
    [InlineData("cos(a + 0.5)")]
    [InlineData("tan(a)")]
    [InlineData("sinh(a) - cosh(a)/4")]
    [InlineData("tanh(a - 0.5)")]
    [InlineData("exp(-a*a) - 0.5")]
    [InlineData("log(a + 0.5)")]
    [InlineData("sqrt(a) - 0.7")]
    [InlineData("abs(0.2 - a)^3 * sign(a)")]
    [InlineData("(1 + a)^a - 1/a")]
    [InlineData("a^1.5 + 0^a")]
    [InlineData("min(a^2, 5) + max(a^3, -a)")]
    public void A_parameter_takes_newtons_step(string term)
    {
        const double start = 0.7, h = 1e-4;
        var data = new Dataset("y");
        data.Add(new double[1]);
        (double before, double at, double after) = (Misfit(start - h), Misfit(start), Misfit(start + h));
        double newton = start - (h / 2 * (after - before) / (after - (2 * at) + before));
        Assert.Equal(newton, Step(new Parameter("a", start)).Parameters["a"], 1e-6);

        double Misfit(double a)
        {
            double[] value = new double[1];
            Step(new Parameter("a", a) { Lower = a, Upper = a }).Predict([0], value);
            return value[0] * value[0] / 2;
        }

        SindyModel Step(Parameter a) => ReferenceSindy.Fit(data, new FitOptions
        {
            Response = "y",
            Library = Library.Expression(term, a),
            Constraints = [Constraint.Pin("y", term, 1)],
            Optimizer = new Sr3 { MaxIterations = 1 },
            Refit = Refit.None,
        });
    }

    [Theory]
    [InlineData(Backend.Mkl)]
    [InlineData(Backend.OpenBlas)]
    public void A_native_back_end_is_refused(Backend backend) => Assert.Contains(
        "no native code", Assert.Throws<InvalidOptionException>(() =>
            ReferenceSindy.Fit(Lorenz.Data, new FitOptions { Backend = backend })).Message);

    [Fact]
    public void A_matrix_past_the_memory_is_refused_before_it_is_built()
    {
        double[] run = new double[1 << 20];
        var data = new Dataset("x");
        for (int copy = 0; copy < 1000; copy++)
            data.Add(run, step: 1);
        Assert.Contains("limit", Assert.Throws<LimitExceededException>(() =>
            ReferenceSindy.Fit(data, new FitOptions { Library = Library.Polynomial(999) })).Message);
    }

    [Fact]
    public void Cancelling_between_stages_stops_the_fit()
    {
        using var source = new CancellationTokenSource();
        Assert.Throws<OperationCanceledException>(() =>
            ReferenceSindy.Fit(Lorenz.Data, null, new CancelAfterStage(source), source.Token));
    }

    private sealed class CancelAfterStage(CancellationTokenSource source) : IProgress<FitProgress>
    {
        public void Report(FitProgress value)
        {
            if (value.Fraction == 1)
                source.Cancel();
        }
    }
}
