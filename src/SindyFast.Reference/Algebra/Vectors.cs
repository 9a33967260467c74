namespace SindyFast.Reference;

/// <summary>Vector arithmetic, one element at a time.</summary>
internal static class Vectors
{
    public static double Dot(ReadOnlySpan<double> left, ReadOnlySpan<double> right)
    {
        double sum = 0;
        for (int i = 0; i < left.Length; i++)
            sum += left[i] * right[i];
        return sum;
    }

    /// <summary>sum += factor · values.</summary>
    public static void AddMultiple(double factor, ReadOnlySpan<double> values, Span<double> sum)
    {
        for (int i = 0; i < values.Length; i++)
            sum[i] += factor * values[i];
    }

    /// <summary>The Euclidean length, scaled so that no square overflows or underflows.</summary>
    public static double Norm(ReadOnlySpan<double> values)
    {
        double largest = 0, sum = 0;
        foreach (double value in values)
            largest = Math.Max(largest, Math.Abs(value));
        if (largest == 0)
            return 0;

        foreach (double value in values)
            sum += value / largest * (value / largest);
        return largest * Math.Sqrt(sum);
    }

    public static double Distance(double[] from, double[] to) => Norm([.. from.Zip(to, (a, b) => a - b)]);

    /// <summary>0, 1, …, count − 1.</summary>
    public static IEnumerable<int> Indices(int count) => Enumerable.Range(0, count);
}
