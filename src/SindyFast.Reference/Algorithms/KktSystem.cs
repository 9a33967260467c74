using static SindyFast.Reference.Vectors;

namespace SindyFast.Reference;

/// <summary>
/// Constrained least squares, by the paper's optimality conditions written out as one dense matrix:
/// <code>
/// [ I ⊗ ΘᵀΘ + ridge I   Cᵀ ] [ ξ ]   [ vec(ΘᵀẊ + ridge W) ]
/// [ C                   0  ] [ φ ] = [ d                  ]
/// </code>
/// The unknowns are scaled so that the first block has a unit diagonal, and each row of C to unit length.
/// </summary>
internal sealed class KktSystem
{
    // Each pass solves for what the last one left over, which wins back the digits that ΘᵀΘ loses.
    private const int MostPasses = 20;

    // The last pass's change, as a share of the solution: one that is enough, and one that leaves no usable answer.
    private const double Enough = 1e-13, Hopeless = 1e-6;

    private readonly Problem problem;
    private readonly double ridge;
    private readonly double[] scales;
    private readonly int[] unknowns;
    private readonly (double[] Weights, double Value)[] rows;
    private readonly Lu factors;

    public KktSystem(Problem problem, bool[] support, double ridge)
    {
        (this.problem, this.ridge) = (problem, ridge);
        (double[][] r, int terms) = (problem.Reduced.R, problem.Terms);
        scales =
            [.. Indices(support.Length).Select(index => 1 / double.Hypot(Norm(r[index % terms]), Math.Sqrt(ridge)))];

        bool[] usable = [.. support.Zip(problem.Reduced.Usable, (kept, independent) => kept && independent)];
        var constraints = new Elimination(problem.Plan.Settings.Constraints, usable);
        if (constraints.Conflict is { } conflict)
        {
            throw new InvalidInputException(
                $"These constraints need a term that depends on other terms in this data, and so was left out: {string.Join("; ", conflict)}. Remove the terms that it depends on, or the constraint.");
        }

        // What the constraints force to 0 is no unknown, so that it comes out as exactly 0.
        usable = [.. usable.Select((free, index) => free && !constraints.ForcesZero(index))];
        unknowns = [.. Indices(usable.Length).Where(index => usable[index])];
        rows = [.. new Elimination(problem.Plan.Settings.Constraints, usable, scales).Rows.Select(Scaled)];

        List<double[]> matrix = [];
        foreach ((int place, int i) in unknowns.Index())
            matrix.Add([.. unknowns.Select(j => i == j ? 1 : Gram(i, j)), .. rows.Select(row => row.Weights[place])]);
        foreach ((double[] weights, _) in rows)
            matrix.Add([.. weights, .. new double[rows.Length]]);
        factors = new Lu([.. matrix], problem.Cancellation);

        double Gram(int i, int j) =>
            i / terms == j / terms ? scales[i] * Dot(r[i % terms], r[j % terms]) * scales[j] : 0;
    }

    /// <inheritdoc cref="Minimiser"/>
    public double[] Solve(double[] w)
    {
        double[] xi = new double[w.Length], solution = new double[unknowns.Length + rows.Length];
        double change = double.PositiveInfinity;
        for (int pass = 0; pass < MostPasses && change > Enough * Norm(solution); pass++)
        {
            double[] downhill = problem.Reduced.Downhill(xi);
            double[] leftOver =
            [
                .. unknowns.Select(index => scales[index] * (downhill[index] + (ridge * (w[index] - xi[index])))),
                .. rows.Select(row => row.Value - Dot(row.Weights, solution)),
            ];
            for (int row = 0; row < rows.Length; row++)
                AddMultiple(-solution[unknowns.Length + row], rows[row].Weights, leftOver);

            double[] correction = factors.Solve(leftOver);
            AddMultiple(1, correction, solution);
            change = Norm(correction);
            foreach ((int place, int index) in unknowns.Index())
                xi[index] = scales[index] * solution[place];
        }

        return change <= Hopeless * Norm(solution) ? xi : throw new FitFailedException(
            "The terms are too nearly dependent for the reference engine's constrained solve. Centre the variables, use fewer terms, or use the fast engine.");
    }

    private (double[] Weights, double Value) Scaled((double[] Weights, double Value) row)
    {
        double[] weights = [.. unknowns.Select(index => row.Weights[index] * scales[index])];
        double length = Norm(weights);
        return ([.. weights.Select(weight => weight / length)], row.Value / length);
    }
}
