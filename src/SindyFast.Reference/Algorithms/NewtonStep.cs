using static SindyFast.Reference.Vectors;

namespace SindyFast.Reference;

/// <summary>Algorithm 4's step α ← α − H⁻¹g on the misfit at a fixed Ξ, halved until the misfit falls.</summary>
internal static class NewtonStep
{
    private const double ShortestShare = 1e-12;

    // Near a minimum the misfit is flat to rounding over this share of a parameter.
    private const double Settled = 1e-8;

    /// <summary>Alternates a solve for the coefficients with a step on the parameters, until they settle.</summary>
    public static (Problem Problem, double[] Coefficients, bool Converged) Descend(
        Problem problem, Func<Problem, double[]> solve)
    {
        double[] xi = solve(problem);
        bool settled = problem.Alpha.Length == 0;
        for (int k = 0; !settled && k < problem.Plan.Options.Optimizer.MaxIterations; k++)
        {
            Problem next = Take(problem, xi);
            settled = next.Alpha.Zip(problem.Alpha).All(pair =>
                Math.Abs(pair.First - pair.Second) <= Settled * Math.Abs(pair.First));
            (problem, xi) = (next, solve(next));
        }

        return (problem, xi, settled);
    }

    public static Problem Take(Problem problem, double[] xi)
    {
        IReadOnlyList<Parameter> parameters = problem.Plan.Shape.Terms.Parameters;
        (double[] g, double[][] h) = Derivatives(problem, xi);

        // A parameter stays put if the misfit does not depend on it, or if it presses on a bound.
        int[] free = [.. Indices(g.Length).Where(a =>
            h[a][a] != 0 && problem.Alpha[a] != (g[a] > 0 ? parameters[a].Lower : parameters[a].Upper))];

        // Where H is not positive definite, Newton's step may climb. The size of its diagonal always gives a descent.
        double[][] hessian = [.. free.Select(a => free.Select(b => h[a][b]).ToArray())];
        double[] step = Cholesky.Solve(hessian, [.. free.Select(a => g[a])])
            ?? [.. free.Select(a => g[a] / Math.Abs(h[a][a]))];

        double misfit = problem.Misfit(xi);
        for (double share = 1; share >= ShortestShare && free.Length > 0; share /= 2)
        {
            problem.Cancellation.ThrowIfCancellationRequested();
            double[] alpha = [.. problem.Alpha];
            foreach ((int place, int a) in free.Index())
                alpha[a] = Math.Clamp(alpha[a] - (share * step[place]), parameters[a].Lower, parameters[a].Upper);

            Problem trial = problem.WithParameters(alpha);
            if (trial.Misfit(xi) < misfit)
                return trial;
        }

        return problem;
    }

    // With f = Θξ and r = ẋ − f in each row of each equation: g = −Σ v r ∇f, and H = Σ v (∇f ∇fᵀ − r ∇²f).
    private static (double[] Gradient, double[][] Hessian) Derivatives(Problem problem, double[] xi)
    {
        int count = problem.Alpha.Length;
        double[][] residuals = [.. Indices(problem.Equations).Select(equation => problem.Residual(xi, equation))];
        double[] g = new double[count];
        double[][] h = [.. g.Select(_ => new double[count])];
        for (int a = 0; a < count; a++)
        {
            for (int b = 0; b <= a; b++)
            {
                Jet[][] f = Predictions(problem, xi, a, b);
                for (int equation = 0; equation < problem.Equations; equation++)
                {
                    for (int row = 0; row < problem.Rows; row++)
                    {
                        (double v, double r, Jet slopes) =
                            (problem.Weights[row], residuals[equation][row], f[equation][row]);
                        g[a] -= a == b ? v * r * slopes.A : 0;
                        h[b][a] = h[a][b] += v * ((slopes.A * slopes.B) - (r * slopes.AB));
                    }
                }
            }
        }

        return (g, h);
    }

    // The part of ΘΞ that depends on parameter a or b.
    private static Jet[][] Predictions(Problem problem, double[] xi, int a, int b)
    {
        Jet[][] f = [.. Indices(problem.Equations).Select(_ => new Jet[problem.Rows])];
        foreach ((int term, TermWalk walk)
            in problem.Walks.Index().Where(entry => entry.Item.Parameters.Intersect([a, b]).Any()))
        {
            foreach ((int row, Jet theta) in walk.Jets(problem.Alpha, a, b).Index())
            {
                for (int equation = 0; equation < f.Length; equation++)
                    f[equation][row] += new Jet(xi[(equation * problem.Terms) + term]) * theta;
            }
        }

        return f;
    }
}
