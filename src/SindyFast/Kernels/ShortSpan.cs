using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace SindyFast;

/// <summary>
/// Arithmetic on short runs of values, inlined into its caller. On a few dozen, TensorPrimitives spends most of its
/// time on its checks, and at any length it runs unoptimised until the process has warmed up.
/// </summary>
internal static class ShortSpan
{
    [MethodImpl(Jit.Inline)]
    public static double Dot(ReadOnlySpan<double> left, ReadOnlySpan<double> right)
    {
        ReadOnlySpan<Vector<double>> lefts = Vectors(left), rights = Vectors(right)[..lefts.Length];
        Vector<double> sums = Vector<double>.Zero;
        for (int i = 0; i < lefts.Length; i++)
            sums = Vector.MultiplyAddEstimate(lefts[i], rights[i], sums);
        double sum = Vector.Sum(sums);
        for (int i = lefts.Length * Vector<double>.Count; i < left.Length; i++)
            sum += left[i] * right[i];
        return sum;
    }

    [MethodImpl(Jit.Inline)]
    public static double Squares(ReadOnlySpan<double> values) => Dot(values, values);

    /// <summary>result = scale · values + shift. The two may be the same span.</summary>
    [MethodImpl(Jit.Inline)]
    public static void Scale(ReadOnlySpan<double> values, double scale, Span<double> result, double shift = 0)
    {
        ReadOnlySpan<Vector<double>> sources = Vectors(values);
        Span<Vector<double>> targets = MemoryMarshal.Cast<double, Vector<double>>(result)[..sources.Length];
        for (int i = 0; i < sources.Length; i++)
            targets[i] = (sources[i] * scale) + new Vector<double>(shift);
        for (int i = sources.Length * Vector<double>.Count; i < values.Length; i++)
            result[i] = (values[i] * scale) + shift;
    }

    /// <summary>sums += weight · values.</summary>
    [MethodImpl(Jit.Inline)]
    public static void Add(double weight, ReadOnlySpan<double> values, Span<double> sums)
    {
        ReadOnlySpan<Vector<double>> sources = Vectors(values);
        Span<Vector<double>> targets = MemoryMarshal.Cast<double, Vector<double>>(sums)[..sources.Length];
        var weights = new Vector<double>(weight);
        for (int i = 0; i < sources.Length; i++)
            targets[i] = Vector.MultiplyAddEstimate(weights, sources[i], targets[i]);
        for (int i = sources.Length * Vector<double>.Count; i < values.Length; i++)
            sums[i] += weight * values[i];
    }

    /// <summary>sums += left · right, element by element.</summary>
    [MethodImpl(Jit.Inline)]
    public static void Add(ReadOnlySpan<double> left, ReadOnlySpan<double> right, Span<double> sums)
    {
        ReadOnlySpan<Vector<double>> lefts = Vectors(left), rights = Vectors(right)[..lefts.Length];
        Span<Vector<double>> targets = MemoryMarshal.Cast<double, Vector<double>>(sums)[..lefts.Length];
        for (int i = 0; i < lefts.Length; i++)
            targets[i] = Vector.MultiplyAddEstimate(lefts[i], rights[i], targets[i]);
        for (int i = lefts.Length * Vector<double>.Count; i < left.Length; i++)
            sums[i] += left[i] * right[i];
    }

    [MethodImpl(Jit.Inline)]
    private static ReadOnlySpan<Vector<double>> Vectors(ReadOnlySpan<double> values) =>
        MemoryMarshal.Cast<double, Vector<double>>(values);
}
