using static SindyFast.Native.Tests.PlainLoops;

namespace SindyFast.Native.Tests;

public sealed class RoutineTests
{
    public static TheoryData<string> Kinds => [Installed.Mkl, Installed.OpenBlas];

    // The sizes lie on both sides of a panel's edge, and reach the libraries' blocked and threaded code.
    public static MatrixTheoryData<string, int, int> Cases =>
        new([Installed.Mkl, Installed.OpenBlas], [1, 2, 7, 24, 25, 65, 270], [1, 2]);

    [Theory, MemberData(nameof(Cases))]
    public void Cholesky_recovers_the_factor_from_the_upper_triangle(string kind, int order, int threads)
    {
        double[] factor = RandomFactor(order, seed: 1);
        double[] matrix = Upper(Gram(factor, order, order, order), order, order, order, below: double.NaN);

        Assert.True(Installed.Library(kind).Cholesky(matrix, order, threads));

        AssertNear(factor, Upper(matrix, order, order, order));
    }

    [Theory, MemberData(nameof(Cases))]
    public void Solves_recover_the_columns_that_were_multiplied(string kind, int order, int threads)
    {
        NativeBlas blas = Installed.Library(kind);
        double[] factor = RandomFactor(order, seed: 2);
        double[] upper = Upper(factor, order, order, order, below: double.NaN);
        foreach (int count in new[] { 1, 3, 40 })
        {
            double[] solution = RandomMatrix(order, count, order, seed: 3);
            double[] once = Product(factor, order, solution);
            double[] twice = Product(Gram(factor, order, order, order), order, solution);

            blas.TriangularSolve(upper, order, once, count, threads);
            blas.CholeskySolve(upper, order, twice, count, threads);

            AssertNear(solution, once);
            AssertNear(solution, twice);
        }
    }

    [Theory, MemberData(nameof(Cases))]
    public void AddGram_adds_to_the_upper_triangle(string kind, int columns, int threads)
    {
        foreach ((int rows, int stride) in new[] { (1, 1), (130, 133) })
        {
            double[] matrix = RandomMatrix(rows, columns, stride, seed: 4);
            double[] gram = RandomMatrix(columns, columns, columns, seed: 5);
            double[] expected = [.. Gram(matrix, rows, columns, stride).Zip(gram, (sum, start) => sum + start)];

            Installed.Library(kind).AddGram(matrix, rows, columns, stride, gram, threads);

            AssertNear(Upper(expected, columns, columns, columns), Upper(gram, columns, columns, columns));
        }
    }

    [Theory, MemberData(nameof(Cases))]
    public void Qr_of_a_tall_or_wide_matrix_keeps_its_Gram_matrix(string kind, int columns, int threads)
    {
        foreach (int rows in new[] { columns + 30, columns / 2 + 1 })
        {
            int stride = rows + 3;
            double[] matrix = RandomMatrix(rows, columns, stride, seed: 6);
            double[] expected = Gram(matrix, rows, columns, stride);

            Installed.Library(kind).Qr(matrix, rows, columns, stride, threads);

            AssertNear(expected, Gram(Upper(matrix, rows, columns, stride), rows, columns, rows));
            Assert.Equal(3 * (columns - 1), matrix.Count(double.IsNaN));
        }
    }

    [Theory, MemberData(nameof(Kinds))]
    public void Cholesky_refuses_what_is_not_positive_definite(string kind)
    {
        NativeBlas blas = Installed.Library(kind);

        Assert.False(blas.Cholesky([1, 2, 2, 1], 2, 1));
        Assert.False(blas.Cholesky([1, 1, 1, 1], 2, 1));
        Assert.False(blas.Cholesky([1, 0, double.NaN, 1], 2, 1));
        Assert.False(blas.Cholesky([double.PositiveInfinity], 1, 1));
    }

    [Theory, MemberData(nameof(Kinds))]
    public void Empty_matrices_make_no_call(string kind)
    {
        NativeBlas blas = Installed.Library(kind);
        long calls = blas.Calls;
        double[] gram = [5];

        Assert.True(blas.Cholesky([], 0, 1));
        blas.CholeskySolve([], 0, [], 3, 1);
        blas.CholeskySolve([2], 1, [], 0, 1);
        blas.TriangularSolve([], 0, [], 3, 1);
        blas.AddGram([], 0, 1, 0, gram, 1);
        blas.AddGram([], 4, 0, 4, [], 1);
        blas.Qr([], 0, 3, 8, 1);
        blas.Qr([], 3, 0, 3, 1);

        Assert.Equal([5], gram);
        Assert.Equal(calls, blas.Calls);
    }

    [Theory, MemberData(nameof(Kinds))]
    public void Bad_arguments_never_reach_the_library(string kind)
    {
        NativeBlas blas = Installed.Library(kind);
        long calls = blas.Calls;
        double[] a = new double[4], b = new double[4];
        const int Wraps = 65_536;   // Its square is 0 in 32 bits.
        Action[] bad =
        [
            () => blas.Cholesky(a, -1, 1),
            () => blas.Cholesky(a, 3, 1),
            () => blas.Cholesky(a, Wraps, 1),
            () => blas.Cholesky(a, 2, 0),
            () => blas.CholeskySolve(a, 3, b, 1, 1),
            () => blas.CholeskySolve(a, 2, b, 3, 1),
            () => blas.CholeskySolve(a, 2, b, -1, 1),
            () => blas.CholeskySolve(a, 2, b, int.MaxValue, 1),
            () => blas.CholeskySolve(a, 2, a, 1, 1),
            () => blas.TriangularSolve(a, 3, b, 1, 1),
            () => blas.TriangularSolve(a, 2, b, 1, -1),
            () => blas.AddGram(a, 2, 2, 1, b, 1),
            () => blas.AddGram(a, 2, 2, 3, b, 1),
            () => blas.AddGram(a, 2, 2, int.MaxValue, b, 1),
            () => blas.AddGram(a, 1, 3, 1, b, 1),
            () => blas.AddGram(a, 2, 2, 2, a, 1),
            () => blas.AddGram(a, 2, 2, 2, b, 0),
            () => blas.Qr(a, -2, -2, 2, 1),
            () => blas.Qr(a, 2, 2, 1, 1),
            () => blas.Qr(a, Wraps, Wraps, Wraps, 1),
            () => blas.Qr(a, 2, 2, 2, 0),
        ];

        Assert.All(bad, call => Assert.ThrowsAny<ArgumentException>(call));
        Assert.Equal(calls, blas.Calls);
    }

    [Theory, MemberData(nameof(Kinds))]
    public void Calls_allocate_nothing(string kind)
    {
        NativeBlas blas = Installed.Library(kind);
        void CallEach(int threads)
        {
            Span<double> matrix = [4, 0, 2, 10], other = [1, 2, 3, 4];
            blas.Cholesky(matrix, 2, threads);
            blas.CholeskySolve(matrix, 2, other, 2, threads);
            blas.TriangularSolve(matrix, 2, other, 2, threads);
            blas.AddGram(matrix, 2, 2, 2, other, threads);
            blas.Qr(matrix, 2, 2, 2, threads);
        }

        Assert.Equal(0, Allocation.WhenRepeated(() =>
        {
            CallEach(1);
            CallEach(2);
        }));
    }
}
