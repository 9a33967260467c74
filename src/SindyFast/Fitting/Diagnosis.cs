using System.Globalization;
using System.Numerics.Tensors;
using static System.FormattableString;

namespace SindyFast;

/// <summary>Finds what a user should know about a finished solve.</summary>
internal static class Diagnosis
{
    // With the rows at hand a QR has done what can be done, so only a real loss is worth a warning.
    private const double DigitsWithRows = 4;
    private const double ViolationAllowed = 1e-10;
    private const int MostHalvings = 40;

    /// <summary>The warnings. This may solve again, so take the solver's results first.</summary>
    public static List<FitWarning>? Examine(
        ModelShape shape, SolveSettings settings, SparseSolver solver, double[] coefficients)
    {
        List<FitWarning>? warnings = null;
        Reduction reduction = solver.Reduction;
        if (solver.Outcome.Reason == StopReason.MaxIterations)
            Warn(WarningKind.NotConverged, Invariant(
                $"The fit had not converged by iteration {solver.Outcome.Iterations}. Allow more, or loosen the tolerance."));
        if (reduction.Moments.Rows < shape.Terms.Count)
            Warn(WarningKind.TooFewRows, Invariant(
                $"There are fewer rows ({reduction.Moments.Rows}) than terms ({shape.Terms.Count}), so many models fit exactly. Add data, or use fewer terms."));
        if (reduction.Usable.Length < shape.Terms.Count)
            Warn(WarningKind.DependentTerms, Dependence(shape, reduction));
        if (solver.Digits < (reduction.HasRows ? DigitsWithRows : DigitEstimate.Wanted))
            Warn(WarningKind.LowAccuracy, Inaccuracy(solver.Digits, reduction.HasRows));

        if (settings.Constraints.Length > 0 && Echelon.WorstViolation(settings.Constraints, coefficients) is var (size, text)
            && size > ViolationAllowed * Math.Max(1, Math.Abs(TensorPrimitives.MaxMagnitude<double>(coefficients))))
        {
            Warn(WarningKind.ConstraintViolated, Invariant(
                $"Thresholding broke the constraint {text} by {size:G3}. A refit restores the constraints."));
        }

        for (int equation = 0, terms = shape.Terms.Count; equation < shape.Equations.Count; equation++)
        {
            if (!coefficients.AsSpan(equation * terms, terms).ContainsAnyExcept(0.0))
            {
                Warn(WarningKind.EmptyEquation, Emptiness(shape, settings, solver, coefficients));
                break;
            }
        }

        return warnings;

        void Warn(WarningKind kind, string message) => (warnings ??= []).Add(new FitWarning(kind, message));
    }

    public static void RequireFinite(ReadOnlySpan<double> coefficients)
    {
        if (!TensorPrimitives.IsFiniteAll(coefficients))
            throw new FitFailedException("The coefficients overflow. Scale the variables to more similar sizes.");
    }

    private static string Dependence(ModelShape shape, Reduction reduction)
    {
        int[] usable = [.. reduction.Usable];
        string[] dependent = [.. Enumerable.Range(0, shape.Terms.Count).Except(usable).Select(term => shape.Terms.Names[term])];
        return "These terms are dependent: on this data each is zero or a combination of earlier terms, so it was left out: "
            + $"{Names.List(dependent)}. "
            + (reduction.Moments.Rows < shape.Terms.Count
                ? "More rows would tell them apart."
                : "Look for a constant or repeated column, or a quantity that is conserved.");
    }

    private static string Inaccuracy(double digits, bool hasRows) =>
        Invariant($"The terms are nearly dependent, so expect about {Math.Floor(digits)} correct digits in the worst coefficient. ")
        + (hasRows
            ? "Centre the variables, or use fewer terms."
            : "A summary cannot give more; a fit of the samples themselves can.");

    private static string Emptiness(ModelShape shape, SolveSettings settings, SparseSolver solver, double[] coefficients)
    {
        int terms = shape.Terms.Count;
        int[] empty = [.. Enumerable.Range(0, shape.Equations.Count)
            .Where(e => !coefficients.AsSpan(e * terms, terms).ContainsAnyExcept(0.0))];
        string names = Names.List([.. empty.Select(equation => shape.Equations[equation])]);
        string what = empty.Length == shape.Equations.Count
            ? "The model is empty: no term was kept."
            : $"No term was kept for {names}.";
        if (empty.All(equation => solver.Reduction.Problem.TargetNorm(equation) == 0))
            return $"{what} The left side is zero on every row, so no threshold would keep one.";
        return KeepingThreshold(settings, solver, empty) is double threshold
            ? Invariant($"{what} A threshold of {threshold} would keep a term.")
            : $"{what} A lower threshold would keep none either.";
    }

    // The largest coefficient is only a first guess, since the optimizers move it. So each guess is tried.
    private static double? KeepingThreshold(SolveSettings settings, SparseSolver solver, int[] empty)
    {
        Reduction reduction = solver.Reduction;
        int terms = reduction.Layout.Terms;
        double largest = empty.Max(equation => settings.Optimizer is Lasso
            ? Math.Abs(TensorPrimitives.MaxMagnitude<double>(reduction.Moments.Cross(equation))) / reduction.Moments.Weight
            : Math.Abs(TensorPrimitives.MaxMagnitude(reduction.LeastSquares.Slice(equation * terms, terms))));
        double guess = 0.95 * Math.Min(largest, settings.Thresholds.Max());
        double[] thresholds = new double[settings.Thresholds.Length];
        for (int halving = 0; halving < MostHalvings && guess > 0; halving++, guess /= 2)
        {
            double rounded = double.Parse(guess.ToString("G2", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);
            Array.Fill(thresholds, rounded);
            solver.SolveRoughly(settings with { Thresholds = thresholds });
            if (empty.Any(equation => solver.Coefficients.Slice(equation * terms, terms).ContainsAnyExcept(0.0)))
                return rounded;
        }

        return null;
    }
}
