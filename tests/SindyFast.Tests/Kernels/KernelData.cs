namespace SindyFast.Tests;

/// <summary>
/// Operands for kernels. Small whole numbers make every sum exact, in any order and with or without fusing.
/// </summary>
internal static class KernelData
{
    public const int LongestLength = 256;

    private const int Margin = 9;
    private const double Untouched = 12345.5;

    public static IEnumerable<int> Lengths => Enumerable.Range(0, LongestLength + 1);

    public static double[] WholeNumbers(this Random random, int count) =>
        [.. Enumerable.Range(0, count).Select(_ => (double)random.Next(-99, 100))];

    public static double[] Reals(this Random random, int count) =>
        [.. Enumerable.Range(0, count).Select(_ => random.Uniform(-1, 1))];

    /// <summary>
    /// Runs a kernel on an unaligned copy of its destination, and fails if it writes beyond either end.
    /// </summary>
    public static double[] Written(double[] before, Action<Span<double>> kernel)
    {
        double[] margin = [.. Enumerable.Repeat(Untouched, Margin)], padded = [.. margin, .. before, .. margin];
        kernel(padded.AsSpan(Margin, before.Length));
        Assert.Equal(margin, padded[..Margin]);
        Assert.Equal(margin, padded[^Margin..]);
        return padded[Margin..^Margin];
    }

    public static void AssertSame(ReadOnlySpan<double> expected, ReadOnlySpan<double> actual) =>
        AssertNear(expected, actual, 0);

    /// <summary>NaN is near only NaN.</summary>
    public static void AssertNear(ReadOnlySpan<double> expected, ReadOnlySpan<double> actual, double tolerance)
    {
        Assert.Equal(expected.Length, actual.Length);
        for (int i = 0; i < expected.Length; i++)
        {
            if (!expected[i].Equals(actual[i]) && !(Math.Abs(expected[i] - actual[i]) <= tolerance))
                Assert.Fail($"At {i} of {expected.Length}: expected {expected[i]}, but got {actual[i]}.");
        }
    }
}
