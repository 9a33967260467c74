namespace SindyFast.Tests;

public class Sr3LoopTests
{
    private static readonly Experiment Lorenz = Systems.Lorenz(runs: 3);

    [Fact]
    public void The_loop_factors_once_and_allocates_nothing()
    {
        var sr3 = new Sr3 { Nu = 1e-7, Tolerance = 0, MaxIterations = 200 };
        var plan = new FitPlan(Lorenz.Data.Variables, Lorenz.Options with { Optimizer = sr3 });
        var fitter = new Fitter(plan.Options);
        Moments moments = Sindy.Summarize(Lorenz.Data, plan.Options).Moments;
        var loop = new Sr3Loop(fitter.Reduction);
        double[] sparse = new double[plan.Shape.Size];
        Outcome outcome = default;

        long allocated = Allocation.WhenRepeated(() =>
        {
            fitter.Reduction.Load(moments);
            fitter.Algebra.Reset();
            outcome = loop.Run(sr3, plan.Settings, null, sparse, null);
        });

        Assert.Equal((200, 1, 0), (outcome.Iterations, fitter.Algebra.Factorizations, allocated));
    }

    [Theory]
    [InlineData(Regularizer.L0, false)]
    [InlineData(Regularizer.L1, false)]
    [InlineData(Regularizer.L0, true)]
    [InlineData(Regularizer.L1, true)]
    public void The_objective_never_rises(Regularizer regularizer, bool constrained)
    {
        int falls = 0;
        for (int seed = 0; seed < 12; seed++)
        {
            var random = new Random(seed);
            Experiment duffing = Systems.Duffing(0.1, seed, runs: 2);
            var sr3 = new Sr3
            {
                Regularizer = regularizer,
                Nu = Math.Pow(10, random.Uniform(-5, 0)),
                Threshold = random.Uniform(0.02, 0.8),
                MaxIterations = 100
            };
            IReadOnlyList<double> history = Sindy.Fit(duffing.Data, duffing.Options with
            {
                Optimizer = sr3,
                Constraints = constrained ? [Constraint.Gradient, Constraint.Pin("px", "1", 0.3)] : [],
                RecordObjective = true,
            }).Fit.Objective;

            Assert.All(history.Zip(history.Skip(1)), pair => Assert.InRange(pair.Second, 0, pair.First * (1 + 1e-13)));
            falls += history[^1] < history[0] ? 1 : 0;
        }

        Assert.InRange(falls, 10, 12);
    }

    [Fact]
    public void The_start_is_as_accurate_as_the_result_must_be()
    {
        // On data this small I/ν swamps ΘᵀΘ, so the relaxed solve is easy and the start is all that matters.
        Dataset data = Close.Table(["a", "b", "y"], 200, i =>
        {
            double a = 1e-3 * Math.Sin(i), b = a + (1e-8 * Math.Cos(3 * i));
            return [a, b, (2 * a) + (3 * b)];
        });
        SindyModel model = Sindy.Fit(data, new()
        {
            Response = "y",
            Library = Library.Polynomial(1, constant: false),
            Optimizer = new Sr3 { Threshold = 0 },
            Refit = Refit.None
        });

        Assert.Equal(3, model.Coefficient("y", "b"), 1e-9);
    }

    [Fact]
    public void A_guess_at_the_answer_converges_at_once()
    {
        FitOptions options = Lorenz.Options with { Optimizer = new Sr3 { Nu = 0.01, Tolerance = 1e-7 }, Refit = Refit.None };
        SindyModel cold = Sindy.Fit(Lorenz.Data, options);
        SindyModel warm = Sindy.Fit(
            Lorenz.Data, options with { Optimizer = (Sr3)options.Optimizer with { Guess = cold.Coefficients } });

        Assert.InRange(cold.Fit.Iterations, 4, 1000);
        Assert.Equal(1, warm.Fit.Iterations);
        Close.Models(cold, warm, 1e-7);
    }
}
