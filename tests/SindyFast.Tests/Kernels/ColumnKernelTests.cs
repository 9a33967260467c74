using static SindyFast.Tests.KernelData;

namespace SindyFast.Tests;

/// <summary>The kernels that take columns by their offsets in one array.</summary>
public class ColumnKernelTests
{
    private readonly Random random = new(2);

    [Fact]
    public void A_combination_matches_a_plain_loop() => Assert.All(Lengths, length =>
    {
        foreach (int columns in (int[])[0, 1, 2, 7])
        {
            double[] values = random.WholeNumbers(length + 40), weights = random.WholeNumbers(columns);
            double[] before = random.WholeNumbers(length), expected = [.. before];
            int[] offsets = Offsets(columns, 40);
            for (int k = 0; k < columns; k++)
            {
                for (int row = 0; row < length; row++)
                    expected[row] += weights[k] * values[offsets[k] + row];
            }

            AssertSame(expected, Written(before, into => Combination.Add(values, offsets, weights, into)));
        }
    });

    // Up to 14 right columns reach every size of block, and every way of sharing the last two blocks.
    [Fact]
    public void Products_match_a_plain_loop() => Assert.All(Lengths, rows =>
    {
        double[] values = random.WholeNumbers(rows + 40);
        for (int count = 0; count <= 14; count++)
        {
            int[] left = Offsets(4, 40), right = Offsets(count, 40);
            double[] before = random.WholeNumbers(4 * count), expected = [.. before];
            for (int sum = 0; sum < expected.Length; sum++)
            {
                for (int row = 0; row < rows; row++)
                    expected[sum] += values[left[sum % 4] + row] * values[right[sum / 4] + row];
            }

            AssertSame(expected, Written(before, into => Products.Add(values, left, right, rows, into)));
        }
    });

    [Theory]
    [InlineData(-1)]
    [InlineData(9)]
    [InlineData(int.MaxValue)]
    public void A_column_outside_the_array_is_refused(int offset)
    {
        double[] values = new double[16];
        Assert.Throws<ArgumentException>(() => Combination.Add(values, [offset], [1], new double[8]));
        Assert.Throws<ArgumentException>(() => Products.Add(values, [0, 0, 0, offset], [0], 8, new double[4]));
        Assert.Throws<ArgumentException>(() => Products.Add(values, [0, 0, 0, 0], [offset], 8, new double[4]));
    }

    [Fact]
    public void Too_few_weights_or_sums_are_refused()
    {
        double[] values = new double[16];
        Assert.Throws<ArgumentException>(() => Combination.Add(values, [0, 1], [1], new double[8]));
        Assert.Throws<ArgumentException>(() => Products.Add(values, [0, 0, 0, 0], [0, 1], 8, new double[7]));
        Assert.Throws<ArgumentException>(() => Products.Add(values, [0, 0, 0], [0], 8, new double[4]));
    }

    private int[] Offsets(int count, int largest) =>
        [.. Enumerable.Range(0, count).Select(_ => random.Next(largest + 1))];
}
