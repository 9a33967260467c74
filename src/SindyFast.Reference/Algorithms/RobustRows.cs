using static SindyFast.Reference.Vectors;

namespace SindyFast.Reference;

/// <summary>
/// The robust trim method: fits the best rows until they repeat, then takes back those that fit after all.
/// </summary>
internal static class RobustRows
{
    private const int MostRounds = 100;

    // A row is taken back if its score is within this many times the worst that was kept.
    private const double Leniency = 3;

    public static Result Fit(Problem problem, double fraction, Func<Problem, Result> fit)
    {
        int keep = (int)Math.Round((1 - fraction) * problem.Rows);

        // With no model, the residuals are the derivatives themselves, which outliers make large.
        double[] none = new double[problem.Plan.Shape.Size], scores = problem.SquaredResiduals(none);
        List<double[]> tried = [];
        for (double[] best = Best(scores, keep); tried.Count < MostRounds && !tried.Any(best.SequenceEqual);
            best = Best(scores, keep))
        {
            tried.Add(best);
            Result result = fit(problem.WithWeights(best));
            (problem, scores) = (result.Problem, Scores(result));
        }

        // Where the model is exact, the scores are rounding errors, and none of them marks an outlier.
        double rounding = 1e-10 * Math.Sqrt(2 * problem.Misfit(none) / keep);
        double worst = Math.Max(scores.Order().ElementAt(keep - 1), rounding);
        return fit(problem.WithWeights([.. scores.Select(score => score <= Leniency * worst ? 1.0 : 0)]));
    }

    private static double[] Best(double[] scores, int keep)
    {
        double[] weights = new double[scores.Length];
        foreach (int row in Indices(scores.Length).OrderBy(row => scores[row]).Take(keep))
            weights[row] = 1;
        return weights;
    }

    // A bad sample spoils the differences on both sides of it, while its own row has high leverage and may fit well.
    private static double[] Scores(Result result)
    {
        double[] r = [.. result.Problem.SquaredResiduals(result.Coefficients).Select(Math.Sqrt)];
        return [.. r.Select((own, i) =>
            result.Problem.Samples.HasNeighbours[i] ? Math.Max(own, Math.Min(r[i - 1], r[i + 1])) : own)];
    }
}
