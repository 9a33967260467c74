using static System.FormattableString;

namespace SindyFast;

/// <summary>
/// Finds the parameters inside terms: descends with all terms, lets the optimizer choose, and descends again on the
/// terms kept, with the row weights and the constraints.
/// </summary>
internal sealed class ParameterSearch
{
    // Each restart is the best of this many points, since an evaluation costs far less than a descent.
    private const int PointsForEachRestart = 48;
    private const int MostRounds = 4;

    // A restart wins only if it lowers the objective by this share, so that ties go to the user's start.
    private const double ClearGain = 1e-3;

    private readonly TermRows rows;
    private readonly SparseSolver solver;
    private readonly ProjectedResidual screen, residual;
    private readonly LevenbergMarquardt descent;

    public ParameterSearch(TermRows rows, SparseSolver solver)
    {
        (this.rows, this.solver) = (rows, solver);
        TermRows sloped = rows.WithSlopes();
        sloped.Bind(rows.Data, solver.Reduction.Algebra.Workers.Cancellation);
        screen = new ProjectedResidual(rows, solver.Reduction.Algebra);
        residual = new ProjectedResidual(sloped, solver.Reduction.Algebra);
        descent = new LevenbergMarquardt(residual, solver.Reduction.Algebra);
    }

    public IProgress<FitProgress>? Progress { get; init; }

    /// <summary>The parameters' present values.</summary>
    public ReadOnlySpan<double> Values => rows.Parameters;

    private IReadOnlyList<Parameter> Parameters => residual.Parameters;

    /// <summary>
    /// Descends with all terms, from the rows' parameters and from other points, and leaves the rows at the best.
    /// </summary>
    public void Explore(int restarts, int seed)
    {
        double[] best = [.. rows.Parameters];
        residual.UseAllTerms(best, rows.Weights);
        double lowest = Descend(best);
        foreach ((int restart, double[] point) in Screen(best, restarts, seed).Index())
        {
            Progress?.Report(new FitProgress("Searching parameters", (restart + 1.0) / (restarts + 1)));
            double objective = Descend(point);
            if (objective + residual.Noise < lowest * (1 - ClearGain))
                (best, lowest) = (point, objective);
        }

        PreferStartingSigns(best, lowest).CopyTo(rows.Parameters, 0);
    }

    /// <summary>
    /// Takes turns with <paramref name="choose"/>, which solves at the rows' parameters and has the last turn.
    /// </summary>
    public void Settle(Action choose, ConstraintRow[] constraints)
    {
        choose();
        double change = 1;
        for (int round = 0; round < MostRounds && change > 1e-7; round++)
        {
            double[] parameters = [.. rows.Parameters];
            residual.UseOnly(
                [.. Support.Of(solver.Coefficients, constraints, solver.Reduction, new Scratch<bool>())], constraints,
                rows.Weights);
            descent.Descend(parameters, tolerance: 1e-12, mostSteps: 200);
            change = LevenbergMarquardt.Change(rows.Parameters, parameters);
            parameters.CopyTo(rows.Parameters, 0);
            if (change > 0)
                choose();
        }
    }

    public IEnumerable<FitWarning> Warnings(double[] coefficients)
    {
        TermSet terms = rows.Shape.Terms;
        foreach ((int index, Parameter parameter) in Parameters.Index())
        {
            double value = rows.Parameters[index];
            bool used = terms.Derivatives.Any(derivative => derivative.Parameter == index
                && coefficients.Where((coefficient, at) => coefficient != 0 && at % terms.Count == derivative.Term).Any());
            if (!used)
                yield return new(WarningKind.Parameter,
                    $"No term with '{parameter.Name}' was kept, so its value means nothing. Try another start or a lower threshold.");
            else if (parameter.Lower < parameter.Upper && (value == parameter.Lower || value == parameter.Upper))
                yield return new(WarningKind.Parameter, Invariant(
                    $"The parameter '{parameter.Name}' ended on its bound, {value}. The data may favour a value beyond it."));
        }

        if (!descent.Converged)
            yield return new(
                WarningKind.Parameter,
                "The parameters were still moving when the search stopped. Try other starts, or give them bounds.");
    }

    private double Descend(double[] parameters) => descent.Descend(parameters, tolerance: 1e-6, mostSteps: 60);

    private double[][] Screen(double[] finite, int restarts, int seed)
    {
        if (restarts == 0)
            return [];
        screen.UseAllTerms(finite, rows.Weights);
        int points = (int)Math.Min((long)restarts * PointsForEachRestart, 1 << 20);
        return [.. RestartPoints.Around(Parameters, seed, points).OrderBy(point => screen.At(point)).Take(restarts)];
    }

    // tanh(at − b) is −tanh(−at + b), so the same fit may come with several signs turned, or with one.
    private double[] PreferStartingSigns(double[] found, double objective)
    {
        int[] turned = [.. Enumerable.Range(0, found.Length).Where(a => found[a] * Parameters[a].Start < 0)];
        IEnumerable<int[]> byTerm =
            rows.Shape.Terms.Derivatives.GroupBy(d => d.Term, d => d.Parameter).Select(group => group.ToArray());
        foreach (int[] group in byTerm.Prepend(turned).Concat(turned.Select(a => new[] { a })))
        {
            double[] mirrored = [.. found.Select((value, a) => group.Contains(a) ? -value : value)];
            bool allowed = mirrored.Zip(Parameters)
                .All(pair => pair.First >= pair.Second.Lower && pair.First <= pair.Second.Upper);
            if (allowed && Mismatches(mirrored) < Mismatches(found)
                && residual.At(mirrored) <= (objective * (1 + 1e-9)) + residual.Noise)
                found = mirrored;
        }

        return found;

        int Mismatches(double[] values) => values.Where((value, a) => value * Parameters[a].Start < 0).Count();
    }
}
