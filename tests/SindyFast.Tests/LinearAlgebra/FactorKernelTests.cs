using static SindyFast.Tests.KernelData;

namespace SindyFast.Tests;

/// <summary>The managed factorisations, held to plain products. Matrices are column-major.</summary>
public class FactorKernelTests
{
    private readonly Random random = new(6);
    private readonly ManagedAlgebra algebra = new(new Workers(1));

    [Fact]
    public void Cholesky_recovers_a_known_factor() =>
        Assert.All([.. Enumerable.Range(0, 116), 128, 129, 255, 256, 257, 580], order =>
    {
        double[] factor = Factor(order), matrix = Gram(factor, order, order, order);
        for (int i = 0; i < matrix.Length; i++)
            matrix[i] = i % order > i / order ? double.NaN : matrix[i];

        Assert.True(algebra.Cholesky(matrix, order));
        AssertNear(factor, Upper(matrix, order), 1e-13);
    });

    [Fact]
    public void Cholesky_gives_the_same_bits_on_any_number_of_threads()
    {
        const int order = 300;
        double[] one = Gram(Factor(order), order, order, order), several = [.. one];
        Assert.True(algebra.Cholesky(one, order));
        Assert.True(new ManagedAlgebra(new Workers(4)).Cholesky(several, order));
        AssertSame(one, several);
    }

    [Theory]
    [InlineData(0, 0.0)]
    [InlineData(31, -1.0)]
    [InlineData(32, double.NaN)]
    [InlineData(69, 0.0)]
    public void Cholesky_refuses_a_matrix_that_is_not_positive_definite(int pivot, double value)
    {
        const int order = 70;
        double[] matrix = Gram(Factor(order), order, order, order);
        matrix[pivot * (order + 1)] = value;
        Assert.False(algebra.Cholesky(matrix, order));
    }

    [Fact]
    public void Solves_match_a_worked_example()
    {
        // U = [2 1; 0 3], so UᵀU = [4 2; 2 10].
        double[] upper = [2, 0, 1, 3], both = [8, 22, 2, -8], triangular = [4, 6];
        algebra.CholeskySolve(upper, 2, both, 2);
        algebra.TriangularSolve(upper, 2, triangular, 1);
        AssertNear([1, 2, 1, -1], both, 1e-15);
        AssertNear([1, 2], triangular, 1e-15);
    }

    [Fact]
    public void Folding_rows_adds_their_products_to_the_triangles() => Assert.All(Lengths, count =>
    {
        int order = 1 + (count * 7 % 37), stride = count + (count % 3);
        double[] triangle = count % 2 == 0 ? Factor(order) : new double[order * order];
        double[] rows = [.. random.Reals(stride * order).Select((value, i) => i % stride < count ? value : double.NaN)];
        double[] expected =
            [.. Gram(triangle, order, order, order).Zip(Gram(rows, count, order, stride), (a, b) => a + b)];

        double[] folded = Written(triangle, into => algebra.FoldRows(into, order, rows, count, stride));
        AssertNear(expected, Gram(folded, order, order, order), 1e-12);
        AssertSame(Upper(folded, order), folded);
    });

    // Läuchli's matrix: a row of ones over εI. Its Gram matrix rounds to all ones, yet |Rⱼⱼ| = ε √((j + 1) / j).
    [Fact]
    public void Folding_keeps_what_a_gram_matrix_would_lose()
    {
        const int order = 9, count = order + 1;
        const double small = 1e-9;
        double[] rows = new double[count * order], triangle = new double[order * order];
        for (int j = 0; j < order; j++)
            (rows[j * count], rows[(j * count) + j + 1]) = (1, small);

        algebra.FoldRows(triangle, order, rows, count, count);
        for (int j = 1; j < order; j++)
            Assert.Equal(Math.Sqrt((j + 1.0) / j), Math.Abs(triangle[j * (order + 1)]) / small, 1e-6);
    }

    [Fact]
    public void Folding_passes_over_zero_and_repeated_columns()
    {
        const int order = 10, count = 20;
        double[] rows = random.Reals(count * order), triangle = new double[order * order];
        rows.AsSpan(0, count).Clear();
        rows.AsSpan(5 * count, count).Clear();
        rows.AsSpan(count, count).CopyTo(rows.AsSpan(2 * count));
        double[] expected = Gram(rows, count, order, count);

        algebra.FoldRows(triangle, order, rows, count, count);
        AssertNear(expected, Gram(triangle, order, order, order), 1e-13);
    }

    private static double[] Upper(double[] matrix, int order) =>
        [.. matrix.Select((value, i) => i % order <= i / order ? value : 0)];

    private static double[] Gram(double[] matrix, int rows, int columns, int stride)
    {
        double[] gram = new double[columns * columns];
        for (int j = 0; j < columns; j++)
        {
            for (int i = 0; i <= j; i++)
            {
                double sum = 0;
                for (int k = 0; k < rows; k++)
                    sum += matrix[(i * stride) + k] * matrix[(j * stride) + k];
                gram[(j * columns) + i] = gram[(i * columns) + j] = sum;
            }
        }

        return gram;
    }

    private double[] Factor(int order) =>
        Upper([.. random.Reals(order * order).Select((value, i) => i % (order + 1) == 0 ? 2 + value : value / order)],
            order);
}
