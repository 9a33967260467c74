namespace SindyFast;

/// <summary>UᵀU = ΘᵀΘ + ridge·I on chosen terms, with the solution for chosen equations.</summary>
internal sealed class Factorization(Algebra algebra)
{
    // The columns in one thread's share: a lane each in the widest vector.
    private const int Batch = 8;
    private const double ThreadedWork = 2e6;

    private readonly Scratch<int> terms = new();
    private readonly Scratch<double> upper = new(), solutions = new();
    private Action<int, int>? solveBatch;
    private ILinearAlgebra? solver;
    private Memory<double> shared;

    public Algebra Algebra => algebra;

    public ReadOnlySpan<int> Terms => terms.Span;

    public int Order => terms.Span.Length;

    public Memory<double> Upper => upper.Memory;

    /// <summary>(ΘᵀΘ + ridge·I)⁻¹ΘᵀẊ: a column of <see cref="Order"/> values for each chosen equation.</summary>
    public Span<double> Solutions => solutions.Span;

    public void Resize(ReadOnlySpan<int> chosen, int equations)
    {
        terms.TakeCopy(chosen);
        upper.Take(chosen.Length * chosen.Length);
        solutions.Take(chosen.Length * equations);
    }

    public Span<double> Solution(int index) => Solutions.Slice(index * Order, Order);

    /// <summary>Replaces each column b by (UᵀU)⁻¹b.</summary>
    public void Solve(Span<double> columns)
    {
        if (!columns.IsEmpty)
            algebra.ForSolve(Order).CholeskySolve(upper.Span, Order, columns, columns.Length / Order);
    }

    /// <summary>Solves for <see cref="Solutions"/>, which hold ΘᵀẊ until then.</summary>
    public void SolveForEquations() => Solve(solutions.Memory);

    /// <summary>Replaces each column b by (UᵀU)⁻¹b, with many long columns shared among the threads.</summary>
    public void Solve(Memory<double> columns)
    {
        if (columns.Length <= Batch * Order || (double)columns.Length * Order < ThreadedWork)
        {
            Solve(columns.Span);
            return;
        }

        (shared, solver) = (columns, algebra.ForSolve(Order));
        algebra.Workers.For(((columns.Length / Order) + Batch - 1) / Batch, algebra.Workers.Threads, solveBatch ??= SolveBatch);
    }

    /// <summary>Replaces each column b by U⁻¹b.</summary>
    public void SolveTriangle(Span<double> columns)
    {
        if (!columns.IsEmpty)
            algebra.ForSolve(Order).TriangularSolve(upper.Span, Order, columns, columns.Length / Order);
    }

    /// <summary>Picks the chosen terms' values out of a vector over all terms.</summary>
    public void Gather(ReadOnlySpan<double> all, Span<double> chosen)
    {
        ReadOnlySpan<int> indices = Terms;
        for (int k = 0; k < indices.Length; k++)
            chosen[k] = all[indices[k]];
    }

    /// <summary>Spreads the chosen terms' values over all terms, with zeros between.</summary>
    public void Scatter(ReadOnlySpan<double> chosen, Span<double> all)
    {
        all.Clear();
        ReadOnlySpan<int> indices = Terms;
        for (int k = 0; k < indices.Length; k++)
            all[indices[k]] = chosen[k];
    }

    private void SolveBatch(int batch, int worker)
    {
        int count = Math.Min(Batch, (shared.Length / Order) - (batch * Batch));
        solver!.CholeskySolve(upper.Span, Order, shared.Span.Slice(batch * Batch * Order, count * Order), count);
    }
}
