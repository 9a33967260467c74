using static SindyFast.Reference.Vectors;

namespace SindyFast.Reference;

/// <summary>
/// The exact minimiser of ‖Ẋ − ΘΞ‖²/2m + α‖Ξ‖₁, by an active set. Once the nonzero terms and their signs are known the
/// penalty is linear, and the problem is least squares. Each iteration lets one more term into each equation.
/// </summary>
internal static class PlainLasso
{
    public static Result Run(Problem problem, Lasso lasso)
    {
        double rows = problem.Weights.Sum();
        double[] prices = [.. problem.Plan.Settings.Thresholds.Select(alpha => rows * alpha)];
        double[] xi = new double[prices.Length], signs = new double[prices.Length];
        bool[] solved = new bool[problem.Equations];
        List<double> objective = [];
        for (int equation = 0; equation < problem.Equations; equation++)
            Settle(problem, equation, prices, signs, xi);

        for (int k = 1; ; k++)
        {
            foreach (int equation in Indices(problem.Equations).Where(equation => !solved[equation]))
            {
                // At the minimum, no term that is left out pulls harder than its price.
                int first = equation * problem.Terms;
                double[] pull = problem.Reduced.Downhill(xi, equation), before = [.. signs];
                int[] pulling = [.. Indices(problem.Terms).Where(term =>
                    xi[first + term] == 0 && Math.Abs(pull[term]) > prices[first + term])];
                if (pulling.Length > 0)
                {
                    int term = pulling.MaxBy(term =>
                        (Math.Abs(pull[term]) - prices[first + term]) / Norm(problem.Reduced.R[term]));
                    signs[first + term] = Math.Sign(pull[term]);
                    Settle(problem, equation, prices, signs, xi);
                }

                // A term that leaves again at once pulled only by rounding.
                solved[equation] = signs.SequenceEqual(before);
            }

            if (problem.Plan.Options.RecordObjective)
                objective.Add((problem.Misfit(xi) + Dot(prices, [.. xi.Select(Math.Abs)])) / rows);
            if (!solved.Contains(false) || k == lasso.MaxIterations)
                return new Result(problem, xi, k, !solved.Contains(false), objective);
        }
    }

    // Moves towards the minimum for the present signs. A term that reaches zero on the way leaves, and the move resumes.
    private static void Settle(Problem problem, int equation, double[] prices, double[] signs, double[] xi)
    {
        while (true)
        {
            int[] active = [.. Enumerable.Range(equation * problem.Terms, problem.Terms).Where(index =>
                signs[index] != 0 || prices[index] == 0)];
            var qr = new Qr(active.Select(index => problem.Reduced.R[index % problem.Terms]), problem.Cancellation);
            double[] tilt = [.. active.Select(index => prices[index] * signs[index])];
            double[] goal = qr.Solve(problem.Reduced.Z[equation], tilt);

            (double share, int leaving) = (1, -1);
            foreach ((int index, double value) in active.Zip(goal))
            {
                double reach = xi[index] == 0 ? 0 : xi[index] / (xi[index] - value);
                if (signs[index] != 0 && signs[index] * value <= 0 && reach <= share)
                    (share, leaving) = (reach, index);
            }

            foreach ((int index, double value) in active.Zip(goal))
                xi[index] = ((1 - share) * xi[index]) + (share * value);
            if (leaving < 0)
                return;
            (xi[leaving], signs[leaving]) = (0, 0);
        }
    }
}
