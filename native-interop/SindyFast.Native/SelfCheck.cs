namespace SindyFast.Native;

/// <summary>A tiny problem with a known answer for each routine, since a library that loads may not work.</summary>
internal static class SelfCheck
{
    // Column-major: A has the columns (2, 0, 0) and (1, 0, 3), so AᵀA = [4 2; 2 10] = UᵀU with U = [2 1; 0 3].
    private static ReadOnlySpan<double> Matrix => [2, 0, 0, 1, 0, 3];

    private static ReadOnlySpan<double> Gram => [4, 0, 2, 10];

    private static ReadOnlySpan<double> Factor => [2, 0, 1, 3];

    /// <summary>Names the first routine that gets its problem wrong, or returns null.</summary>
    public static string? FirstFailure(NativeBlas blas)
    {
        Span<double> u = [.. Gram];
        if (!blas.Cholesky(u, 2, threads: 1) || !Near([u[0], u[2], u[3]], [2, 1, 3]))
            return "Cholesky factorisation";

        Span<double> x = [8, 22];
        blas.CholeskySolve(Factor, 2, x, 1, threads: 1);
        if (!Near(x, [1, 2]))
            return "Cholesky solve";

        x = [4, 6];
        blas.TriangularSolve(Factor, 2, x, 1, threads: 1);
        if (!Near(x, [1, 2]))
            return "triangular solve";

        Span<double> sum = [1, 1, 1, 1];
        blas.AddGram(Matrix, 3, 2, 3, sum, threads: 1);
        if (!Near([sum[0], sum[2], sum[3]], [5, 3, 11]))
            return "matrix product";

        // R is U, but for the sign of each row.
        Span<double> r = [.. Matrix];
        blas.Qr(r, 3, 2, 3, threads: 1);
        return Near([Math.Abs(r[0]), r[0] * r[3], Math.Abs(r[4])], [2, 2, 3]) ? null : "QR factorisation";
    }

    private static bool Near(ReadOnlySpan<double> actual, ReadOnlySpan<double> expected)
    {
        for (int i = 0; i < expected.Length; i++)
        {
            if (!(Math.Abs(actual[i] - expected[i]) <= 1e-12))
                return false;
        }

        return true;
    }
}
