using System.Runtime.CompilerServices;

namespace SindyFast;

/// <summary>Least squares with each equation on its own terms. Equations with the same terms share one factorisation.</summary>
internal sealed class SubsetSolver(Algebra algebra)
{
    private readonly Factorization factor = new(algebra);
    private readonly SchurComplement schur = new(algebra);
    private readonly DigitEstimate estimate = new();
    private readonly Scratch<int> terms = new(), group = new();
    private readonly Scratch<bool> pending = new();
    private readonly Scratch<double> column = new();

    /// <summary>Minimises ‖Ẋ − ΘΞ‖² + ridge·‖Ξ‖² on a support, under the constraints if there are any.</summary>
    /// <param name="problem">The regression.</param>
    /// <param name="support">Whether each coefficient may be nonzero.</param>
    /// <param name="ridge">What is added to the diagonal.</param>
    /// <param name="constraints">The constraints, reduced on this support.</param>
    /// <param name="into">The coefficients.</param>
    /// <param name="stale">The equations to solve, or empty for all. Constraints tie them together, and override it.</param>
    /// <param name="digits">Gets the safe digits of each equation that was solved, unless it is empty.</param>
    [MethodImpl(Jit.Hot)]
    public void Solve(
        ReducedProblem problem, ReadOnlySpan<bool> support, double ridge, Echelon? constraints, Span<double> into,
        ReadOnlySpan<bool> stale = default, Span<double> digits = default)
    {
        int count = problem.Layout.Terms;
        for (Begin(problem, constraints, stale); FactorNextGroup(problem, support, ridge, constraints);)
        {
            if (!digits.IsEmpty)
                estimate.Prepare(problem, factor);
            for (int k = 0; k < group.Span.Length; k++)
            {
                int equation = group.Span[k];
                factor.Scatter(factor.Solution(k), into.Slice(equation * count, count));
                if (!digits.IsEmpty)
                    digits[equation] = estimate.Digits(equation, factor.Solution(k), factor.Solution(k));
            }
        }

        Finish(constraints, into, homogeneous: false);
    }

    /// <summary>Replaces Θᵀv by the coefficients of v's projection on what the support and Cξ = 0 allow.</summary>
    public void Project(ReducedProblem problem, ReadOnlySpan<bool> support, Echelon? constraints, Span<double> products)
    {
        int count = problem.Layout.Terms;
        for (Begin(problem, constraints, []); FactorNextGroup(problem, support, 0, constraints);)
        {
            foreach (int equation in group.Span)
            {
                factor.Gather(products.Slice(equation * count, count), column.Take(factor.Order));
                factor.Solve(column.Span);
                factor.Scatter(column.Span, products.Slice(equation * count, count));
            }
        }

        Finish(constraints, products, homogeneous: true);
    }

    private void Begin(ReducedProblem problem, Echelon? constraints, ReadOnlySpan<bool> stale)
    {
        if (stale.IsEmpty || constraints is not null)
            pending.Take(problem.Layout.Equations).Fill(true);
        else
            pending.TakeCopy(stale);
        if (constraints is not null)
            schur.Begin(constraints, problem.Layout);
    }

    [MethodImpl(Jit.Hot)]
    private bool FactorNextGroup(ReducedProblem problem, ReadOnlySpan<bool> support, double ridge, Echelon? constraints)
    {
        Span<bool> waiting = pending.Span;
        int first = waiting.IndexOf(true), count = problem.Layout.Terms, members = 0, chosen = 0;
        if (first < 0)
            return false;

        algebra.Workers.Cancellation.ThrowIfCancellationRequested();
        ReadOnlySpan<bool> pattern = support.Slice(first * count, count);
        Span<int> equations = group.Take(waiting.Length), kept = terms.Take(count);
        for (int equation = first; equation < waiting.Length; equation++)
        {
            if (waiting[equation] && pattern.SequenceEqual(support.Slice(equation * count, count)))
                (equations[members++], waiting[equation]) = (equation, false);
        }

        for (int term = 0; term < pattern.Length; term++)
        {
            kept[chosen] = term;
            chosen += pattern[term] ? 1 : 0;
        }

        problem.Factor(kept[..chosen], group.Take(members), ridge, factor);
        for (int k = 0; constraints is not null && k < members; k++)
            schur.Add(equations[k], factor);
        return true;
    }

    private void Finish(Echelon? constraints, Span<double> coefficients, bool homogeneous)
    {
        if (constraints is null)
            return;
        schur.Finish();
        schur.Project(coefficients, homogeneous);
    }
}
