using static SindyFast.Reference.Vectors;

namespace SindyFast.Reference;

/// <summary>
/// Gives argmin ½ Σ vᵢ ‖(Ẋ − ΘΞ)ᵢ‖² + ridge/2 · ‖Ξ − W‖² for a W, from factors that were computed once.
/// </summary>
internal delegate double[] Minimiser(double[] w);

/// <summary>The one solve behind every optimizer and refit. Coefficients outside the support stay 0.</summary>
internal static class LeastSquares
{
    /// <summary>With the fit's constraints, and W = 0.</summary>
    public static double[] Solve(Problem problem, bool[] support, double ridge = 0) =>
        Factor(problem, support, ridge)(new double[support.Length]);

    /// <summary>With the fit's constraints.</summary>
    public static Minimiser Factor(Problem problem, bool[] support, double ridge) =>
        problem.Plan.Settings.Constraints.Length > 0
            ? new KktSystem(problem, support, ridge).Solve
            : Unconstrained(problem, support, ridge);

    /// <summary>Each equation on its own, as the least squares of [R; √ridge I] ξ ≈ [z; √ridge w].</summary>
    public static Minimiser Unconstrained(Problem problem, bool[] support, double ridge)
    {
        ReducedProblem reduced = problem.Reduced;
        int terms = problem.Terms;
        double root = Math.Sqrt(ridge);
        var factors = new (int[] Kept, Qr Qr)[problem.Equations];
        for (int equation = 0; equation < factors.Length; equation++)
        {
            int[] kept = [.. Indices(terms).Where(term => support[(equation * terms) + term] && reduced.Usable[term])];
            IEnumerable<double[]> columns = kept.Select(term => Stack(reduced.R[term], kept, k => k == term ? 1 : 0));
            bool repeats = equation > 0 && kept.SequenceEqual(factors[equation - 1].Kept);
            factors[equation] = repeats ? factors[equation - 1] : (kept, new Qr(columns, problem.Cancellation));
        }

        return w =>
        {
            double[] xi = new double[support.Length];
            foreach ((int equation, (int[] kept, Qr qr)) in factors.Index())
            {
                double[] solution = qr.Solve(Stack(reduced.Z[equation], kept, term => w[(equation * terms) + term]));
                foreach ((int place, int term) in kept.Index())
                    xi[(equation * terms) + term] = solution[place];
            }

            return xi;
        };

        double[] Stack(double[] top, int[] kept, Func<int, double> below) =>
            [.. top, .. kept.Select(term => root * below(term))];
    }
}
