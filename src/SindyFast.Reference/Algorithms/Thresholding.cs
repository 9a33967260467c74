using static SindyFast.Reference.Vectors;

namespace SindyFast.Reference;

/// <summary>STLSQ and the refits: least squares on a support, from which small coefficients are dropped.</summary>
internal static class Thresholding
{
    public static Result Stlsq(Problem problem, Stlsq stlsq)
    {
        bool[] support = [.. problem.Reduced.Usable];
        List<double> objective = [];
        for (int k = 1; ; k++)
        {
            double[] xi = LeastSquares.Solve(problem, support, stlsq.Ridge);
            if (problem.Plan.Options.RecordObjective)
                objective.Add(problem.Misfit(xi) + (stlsq.Ridge * Dot(xi, xi) / 2));

            bool dropped = DropSmall(problem.Plan, xi, support, _ => true);
            if (!dropped || k == stlsq.MaxIterations)
                return new Result(
                    problem, [.. xi.Zip(support, (value, kept) => kept ? value : 0)], k, !dropped, objective);
        }
    }

    /// <summary>Least squares on W's terms and on those that a constraint names.</summary>
    /// <param name="problem">The rows and their weights.</param>
    /// <param name="w">The optimizer's coefficients.</param>
    /// <param name="stable">Whether W's own terms may be dropped too.</param>
    public static double[] Refit(Problem problem, double[] w, bool stable)
    {
        HashSet<int> named = [.. problem.Plan.Settings.Constraints.SelectMany(row => row.Indices)];
        bool[] support =
            [.. w.Select((value, index) => (value != 0 || named.Contains(index)) && problem.Reduced.Usable[index])];
        double[] xi;
        do
        {
            xi = LeastSquares.Solve(problem, support);
        }
        while (DropSmall(problem.Plan, xi, support, index => stable || w[index] == 0));
        return xi;
    }

    // Tries the coefficients below their thresholds, smallest first. One stays if the constraints cannot be met without
    // it, or if its loss would force one that is above its threshold to zero.
    private static bool DropSmall(FitPlan plan, double[] xi, bool[] support, Func<int, bool> mayDrop)
    {
        var before = new Elimination(plan.Settings.Constraints, support);
        ILookup<bool, int> small = Indices(xi.Length).Where(index => support[index] && !before.ForcesZero(index))
            .ToLookup(index => mayDrop(index) && Math.Abs(xi[index]) < plan.Settings.Thresholds[index]);
        bool dropped = false;
        foreach (int index in small[true].OrderBy(index => Math.Abs(xi[index])))
        {
            support[index] = false;
            support[index] = plan.Settings.Constraints.Length > 0
                && !Allows(new Elimination(plan.Settings.Constraints, support));
            dropped |= !support[index];
        }

        return dropped;

        bool Allows(Elimination constraints) =>
            constraints.Conflict is null && !small[false].Any(constraints.ForcesZero);
    }
}
