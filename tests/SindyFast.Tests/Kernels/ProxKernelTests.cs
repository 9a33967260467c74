using static SindyFast.Tests.KernelData;

namespace SindyFast.Tests;

public class ProxKernelTests
{
    private readonly Random random = new(3);

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Thresholding_and_its_distance_match_a_plain_loop(bool soft) => Assert.All(Lengths, length =>
    {
        // Every fifth value lies exactly on its threshold.
        double[] values = random.WholeNumbers(length), before = random.WholeNumbers(length);
        double[] thresholds = [.. values.Select((value, i) => i % 5 == 0 ? Math.Abs(value) : random.Next(100))];
        double[] expected =
        [
            .. values.Zip(thresholds, (value, threshold) => soft
                ? Math.Sign(value) * Math.Max(Math.Abs(value) - threshold, 0)
                : Math.Abs(value) > threshold ? value : 0),
        ];

        double distance = double.NaN;
        AssertSame(expected, Written(before, into => distance = Apply(soft, values, thresholds, into)));
        Assert.Equal(Math.Sqrt(expected.Zip(before, (now, old) => (now - old) * (now - old)).Sum()), distance);
    });

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void NaN_in_any_lane_reaches_the_result_and_the_distance(bool soft) => Assert.All(Enumerable.Range(0, 19), lane =>
    {
        double[] values = new double[19], result = new double[19];
        values[lane] = double.NaN;
        Assert.Equal(double.NaN, Apply(soft, values, [.. values.Select(_ => 1.0)], result));
        AssertSame(values, result);
    });

    [Fact]
    public void Operands_of_the_wrong_length_are_refused()
    {
        Assert.Throws<ArgumentException>(() => Prox.Hard(new double[7], new double[8], new double[8]));
        Assert.Throws<ArgumentException>(() => Prox.Soft(new double[8], new double[7], new double[8]));
    }

    private static double Apply(bool soft, double[] values, double[] thresholds, Span<double> into) =>
        soft ? Prox.Soft(values, thresholds, into) : Prox.Hard(values, thresholds, into);
}
