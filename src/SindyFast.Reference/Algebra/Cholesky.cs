using static SindyFast.Reference.Vectors;

namespace SindyFast.Reference;

/// <summary>Solves a symmetric system through A = LLᵀ.</summary>
internal static class Cholesky
{
    /// <summary>A⁻¹b, or null if A is not positive definite.</summary>
    public static double[]? Solve(double[][] a, double[] b)
    {
        double[][] lower = [.. a.Select((row, i) => row[..(i + 1)])];
        for (int i = 0; i < b.Length; i++)
        {
            for (int j = 0; j <= i; j++)
            {
                double rest = a[i][j] - Dot(lower[i].AsSpan(0, j), lower[j]);
                if (j == i && !(rest > 0))
                    return null;
                lower[i][j] = j == i ? Math.Sqrt(rest) : rest / lower[j][j];
            }
        }

        double[] x = [.. b];
        for (int i = 0; i < x.Length; i++)
            x[i] = (x[i] - Dot(lower[i].AsSpan(0, i), x)) / lower[i][i];
        for (int i = x.Length - 1; i >= 0; i--)
        {
            x[i] /= lower[i][i];
            AddMultiple(-x[i], lower[i].AsSpan(0, i), x);
        }

        return x;
    }
}
