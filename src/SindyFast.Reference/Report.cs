using static System.FormattableString;
using static SindyFast.Reference.Vectors;

namespace SindyFast.Reference;

/// <summary>Describes a finished fit.</summary>
internal static class Report
{
    private const double ConstraintTolerance = 1e-10;

    public static FitReport Of(Result result)
    {
        (Problem problem, double[] xi) = (result.Problem, result.Coefficients);
        FitPlan plan = problem.Plan;
        long[] trimmed = [.. Indices(problem.Rows).Where(row => problem.Weights[row] < 0.5).Select(row => (long)row)];
        return new FitReport
        {
            StopReason = result.Converged ? StopReason.Converged : StopReason.MaxIterations,
            Iterations = result.Iterations,
            RowsUsed = problem.Rows - trimmed.Length,
            Backend = Backend.Managed,
            Simd = "scalar",
            RSquared = Indices(problem.Equations)
                .ToDictionary(equation => plan.Shape.Equations[equation], equation => RSquared(problem, xi, equation))
                .AsReadOnly(),
            Objective = [.. result.Objective],
            Warnings = [.. Warnings(result), .. ParameterWarnings(problem, xi)],
            TrimmedRows = trimmed.AsReadOnly(),
            ConstraintViolation = plan.Settings.Constraints.Max(row => (double?)Violation(row, xi)),
        };
    }

    private static double Violation(ConstraintRow row, double[] xi) =>
        Math.Abs(Dot(row.Weights, [.. row.Indices.Select(index => xi[index])]) - row.Value);

    private static bool IsBroken(ConstraintRow row, double[] xi)
    {
        double size = row.Indices.Zip(row.Weights, (index, weight) => Math.Abs(weight * xi[index])).Sum();
        return Violation(row, xi) > ConstraintTolerance * Math.Max(1, size);
    }

    private static double RSquared(Problem problem, double[] xi, int equation)
    {
        double[] side = problem.Samples.LeftSides[equation], v = problem.Weights;
        double mean = Dot(v, side) / v.Sum();
        double unexplained = Length(problem.Residual(xi, equation));
        double spread = Length(side.Select(value => value - mean));

        // A constant left side has no spread to explain: the model either gives that constant or does not.
        double rounding = 1e-12 * Length(side);
        return spread > rounding ? 1 - Math.Pow(unexplained / spread, 2) : unexplained <= rounding ? 1 : 0;

        double Length(IEnumerable<double> column) =>
            Norm([.. column.Zip(v, (value, weight) => Math.Sqrt(weight) * value)]);
    }

    private static IEnumerable<FitWarning> Warnings(Result result)
    {
        (Problem problem, double[] xi) = (result.Problem, result.Coefficients);
        FitPlan plan = problem.Plan;
        if (!result.Converged)
        {
            yield return new(WarningKind.NotConverged, Invariant(
                $"The fit had not converged by iteration {plan.Options.Optimizer.MaxIterations}. Allow more, or loosen the tolerance."));
        }

        if (problem.Rows < problem.Terms)
        {
            yield return new(WarningKind.TooFewRows, Invariant(
                $"There are {problem.Rows} rows for {problem.Terms} terms, so many models fit equally well. Add data or use fewer terms."));
        }

        string[] dependent = [.. plan.Shape.Terms.Names.Where((_, term) => !problem.Reduced.Usable[term])];
        if (dependent.Length > 0)
        {
            yield return new(WarningKind.DependentTerms,
                $"On this data, these terms are combinations of earlier ones, and were left out: {Names.List(dependent)}. Look for a constant or repeated column.");
        }

        int[] empty = [.. Indices(problem.Equations).Where(equation => Part(xi, equation).All(value => value == 0))];
        if (empty.Length > 0)
        {
            // LASSO's threshold bounds the pull of a term at Ξ = 0, and the others bound its coefficient.
            double[] sizes = plan.Options.Optimizer is Lasso
                ? [.. problem.Reduced.Downhill(new double[xi.Length]).Select(pull => pull / problem.Weights.Sum())]
                : LeastSquares.Solve(problem, problem.Reduced.Usable);
            foreach (int equation in empty)
            {
                double largest = Part(sizes, equation).Max(Math.Abs);
                string remedy = largest > 0
                    ? Invariant($"A threshold below {largest:G3} would keep one.")
                    : "No threshold would keep one.";
                yield return new(WarningKind.EmptyEquation,
                    $"The equation for '{plan.Shape.Equations[equation]}' has no terms. {remedy}");
            }
        }

        if (plan.Settings.Constraints.FirstOrDefault(row => IsBroken(row, xi)) is { } broken)
        {
            yield return new(WarningKind.ConstraintViolated, Invariant(
                $"Thresholding broke the constraint \"{broken.Text}\" by {Violation(broken, xi):G3}. A refit restores it."));
        }

        double[] Part(double[] stacked, int equation) =>
            stacked[(equation * problem.Terms)..((equation + 1) * problem.Terms)];
    }

    private static IEnumerable<FitWarning> ParameterWarnings(Problem problem, double[] xi)
    {
        foreach ((int a, Parameter parameter) in problem.Plan.Shape.Terms.Parameters.Index())
        {
            double value = problem.Alpha[a];
            if (!xi.Where((_, index) => problem.Walks[index % problem.Terms].Parameters.Contains(a)).Any(c => c != 0))
            {
                yield return new(WarningKind.Parameter,
                    $"No term that holds '{parameter.Name}' was kept, so its value means nothing. Try another start.");
            }
            else if (parameter.Lower < parameter.Upper && (value == parameter.Lower || value == parameter.Upper))
            {
                yield return new(WarningKind.Parameter, Invariant(
                    $"'{parameter.Name}' ended on its bound, {value}. Widen the bounds if it may lie beyond."));
            }
        }
    }
}
