using static SindyFast.Tests.KernelData;

namespace SindyFast.Tests;

public class StridedKernelTests
{
    private readonly Random random = new(4);

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    [InlineData(4)]
    [InlineData(5)]
    [InlineData(8)]
    public void Gather_and_scatter_move_one_column(int width) => Assert.All(Lengths, length =>
    {
        double[] rows = random.Reals(length * width), values = random.Reals(length);
        for (int column = 0; column < width; column++)
        {
            AssertSame(
                [.. rows.Where((_, i) => i % width == column)],
                Written(new double[length], into => Strided.Gather(rows, width, column, into)));
            AssertSame(
                [.. rows.Select((value, i) => i % width == column ? values[i / width] : value)],
                Written(rows, into => Strided.Scatter(values, into, width, column)));
        }
    });

    [Theory]
    [InlineData(23, 3, 0)]
    [InlineData(24, 3, 3)]
    [InlineData(24, 3, -1)]
    public void A_column_outside_the_matrix_is_refused(int size, int width, int column)
    {
        Assert.Throws<ArgumentException>(() => Strided.Gather(new double[size], width, column, new double[8]));
        Assert.Throws<ArgumentException>(() => Strided.Scatter(new double[8], new double[size], width, column));
    }
}
