using static System.FormattableString;

namespace SindyFast.Reference;

/// <summary>
/// Single fits by the algorithms of Champion et al. (2020), as plain loops over whole matrices. It shares the engine's
/// options and models but none of its arithmetic, so agreement between the two is evidence that both are right.
/// </summary>
public static class ReferenceSindy
{
    /// <summary>Fits a model on one thread, with no SIMD and no native code.</summary>
    /// <remarks>
    /// Parameters inside terms take the paper's Newton step from their given start, with no restarts. That needs a closer
    /// start and more iterations than the engine does.
    /// </remarks>
    /// <param name="data">The measurements.</param>
    /// <param name="options">The settings, or null for the defaults.</param>
    /// <param name="progress">Told when each stage starts and ends.</param>
    /// <param name="cancellationToken">Stops the fit.</param>
    /// <exception cref="InvalidInputException">The data, a name or the constraints cannot be used.</exception>
    /// <exception cref="InvalidOptionException">The options conflict, or name a native back end.</exception>
    /// <exception cref="LimitExceededException">The matrices would not fit in memory.</exception>
    /// <exception cref="FitFailedException">The arithmetic overflowed.</exception>
    public static SindyModel Fit(
        Dataset data, FitOptions? options = null, IProgress<FitProgress>? progress = null,
        CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(data);
        options ??= new FitOptions();
        var plan = new FitPlan(data.Variables, options);
        Check(data, plan);

        Problem problem = Stage("Building the terms", () => Problem.Start(data, plan, cancellationToken));
        Result result = Stage("Fitting", () =>
            options.Trim is { Method: TrimMethod.Robust } trim
                ? RobustRows.Fit(problem, trim.Fraction, Solve)
                : Solve(problem));
        if (!result.Coefficients.All(double.IsFinite))
            throw new FitFailedException(
                "The coefficients overflowed. Rescale the data so that its values are nearer to 1.");
        return new SindyModel(plan.Shape, result.Coefficients, result.Problem.Alpha, data.Units, Report.Of(result));

        T Stage<T>(string name, Func<T> work)
        {
            progress?.Report(new FitProgress(name, 0));
            T done = work();
            progress?.Report(new FitProgress(name, 1));
            return done;
        }
    }

    // The optimizer, then its refit.
    private static Result Solve(Problem problem)
    {
        FitOptions options = problem.Plan.Options;

        // SR3 steps the parameters inside its own loop. The others need them in place first.
        if (problem.Alpha.Length > 0 && options.Optimizer is not Sr3)
            problem = NewtonStep.Descend(problem, at => LeastSquares.Solve(at, at.Reduced.Usable)).Problem;

        Result result = options.Optimizer switch
        {
            Sr3 sr3 => PlainSr3.Run(problem, sr3),
            Stlsq stlsq => Thresholding.Stlsq(problem, stlsq),
            _ => PlainLasso.Run(problem, (Lasso)options.Optimizer),
        };
        if (options.Refit == Refit.None)
            return result;

        // A soft threshold is no bound on the size of a coefficient, so after one the stable refit drops nothing.
        bool stable = options.Refit == Refit.Stable
            && options.Optimizer is Stlsq or Sr3 { Regularizer: Regularizer.L0 };
        (problem, double[] refitted, bool settled) =
            NewtonStep.Descend(result.Problem, at => Thresholding.Refit(at, result.Coefficients, stable));
        return result with { Problem = problem, Coefficients = refitted, Converged = result.Converged && settled };
    }

    private static void Check(Dataset data, FitPlan plan)
    {
        (FitOptions options, TermSet terms, Sampling sampling) =
            (plan.Options, plan.Shape.Terms, plan.Problem.Sampling);
        if (options.Backend is not (Backend.Auto or Backend.Managed))
        {
            throw new InvalidOptionException(
                $"The reference engine has no native code, so it cannot use {options.Backend}. Leave the back end out, or use the fast engine.");
        }

        // Any further setting of the sampling makes rows in a way that the paper does not.
        if (sampling != new Sampling(sampling.Targets, sampling.Differentiate, sampling.Window))
        {
            throw new InvalidOptionException(
                "The reference engine covers the paper's methods alone: first-order equations by differences, and plain regression. Use the fast engine.");
        }

        sampling.Check(data);
        RequireMemory(data, plan);
        if (new Elimination(plan.Settings.Constraints, [.. plan.Settings.Thresholds.Select(_ => true)]).Conflict is { } conflict)
            throw new InvalidInputException(
                $"These constraints contradict each other: {string.Join("; ", conflict)}. Correct or remove one.");
        data.RequireFinite(Vectors.Indices(data.Variables.All.Count).Where(terms.Reads).Concat(sampling.Targets));

        foreach (Trajectory trajectory in data.Trajectories)
        {
            if (terms.UsesTime && trajectory.Clock.IsNone)
                throw new InvalidInputException(
                    "A term reads the time t, but the rows have no times. Add them with a step or with times.");
        }

        if (options.Trim is { } trim && Math.Round((1 - trim.Fraction) * data.Rows, 9) < terms.Count + 1)
        {
            throw new InvalidInputException(Invariant(
                $"Trimming {trim.Fraction} of {data.Rows} rows leaves too few rows for {terms.Count} terms. Trim less, add data or use fewer terms."));
        }
    }

    private static void RequireMemory(Dataset data, FitPlan plan)
    {
        // Θ and its reflectors, the samples, a few working columns, each equation's factors, and the constraints' matrices.
        const int workingColumns = 8;
        double terms = plan.Shape.Terms.Count, equations = plan.Shape.Equations.Count;
        double order = plan.Settings.Constraints.Length > 0 ? (double)plan.Shape.Size + plan.Settings.Constraints.Length : 0;
        double columns = (2 * (terms + equations + data.Variables.All.Count)) + workingColumns;
        double bytes = sizeof(double) * ((data.Rows * columns) + (2 * equations * terms * terms) + (2 * order * order));
        if (!Limits.Fits(bytes) || data.Rows > Array.MaxLength)
        {
            throw Limits.OutOfMemory(
                Invariant($"The reference engine stores whole matrices, and a fit of {data.Rows:N0} rows in {terms:N0} terms"),
                bytes, "Use the fast engine.");
        }
    }
}
