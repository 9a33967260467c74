using static SindyFast.Tests.KernelData;

namespace SindyFast.Tests;

public class ElementwiseKernelTests
{
    private readonly Random random = new(1);

    [Fact]
    public void Multiply_matches_a_plain_loop() => Assert.All(Lengths, length =>
    {
        double[] left = random.Reals(length), right = random.Reals(length);
        AssertSame(
            [.. left.Zip(right, (a, b) => a * b)],
            Written(new double[length], into => Elementwise.Multiply(left, right, into)));
    });

    [Fact]
    public void Multiply_works_in_place() => Assert.All(Lengths, length =>
    {
        double[] values = random.Reals(length);
        AssertSame([.. values.Select(value => value * value)], Written(
            values, into => Elementwise.Multiply(into, into, into)));
    });

    [Fact]
    public void Central_difference_matches_a_plain_loop() => Assert.All(Lengths, length =>
    {
        double[] values = random.Reals(length + 2);
        AssertSame(
            [.. Enumerable.Range(0, length).Select(i => (values[i + 2] - values[i]) * 0.3)],
            Written(new double[length], into => Elementwise.CentralDifference(values, 0.3, into)));
    });

    [Fact]
    public void Weighted_difference_matches_a_plain_loop() => Assert.All(Lengths, length =>
    {
        double[] x = random.WholeNumbers(length + 2);
        double[] before = random.WholeNumbers(length), after = random.WholeNumbers(length);
        AssertSame(
            [.. Enumerable.Range(0, length).Select(i =>
                (before[i] * (x[i + 1] - x[i])) + (after[i] * (x[i + 2] - x[i + 1])))],
            Written(new double[length], into => Elementwise.WeightedDifference(x, before, after, into)));
    });

    [Fact]
    public void Sine_cosine_and_exponential_match_the_scalar_ones() => Assert.All(Lengths, length =>
    {
        double[] x = random.Reals(length);
        AssertNear([.. x.Select(Math.Sin)], Written(x, into => Transcendental.Sin(into, into)), 1e-15);
        AssertNear([.. x.Select(Math.Cos)], Written(x, into => Transcendental.Cos(into, into)), 1e-15);
        AssertNear([.. x.Select(Math.Exp)], Written(x, into => Transcendental.Exp(into, into)), 1e-15);
    });

    [Fact]
    public void Operands_of_the_wrong_length_are_refused()
    {
        double[] eight = new double[8], nine = new double[9], ten = new double[10];
        Assert.Throws<ArgumentException>(() => Elementwise.Multiply(eight, nine, nine));
        Assert.Throws<ArgumentException>(() => Elementwise.Multiply(nine, eight, nine));
        Assert.Throws<ArgumentException>(() => Transcendental.Sin(eight, nine));
        Assert.Throws<ArgumentException>(() => Elementwise.CentralDifference(nine, 1, eight));
        Assert.Throws<ArgumentException>(() => Elementwise.WeightedDifference(ten, nine, eight, eight));
        Assert.Throws<ArgumentException>(() => Elementwise.WeightedDifference(ten, eight, nine, eight));
    }
}
