using static SindyFast.Reference.Vectors;

namespace SindyFast.Reference;

/// <summary>
/// The paper's Algorithm 1, with the steps that Algorithms 2 (trimming), 3 (constraints) and 4 (parameters) add.
/// </summary>
internal static class PlainSr3
{
    public static Result Run(Problem problem, Sr3 sr3)
    {
        FitPlan plan = problem.Plan;
        bool[] everything = [.. plan.Settings.Thresholds.Select(_ => true)];
        double[] w =
            plan.Settings.Guess ?? LeastSquares.Unconstrained(problem, everything, ridge: 0)(new double[everything.Length]);
        double[] xi = w = [.. w.Zip(problem.Reduced.Usable, (start, usable) => usable ? start : 0)];

        Trim? trim = plan.Options.Trim is { Method: TrimMethod.Paper } paper ? paper : null;
        if (trim is not null)
            problem = problem.WithWeights([.. problem.Weights.Select(_ => 1 - trim.Fraction)]);

        List<double> objective = [];
        Minimiser? minimiser = null;
        for (int k = 1; ; k++)
        {
            problem.Cancellation.ThrowIfCancellationRequested();
            (double[] lastXi, double[] lastW, Problem last) = (xi, w, problem);

            minimiser ??= LeastSquares.Factor(problem, everything, ridge: 1 / sr3.Nu);
            xi = minimiser(w);
            w = [.. xi.Zip(plan.Settings.Thresholds, (value, eta) => Prox(value, eta, sr3.Regularizer))];
            double error = Distance(w, lastW) / sr3.Nu;
            if (plan.Options.RecordObjective)
                objective.Add(Objective(problem, sr3, xi, w));

            if (trim is not null)
            {
                // As in the authors' code, the gradient in v is ½‖rᵢ‖² at the previous Ξ.
                double[] moved =
                    [.. last.Weights.Zip(last.SquaredResiduals(lastXi), (v, square) => v - (trim.Step * square / 2))];
                problem = problem.WithWeights(SimplexProjection.Project(moved, (1 - trim.Fraction) * problem.Rows));
                error += Distance(problem.Weights, last.Weights) / trim.Step;
            }

            if (problem.Alpha.Length > 0)
            {
                problem = NewtonStep.Take(problem, xi);
                error += Distance(problem.Alpha, last.Alpha);
            }

            if (problem != last)
                minimiser = null;

            bool converged = error < sr3.Tolerance || error == 0;
            if (converged || k == sr3.MaxIterations)
                return new Result(problem, w, k, converged, objective);
        }
    }

    private static double Prox(double value, double eta, Regularizer regularizer) =>
        Math.Abs(value) <= eta ? 0 : regularizer == Regularizer.L0 ? value : value - Math.CopySign(eta, value);

    // ½ Σ vᵢ ‖(Ẋ − ΘΞ)ᵢ‖² + λR(W) + ‖Ξ − W‖²/2ν, where λ is η²/2ν for l0 and η/ν for l1.
    private static double Objective(Problem problem, Sr3 sr3, double[] xi, double[] w)
    {
        double penalty = w.Zip(problem.Plan.Settings.Thresholds, (value, eta) =>
            sr3.Regularizer == Regularizer.L1 ? eta * Math.Abs(value) : value == 0 ? 0 : eta * eta / 2).Sum();
        return problem.Misfit(xi) + ((penalty + (Math.Pow(Distance(xi, w), 2) / 2)) / sr3.Nu);
    }
}
