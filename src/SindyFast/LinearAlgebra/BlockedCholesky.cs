using System.Runtime.CompilerServices;

namespace SindyFast;

/// <summary>
/// Cholesky by panels of rows. A panel first loses what the rows above it account for, which is a block of inner
/// products between columns of U, and is then solved against its own diagonal block.
/// </summary>
internal sealed class BlockedCholesky
{
    private const int Panel = 32;
    private const int Strip = 48;
    private const int Depth = 512;
    private const int ThreadedOrder = 256;

    private readonly Workers workers;
    private readonly Action<int, int> finishStrip;
    private Memory<double> matrix;
    private int order;
    private int top;

    public BlockedCholesky(Workers workers)
    {
        this.workers = workers;
        finishStrip = FinishStrip;
    }

    public bool Factor(Memory<double> symmetric, int size)
    {
        (matrix, order) = (symmetric, size);
        for (top = 0; top < order; top += Panel)
        {
            int height = Math.Min(Panel, order - top);
            if (top > 0)
                SubtractRowsAbove(top, height, height);
            if (!FactorDiagonalBlock(matrix.Span[((top * order) + top)..], height, order))
                return false;

            int strips = (order - top - height + Strip - 1) / Strip;
            if (strips > 0)
                workers.For(strips, order < ThreadedOrder ? 1 : workers.Threads, finishStrip);
        }

        return true;
    }

    // Row by row, so that the entries of a row are independent of each other and their sums overlap.
    [MethodImpl(Jit.Hot)]
    private static bool FactorDiagonalBlock(Span<double> block, int size, int stride)
    {
        for (int row = 0; row < size; row++)
        {
            ReadOnlySpan<double> above = block.Slice(row * stride, row);
            double reciprocal = 0;
            for (int column = row; column < size; column++)
            {
                ReadOnlySpan<double> other = block.Slice(column * stride, above.Length);
                double rest = block[(column * stride) + row];
                for (int k = 0; k < above.Length; k++)
                    rest -= above[k] * other[k];

                if (column > row)
                {
                    block[(column * stride) + row] = rest * reciprocal;
                    continue;
                }

                if (!(rest > 0))
                    return false;
                reciprocal = 1 / (block[(row * stride) + row] = Math.Sqrt(rest));
            }
        }

        return true;
    }

    private void FinishStrip(int strip, int worker)
    {
        int first = top + Panel + (strip * Strip), count = Math.Min(Strip, order - first);
        SubtractRowsAbove(first, count, Panel);
        Span<double> values = matrix.Span;
        Substitution.Solve(
            values[((top * order) + top)..], Panel, order, values[((first * order) + top)..], count, Triangles.Transposed);
    }

    [MethodImpl(Jit.Hot)]
    private void SubtractRowsAbove(int firstColumn, int count, int height)
    {
        const int group = Products.Group;
        Span<double> values = matrix.Span;
        Span<double> sums = stackalloc double[Panel * Strip];
        Span<int> left = stackalloc int[Panel], right = stackalloc int[count];
        for (int i = 0; i < Panel; i++)
            left[i] = (top + Math.Min(i, height - 1)) * order;
        for (int j = 0; j < count; j++)
            right[j] = (firstColumn + j) * order;

        for (int row = 0; row < top; row += Depth)
        {
            for (int i = 0; i < height; i += group)
                Products.Add(values[row..], left.Slice(i, group), right, Math.Min(Depth, top - row), sums[(i * count)..]);
        }

        for (int j = 0; j < count; j++)
        {
            Span<double> column = values.Slice(right[j] + top, height);
            for (int i = 0; i < column.Length; i++)
                column[i] -= sums[(i / group * group * count) + (j * group) + (i % group)];
        }
    }
}
