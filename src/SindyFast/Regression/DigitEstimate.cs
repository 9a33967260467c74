using System.Runtime.CompilerServices;

namespace SindyFast;

/// <summary>Estimates how many digits of a solution survive rounding.</summary>
/// <remarks>
/// With column norms s, rounding moves entry i of the normal equations by about ε·sᵢ·(‖s∘ξ‖ + ‖ẋ‖). After a QR it moves
/// it by ε·sᵢ·‖r‖, and each row of the triangle by ε·(‖s∘ξ‖ + ‖ẋ‖). Solving for a few fixed patterns of signs shows what
/// that does to each coefficient, at the cost of one more solve.
/// </remarks>
internal sealed class DigitEstimate
{
    /// <summary>With fewer digits than this, a fit goes back to the rows if it can.</summary>
    public const double Wanted = 10;

    /// <summary>What a double holds.</summary>
    public const double All = 16;

    private const int Probes = 8;
    private const double Epsilon = 2.2e-16;

    // A coefficient that does less than this share of the largest one's work is judged against that share.
    private const double Floor = 1e-4;

    private readonly Scratch<double> probes = new(), normal = new(), direct = new(), spread = new(), gathered = new(),
        judged = new();
    private ReducedProblem problem = null!;
    private Factorization factor = null!;

    [MethodImpl(Jit.Hot)]
    public void Prepare(ReducedProblem reduced, Factorization factorization)
    {
        (problem, factor) = (reduced, factorization);
        factor.Solve(Signs(problem.Norms));
        Measure(normal.Take(factor.Order));
        if (!problem.IsSquared)
        {
            factor.SolveTriangle(Signs([]));
            Measure(direct.Take(factor.Order));
        }
    }

    /// <summary>
    /// The digits of the worst coefficient. One whose entry in <paramref name="returned"/> is 0 is not judged.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    public double Digits(int equation, ReadOnlySpan<double> solution, ReadOnlySpan<double> returned)
    {
        (double size, double largest) = Size(solution);
        if (size == 0)
            return All;

        (double inNormal, double inDirect) = Errors(equation, solution, size);
        ReadOnlySpan<double> norms = problem.Norms;
        double worst = 0;
        for (int k = 0; k < solution.Length; k++)
        {
            double error = (inNormal * normal.Span[k]) + (problem.IsSquared ? 0 : inDirect * direct.Span[k]);
            if (returned[k] != 0)
                worst = Math.Max(worst, error / Math.Max(Math.Abs(solution[k]), Floor * largest / norms[factor.Terms[k]]));
        }

        return double.IsNaN(worst) ? 0 : Math.Clamp(-Math.Log10(worst), 0, All);
    }

    /// <summary>
    /// The fewest digits in any equation, where all share one factorisation. The spans hold every coefficient.
    /// </summary>
    public double Worst(
        ReducedProblem reduced, Factorization factorization, ReadOnlySpan<double> solutions,
        ReadOnlySpan<double> returned)
    {
        Prepare(reduced, factorization);
        double digits = All;
        for (int equation = 0, terms = problem.Layout.Terms; equation < problem.Layout.Equations; equation++)
        {
            factor.Gather(solutions.Slice(equation * terms, terms), gathered.Take(factor.Order));
            factor.Gather(returned.Slice(equation * terms, terms), judged.Take(factor.Order));
            digits = Math.Min(digits, Digits(equation, gathered.Span, judged.Span));
        }

        return digits;
    }

    /// <summary>The digits of the worst column's work, measured against the whole left side.</summary>
    public double NormwiseDigits()
    {
        double worst = 0;
        for (int k = 0; k < factor.Order; k++)
            worst = Math.Max(worst, Epsilon * normal.Span[k] * problem.Norms[factor.Terms[k]]);
        return double.IsNaN(worst) ? 0 : -Math.Log10(worst);
    }

    private (double InNormal, double InDirect) Errors(int equation, ReadOnlySpan<double> solution, double size)
    {
        double whole = Epsilon * (size + problem.TargetNorm(equation));
        if (problem.IsSquared)
            return (whole, 0);
        factor.Scatter(solution, spread.Take(problem.Layout.Terms));
        return (Epsilon * Math.Sqrt(problem.ResidualSquares(spread.Span, equation)), whole);
    }

    private (double Norm, double Largest) Size(ReadOnlySpan<double> solution)
    {
        ReadOnlySpan<double> norms = problem.Norms;
        double squares = 0, largest = 0;
        for (int k = 0; k < solution.Length; k++)
        {
            double work = Math.Abs(solution[k]) * norms[factor.Terms[k]];
            (squares, largest) = (squares + (work * work), double.MaxNative(largest, work));
        }

        return (Math.Sqrt(squares), largest);
    }

    [MethodImpl(Jit.Hot)]
    private Span<double> Signs(ReadOnlySpan<double> sizes)
    {
        int order = factor.Order;
        Span<double> columns = probes.Take(Probes * order);
        ulong state = 0;
        for (int k = 0; k < order; k++)
        {
            state = (state * 6364136223846793005) + 1442695040888963407;
            double size = sizes.IsEmpty ? 1 : sizes[factor.Terms[k]];
            for (int probe = 0; probe < Probes; probe++)
                columns[(probe * order) + k] = double.CopySign(size, (long)(state << probe));
        }

        return columns;
    }

    // The root mean square over the probes, taken relative to each column's norm so that no square overflows.
    [MethodImpl(Jit.Hot)]
    private void Measure(Span<double> into)
    {
        ReadOnlySpan<double> columns = probes.Span, norms = problem.Norms;
        for (int k = 0; k < into.Length; k++)
        {
            double squares = 0, norm = norms[factor.Terms[k]];
            for (int probe = 0; probe < Probes; probe++)
            {
                double work = columns[(probe * into.Length) + k] * norm;
                squares += work * work;
            }

            into[k] = Math.Sqrt(squares / Probes) / norm;
        }
    }
}
