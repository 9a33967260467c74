using static SindyFast.Reference.Vectors;

namespace SindyFast.Reference;

/// <summary>Gaussian elimination with row exchanges, for square systems that are not positive definite.</summary>
internal sealed class Lu
{
    private readonly double[][] rows;
    private readonly int[] origins;

    /// <summary>Factors a matrix in place, given by its rows.</summary>
    public Lu(double[][] matrix, CancellationToken cancellation)
    {
        (rows, origins) = (matrix, [.. Indices(matrix.Length)]);
        for (int k = 0; k < rows.Length; k++)
        {
            cancellation.ThrowIfCancellationRequested();
            int pivot = Enumerable.Range(k, rows.Length - k).MaxBy(i => Math.Abs(rows[i][k]));
            (rows[k], rows[pivot], origins[k], origins[pivot]) = (rows[pivot], rows[k], origins[pivot], origins[k]);
            foreach (double[] row in rows[(k + 1)..].Where(row => row[k] != 0))
            {
                row[k] /= rows[k][k];
                AddMultiple(-row[k], rows[k].AsSpan(k + 1), row.AsSpan(k + 1));
            }
        }
    }

    public double[] Solve(double[] side)
    {
        double[] x = [.. origins.Select(origin => side[origin])];
        for (int i = 0; i < x.Length; i++)
            x[i] -= Dot(rows[i].AsSpan(0, i), x);
        for (int i = x.Length - 1; i >= 0; i--)
            x[i] = (x[i] - Dot(rows[i].AsSpan(i + 1), x.AsSpan(i + 1))) / rows[i][i];
        return x;
    }
}
