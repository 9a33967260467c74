using System.Numerics.Tensors;

namespace SindyFast;

/// <summary>
/// LASSO by coordinate descent on an active set. Monomials are so alike that descent alone creeps, so each round ends
/// by solving exactly for the active terms with their signs fixed.
/// </summary>
internal sealed class LassoDescent(Reduction reduction)
{
    private const int Sweeps = 4;
    private const int FewestAdmitted = 4;
    private const double Rounding = 1e-14;

    private readonly Factorization factor = new(reduction.Algebra);
    private readonly DigitEstimate estimate = new();
    private readonly Scratch<double> slopes = new(), penalties = new(), urgency = new(), column = new(), target = new();
    private readonly Scratch<int> active = new();
    private readonly Scratch<bool> finished = new();

    /// <summary>The safe digits of the last run's result.</summary>
    public double Digits { get; private set; }

    public Outcome Run(Lasso options, ReadOnlySpan<double> thresholds, Span<double> coefficients, List<double>? history)
    {
        int terms = reduction.Layout.Terms;
        double rows = reduction.Moments.Weight;
        Span<bool> done = finished.TakeCleared(reduction.Layout.Equations);
        coefficients.Clear();

        int iteration = 0;
        while (done.Contains(false) && iteration < options.MaxIterations)
        {
            iteration++;
            foreach (int equation in reduction.AllEquations)
            {
                reduction.Algebra.Workers.Cancellation.ThrowIfCancellationRequested();
                TensorPrimitives.Multiply(thresholds.Slice(equation * terms, terms), rows, penalties.Take(terms));
                done[equation] = done[equation]
                    || Improve(equation, coefficients.Slice(equation * terms, terms), options.Tolerance);
            }

            history?.Add((reduction.Problem.ResidualSquares(coefficients) / (2 * rows)) + Penalty(thresholds, coefficients));
        }

        Digits = EstimateDigits(coefficients);
        return done.Contains(false) ? Outcome.RanOut(iteration) : Outcome.Converged(iteration);
    }

    private static double Penalty(ReadOnlySpan<double> weights, ReadOnlySpan<double> coefficients)
    {
        double sum = 0;
        for (int index = 0; index < coefficients.Length; index++)
            sum += weights[index] * Math.Abs(coefficients[index]);
        return sum;
    }

    // One round on one equation. True if it is then optimal.
    private bool Improve(int equation, Span<double> x, double tolerance)
    {
        int violations = RankViolations(equation, x, tolerance);
        if (violations == 0)
            return true;

        // The worst few join the active terms, so that the exact solve stays small.
        int nonzero = x.Length - x.Count(0.0),
            count = Math.Min(x.Length, nonzero + Math.Min(violations, Math.Max(FewestAdmitted, nonzero)));
        Span<int> order = active.Take(x.Length);
        for (int term = 0; term < x.Length; term++)
            order[term] = term;
        urgency.Span.Sort(order);
        order = order[^count..];
        order.Reverse();
        for (int sweep = 0; sweep < Sweeps; sweep++)
        {
            foreach (int term in order)
                Descend(term, x);
        }

        while (StepTowardsExact(equation, x))
            reduction.Algebra.Workers.Cancellation.ThrowIfCancellationRequested();
        return RankViolations(equation, x, tolerance) == 0;
    }

    // Optimal means slope = −mα·sign(ξ) where ξ ≠ 0, and |slope| ≤ mα elsewhere, as far as rounding lets one tell.
    private int RankViolations(int equation, ReadOnlySpan<double> x, double tolerance)
    {
        ReducedProblem problem = reduction.Problem;
        ReadOnlySpan<double> norms = problem.Norms, penalty = penalties.Span;
        Span<double> slope = slopes.Take(x.Length), rank = urgency.Take(x.Length);
        problem.Correlate(x, 1, equation, slope);
        double noise = Rounding * (problem.TargetNorm(equation) + Penalty(norms, x));
        int violations = 0;
        for (int term = 0; term < x.Length; term++)
        {
            double excess = x[term] == 0
                ? Math.Abs(slope[term]) - penalty[term]
                : Math.Abs(slope[term] + Math.CopySign(penalty[term], x[term]));
            bool violated = excess > (tolerance * penalty[term]) + (noise * norms[term]) && IsUsable(term);
            violations += violated ? 1 : 0;
            rank[term] = x[term] != 0 ? double.PositiveInfinity : violated ? excess / norms[term] : 0;
        }

        return violations;
    }

    private bool IsUsable(int term) => reduction.Usable.BinarySearch(term) >= 0;

    private void Descend(int term, Span<double> x)
    {
        if (!IsUsable(term))
            return;
        ReadOnlySpan<double> gram = reduction.Moments.Gram(term)[..x.Length];
        double pull = (gram[term] * x[term]) - slopes.Span[term];
        double next = Math.CopySign(Math.Max(Math.Abs(pull) - penalties.Span[term], 0), pull) / gram[term];
        TensorPrimitives.MultiplyAddEstimate(gram, next - x[term], slopes.Span, slopes.Span);
        x[term] = next == 0 ? 0 : next;
    }

    // Moves towards the minimiser for the present signs, as far as the first change of sign. True if one stopped it.
    private bool StepTowardsExact(int equation, Span<double> x)
    {
        if (!TryFactorActive(equation, x))
            return false;
        Span<double> shift = column.Take(factor.Order), goal = target.Take(x.Length);
        for (int k = 0; k < shift.Length; k++)
            shift[k] = Math.CopySign(penalties.Span[factor.Terms[k]], x[factor.Terms[k]]);
        factor.Solve(shift);
        TensorPrimitives.Subtract(factor.Solution(0), shift, shift);
        factor.Scatter(shift, goal);

        (double length, int blocking) = (1, -1);
        foreach (int term in factor.Terms)
        {
            if (goal[term] * x[term] < 0 && penalties.Span[term] > 0 && x[term] / (x[term] - goal[term]) is double reach
                && reach < length)
                (length, blocking) = (reach, term);
        }

        if (blocking >= 0)
        {
            TensorPrimitives.Lerp(x, goal, length, goal);
            goal[blocking] = 0;
        }

        // Among nearly dependent terms the solve can be all rounding error.
        double noise = Rounding * Math.Pow(reduction.Problem.TargetNorm(equation) + Penalty(reduction.Problem.Norms, x), 2);
        if (!(Objective(equation, goal) <= Objective(equation, x) + noise))
            return false;
        goal.CopyTo(x);
        return blocking >= 0;
    }

    private double Objective(int equation, ReadOnlySpan<double> x) =>
        (reduction.Problem.ResidualSquares(x, equation) / 2) + Penalty(penalties.Span, x);

    private bool TryFactorActive(int equation, ReadOnlySpan<double> x)
    {
        Span<int> terms = active.Take(x.Length);
        int count = 0;
        for (int term = 0; term < x.Length; term++)
        {
            if (x[term] != 0)
                terms[count++] = term;
        }

        return count > 0 && reduction.Problem.TryFactor(terms[..count], [equation], 0, factor);
    }

    private double EstimateDigits(ReadOnlySpan<double> coefficients)
    {
        int terms = reduction.Layout.Terms;
        double digits = DigitEstimate.All;
        foreach (int equation in reduction.AllEquations)
        {
            if (!TryFactorActive(equation, coefficients.Slice(equation * terms, terms)))
                continue;
            factor.Gather(coefficients.Slice(equation * terms, terms), column.Take(factor.Order));
            estimate.Prepare(reduction.Problem, factor);
            digits = Math.Min(digits, estimate.Digits(equation, column.Span, column.Span));
        }

        return digits;
    }
}
