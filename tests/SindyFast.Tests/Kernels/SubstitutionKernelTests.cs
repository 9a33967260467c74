using static SindyFast.Tests.KernelData;

namespace SindyFast.Tests;

public class SubstitutionKernelTests
{
    private readonly Random random = new(5);

    [Theory]
    [InlineData(true, false)]
    [InlineData(false, true)]
    [InlineData(true, true)]
    public void Solves_undo_a_plain_product(bool transposed, bool upper) => Assert.All(Lengths, order =>
    {
        int stride = order + (order % 3), count = order % 11;
        double[] triangle = Triangle(order, stride), expected = random.Reals(stride * count), sides = [.. expected];
        for (int column = 0; column < count; column++)
        {
            if (upper)
                Multiply(sides.AsSpan(column * stride, order), (i, j) => i <= j ? triangle[(j * stride) + i] : 0);
            if (transposed)
                Multiply(sides.AsSpan(column * stride, order), (i, j) => j <= i ? triangle[(i * stride) + j] : 0);
        }

        Triangles triangles = (transposed ? Triangles.Transposed : 0) | (upper ? Triangles.Upper : 0);
        AssertNear(expected, Written(sides, into =>
            Substitution.Solve(triangle, order, stride, into, count, triangles)), 1e-13);
    });

    [Fact]
    public void A_column_gets_the_same_bits_alone_as_among_others()
    {
        const int order = 23, count = 19;
        double[] triangle = Triangle(order, order), together = random.Reals(order * count), alone = [.. together];
        Substitution.Solve(triangle, order, order, together, count, Triangles.Both);
        for (int column = 0; column < count; column++)
            Substitution.Solve(triangle, order, order, alone.AsSpan(column * order), 1, Triangles.Both);
        AssertSame(alone, together);
    }

    [Theory]
    [InlineData(15, 4, 8)]
    [InlineData(16, 4, 7)]
    [InlineData(16, 3, 8)]
    public void Matrices_that_overrun_their_arrays_are_refused(int triangle, int stride, int columns) =>
        Assert.Throws<ArgumentException>(() =>
            Substitution.Solve(new double[triangle], 4, stride, new double[columns], 2, Triangles.Both));

    private static void Multiply(Span<double> vector, Func<int, int, double> entry)
    {
        double[] before = [.. vector];
        vector.Clear();
        for (int i = 0; i < before.Length; i++)
        {
            for (int j = 0; j < before.Length; j++)
                vector[i] += entry(i, j) * before[j];
        }
    }

    // Well conditioned, with NaN wherever a solve must not read.
    private double[] Triangle(int order, int stride)
    {
        double[] triangle = random.Reals(stride * order);
        for (int i = 0; i < triangle.Length; i++)
        {
            (int column, int row) = Math.DivRem(i, stride);
            triangle[i] = row < column ? triangle[i] / order : row == column ? 2 + triangle[i] : double.NaN;
        }

        return triangle;
    }
}
