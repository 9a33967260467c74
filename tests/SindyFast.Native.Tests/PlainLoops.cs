namespace SindyFast.Native.Tests;

/// <summary>Column-major test matrices, and the textbook arithmetic that the native results are held to.</summary>
internal static class PlainLoops
{
    /// <summary>Values in [-1, 1). The padding between columns is NaN, and the last column has none.</summary>
    public static double[] RandomMatrix(int rows, int columns, int stride, int seed)
    {
        var random = new Random(seed);
        return [.. Enumerable.Range(0, (columns - 1) * stride + rows)
            .Select(i => i % stride < rows ? 2 * random.NextDouble() - 1 : double.NaN)];
    }

    /// <summary>A well-conditioned upper triangle with a positive diagonal.</summary>
    public static double[] RandomFactor(int order, int seed) =>
        [.. Upper(RandomMatrix(order, order, order, seed), order, order, order)
            .Select((value, i) => i % (order + 1) == 0 ? 2 + value : value / order)];

    /// <summary>The upper triangle, packed to a stride of <paramref name="rows"/>, with a filler below it.</summary>
    public static double[] Upper(double[] matrix, int rows, int columns, int stride, double below = 0) =>
        [.. from j in Enumerable.Range(0, columns)
            from i in Enumerable.Range(0, rows)
            select i <= j ? matrix[j * stride + i] : below];

    public static double[] Gram(double[] matrix, int rows, int columns, int stride)
    {
        double[] gram = new double[columns * columns];
        for (int j = 0; j < columns; j++)
        {
            for (int i = 0; i < columns; i++)
            {
                for (int k = 0; k < rows; k++)
                    gram[j * columns + i] += matrix[i * stride + k] * matrix[j * stride + k];
            }
        }

        return gram;
    }

    public static double[] Product(double[] square, int order, double[] columns)
    {
        double[] product = new double[columns.Length];
        for (int i = 0; i < product.Length; i++)
        {
            for (int k = 0; k < order; k++)
                product[i] += square[k * order + i % order] * columns[i / order * order + k];
        }

        return product;
    }

    public static void AssertNear(double[] expected, double[] actual)
    {
        Assert.Equal(expected.Length, actual.Length);
        for (int i = 0; i < expected.Length; i++)
        {
            if (!(Math.Abs(expected[i] - actual[i]) <= 1e-11))
                Assert.Fail($"At {i}: expected {expected[i]}, but got {actual[i]}.");
        }
    }
}
