namespace SindyFast;

/// <summary>The back end that is always there. Its results do not depend on the number of threads.</summary>
internal sealed class ManagedAlgebra(Workers workers) : ILinearAlgebra
{
    private readonly BlockedCholesky cholesky = new(workers);

    public bool Cholesky(Memory<double> matrix, int order) => cholesky.Factor(matrix, order);

    public void CholeskySolve(ReadOnlySpan<double> upper, int order, Span<double> columns, int count) =>
        Substitution.Solve(upper, order, order, columns, count, Triangles.Both);

    public void TriangularSolve(ReadOnlySpan<double> upper, int order, Span<double> columns, int count) =>
        Substitution.Solve(upper, order, order, columns, count, Triangles.Upper);

    public void FoldRows(Span<double> triangle, int order, Span<double> rows, int count, int stride) =>
        Householder.FoldRows(triangle, order, rows, count, stride, workers.Cancellation);
}
