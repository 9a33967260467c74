namespace SindyFast;

/// <summary>A way to fit a source without its outliers, and to say afterwards which they were.</summary>
internal abstract class Trimmer(SparseSolver solver)
{
    protected SparseSolver Solver => solver;

    protected Reduction Reduction => solver.Reduction;

    protected RowSource Source { get; set; } = null!;

    /// <summary>Fits the rows, and leaves the source and the reduction as that fit had them.</summary>
    public abstract void Solve(RowSource rows, Trim options, SolveSettings settings, List<double>? history);

    /// <summary>The rows that the last solve used, and the samples that it left out, counted through the whole dataset.</summary>
    public abstract (long RowsUsed, IReadOnlyList<long> Trimmed) Tally();
}
