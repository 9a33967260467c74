using System.Buffers;
using SindyFast.Native;

namespace SindyFast;

/// <summary>MKL or OpenBLAS. Only calls that run outside the engine's own parallel loops get their threads.</summary>
internal sealed class NativeAlgebra(NativeBlas blas, Workers workers) : ILinearAlgebra
{
    private const int ThreadedOrder = 512;

    public bool Cholesky(Memory<double> matrix, int order) =>
        blas.Cholesky(matrix.Span, order, order < ThreadedOrder ? 1 : workers.Threads);

    public void CholeskySolve(ReadOnlySpan<double> upper, int order, Span<double> columns, int count) =>
        blas.CholeskySolve(upper, order, columns, count, threads: 1);

    public void TriangularSolve(ReadOnlySpan<double> upper, int order, Span<double> columns, int count) =>
        blas.TriangularSolve(upper, order, columns, count, threads: 1);

    public void FoldRows(Span<double> triangle, int order, Span<double> rows, int count, int stride)
    {
        int height = order + count;
        double[] stacked = ArrayPool<double>.Shared.Rent(checked(height * order));
        for (int column = 0; column < order; column++)
        {
            triangle.Slice(column * order, order).CopyTo(stacked.AsSpan(column * height));
            rows.Slice(column * stride, count).CopyTo(stacked.AsSpan((column * height) + order));
        }

        blas.Qr(stacked, height, order, height, threads: 1);
        for (int column = 0; column < order; column++)
            stacked.AsSpan(column * height, column + 1).CopyTo(triangle[(column * order)..]);
        ArrayPool<double>.Shared.Return(stacked);
    }

    /// <summary>Adds AᵀA to the upper triangle of <paramref name="gram"/>.</summary>
    public void AddGram(ReadOnlySpan<double> matrix, int rows, int columns, int stride, Span<double> gram) =>
        blas.AddGram(matrix, rows, columns, stride, gram, workers.Threads);
}
