namespace SindyFast;

/// <summary>The weak form leaves its bad samples out before it makes any window, so all of its rows are fitted.</summary>
internal sealed class WeakTrim(SparseSolver solver) : Trimmer(solver)
{
    public override void Solve(RowSource rows, Trim options, SolveSettings settings, List<double>? history)
    {
        Reduction.Load(Source = rows);
        Solver.Solve(settings, history: history);
    }

    public override (long RowsUsed, IReadOnlyList<long> Trimmed) Tally() => (Source.Rows, Source.Outliers);
}
