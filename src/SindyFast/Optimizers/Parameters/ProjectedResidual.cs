namespace SindyFast;

/// <summary>
/// Variable projection's objective: ‖Ẋ − Θ(α)Ξ‖² with Ξ eliminated, on fixed terms, row weights and constraints.
/// </summary>
internal sealed class ProjectedResidual
{
    private readonly TermRows rows;
    private readonly Reduction reduction;
    private readonly SubsetSolver solver;
    private readonly Moments moments;
    private readonly ProductPlan moving;
    private readonly Scratch<bool> support = new();
    private readonly double[] coefficients;
    private bool[]? kept;
    private ConstraintRow[] constraints = [];
    private Echelon? echelon;

    /// <param name="source">The rows. <see cref="Linearize"/> needs their extra columns.</param>
    /// <param name="algebra">Who factors.</param>
    public ProjectedResidual(TermRows source, Algebra algebra)
    {
        (rows, reduction, solver) = (source, new Reduction(algebra), new SubsetSolver(algebra));
        RowLayout layout = rows.Layout;
        IEnumerable<int> terms = rows.Shape.Terms.Derivatives.Select(derivative => derivative.Term).Distinct();
        moving = ProductPlan.Touching(
            layout, [.. terms.Concat(Enumerable.Range(layout.Terms, layout.Extras)).Select(term => layout.FirstTerm + term)]);
        moments = new Moments(layout);
        coefficients = new double[layout.Size];
    }

    public IReadOnlyList<Parameter> Parameters => rows.Shape.Terms.Parameters;

    /// <summary>A change of the objective that is smaller than this may be rounding error.</summary>
    public double Noise { get; private set; }

    /// <summary>Uses all terms. From now on only the products that hold a parameter are recomputed.</summary>
    public void UseAllTerms(ReadOnlySpan<double> parameters, RowWeights? weights)
    {
        parameters.CopyTo(rows.Parameters);
        (rows.Weights, kept, constraints) = (weights, null, []);
        reduction.Summing.Summarize(rows, 0, rows.Rows, moments);
        Reduction.RequireFinite(moments, rows, 0, rows.Rows);
    }

    /// <summary>Uses some terms only, and a QR of them, so that the objective is good to the last digits.</summary>
    public void UseOnly(bool[] terms, ConstraintRow[] given, RowWeights? weights) =>
        (kept, constraints, rows.Weights) = (terms, given, weights);

    /// <summary>The objective, or infinity where a term is not finite or the constraints cannot be met.</summary>
    public double At(ReadOnlySpan<double> parameters)
    {
        parameters.CopyTo(rows.Parameters);
        try
        {
            if (!TryReduce())
                return double.PositiveInfinity;
            Span<bool> terms = kept is null ? Support.Full(reduction, support) : support.TakeCopy(kept);
            Support.KeepUsable(terms, reduction);
            echelon = Support.Constrain(terms, constraints);
            solver.Solve(reduction.Problem, terms, 0, echelon, coefficients);
        }
        catch (SindyException error) when (error is InvalidInputException or FitFailedException)
        {
            return double.PositiveInfinity;
        }

        ReducedProblem problem = reduction.Problem;
        double objective = problem.ResidualSquares(coefficients), size = 0;
        for (int index = 0; index < coefficients.Length; index++)
            size += Math.Abs(coefficients[index]) * problem.Norms[index % problem.Layout.Terms];
        Noise = 1e-15 * (objective + (size * (problem.IsSquared ? size : Math.Sqrt(objective) + (1e-15 * size))));
        return double.IsFinite(objective) ? objective : double.PositiveInfinity;
    }

    /// <summary>Gauss–Newton's JᵀJ and Jᵀr at the last <see cref="At"/>, with Kaufman's Jacobian.</summary>
    /// <remarks>A column of J is the change of ΘΞ with one parameter, less the part that a change of Ξ can undo.</remarks>
    public void Linearize(Span<double> normal, Span<double> gradient)
    {
        RowLayout layout = rows.Layout;
        int count = gradient.Length, length = layout.Terms + layout.Extras;
        double[][] directions = [.. Enumerable.Range(0, count).Select(Direction)];
        double[] products = new double[length];
        normal.Clear();
        gradient.Clear();
        for (int equation = 0; equation < layout.Equations; equation++)
        {
            Range part = (equation * length)..((equation + 1) * length);
            reduction.Problem.Correlate(coefficients.AsSpan(equation * layout.Terms, layout.Terms), 1, equation, products);
            for (int a = 0; a < count; a++)
                gradient[a] += Products.Dot(directions[a].AsSpan(part), products);
            for (int a = 0; a < count; a++)
            {
                reduction.Problem.Correlate(directions[a].AsSpan(part), 0, equation, products);
                for (int b = 0; b < count; b++)
                    normal[(a * count) + b] += Products.Dot(directions[b].AsSpan(part), products);
            }
        }
    }

    private bool TryReduce()
    {
        if (kept is not null)
            return reduction.TryLoadSharply(rows, kept);
        reduction.Summing.Summarize(rows, 0, rows.Rows, moments, moving);
        if (!moments.IsFinite)
            return false;
        reduction.Load(moments, rows);
        return true;
    }

    // One column of J, as a combination of the terms and their derivatives for each equation.
    private double[] Direction(int parameter)
    {
        RowLayout layout = rows.Layout;
        int terms = layout.Terms, length = terms + layout.Extras;
        (int Term, int Parameter, int Node)[] derivatives = rows.Shape.Terms.Derivatives;
        double[] direction = new double[layout.Equations * length], undone = new double[layout.Size];
        for (int equation = 0; equation < layout.Equations; equation++)
        {
            Span<double> part = direction.AsSpan(equation * length, length);
            for (int k = 0; k < derivatives.Length; k++)
                part[terms + k] = derivatives[k].Parameter == parameter
                    ? coefficients[(equation * terms) + derivatives[k].Term]
                    : 0;
            reduction.Problem.Correlate(part, 0, equation, undone.AsSpan(equation * terms, terms));
        }

        solver.Project(reduction.Problem, support.Span, echelon, undone);
        for (int index = 0; index < undone.Length; index++)
            direction[(index / terms * length) + (index % terms)] = -undone[index];
        return direction;
    }
}
