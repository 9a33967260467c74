using System.Numerics;
using System.Runtime.CompilerServices;

namespace SindyFast;

/// <summary>
/// The functions of a column that TensorPrimitives lacks or computes poorly. Its sinh and tanh subtract nearly equal
/// numbers near 0, and have no correct digit left at 1e-16. Its tan loses digits on large angles where the processor has no
/// fused multiply-add. These keep about 15 everywhere.
/// </summary>
internal static class ColumnFunctions
{
    private interface IFunction
    {
        static abstract Vector<double> Of(Vector<double> x);
    }

    public static void Tan(ReadOnlySpan<double> values, Span<double> results) => Map<TanOf>(values, results);

    public static void Sinh(ReadOnlySpan<double> values, Span<double> results) => Map<SinhOf>(values, results);

    public static void Cosh(ReadOnlySpan<double> values, Span<double> results) => Map<CoshOf>(values, results);

    public static void Tanh(ReadOnlySpan<double> values, Span<double> results) => Map<TanhOf>(values, results);

    public static void Sign(ReadOnlySpan<double> values, Span<double> results) => Map<SignOf>(values, results);

    public static void FiniteOrZero(ReadOnlySpan<double> values, Span<double> results) => Map<FiniteOf>(values, results);

    [MethodImpl(Jit.Hot)]
    private static void Map<TFunction>(ReadOnlySpan<double> values, Span<double> results)
        where TFunction : struct, IFunction
    {
        int width = Vector<double>.Count, whole = values.Length - (values.Length % width);
        for (int index = 0; index < whole; index += width)
            TFunction.Of(new Vector<double>(values[index..])).CopyTo(results[index..]);
        for (int index = whole; index < values.Length; index++)
            results[index] = TFunction.Of(new Vector<double>(values[index]))[0];
    }

    // Both come from e^(|x|/2), which stays finite for as long as they do.
    [MethodImpl(Jit.Inline)]
    private static (Vector<double> Sinh, Vector<double> Cosh) Hyperbolic(Vector<double> x)
    {
        Vector<double> size = Vector.Abs(x), root = Vector.Exp(0.5 * size), square = x * x;
        Vector<double> rising = 0.5 * root * root, falling = new Vector<double>(0.25) / rising;

        // Below ½ the difference would cancel, and Taylor's series up to x¹³ is exact to rounding.
        Vector<double> series = Vector<double>.One + (1.0 / (12 * 13) * square);
        series = Vector<double>.One + (1.0 / (10 * 11) * square * series);
        series = Vector<double>.One + (1.0 / (8 * 9) * square * series);
        series = Vector<double>.One + (1.0 / (6 * 7) * square * series);
        series = Vector<double>.One + (1.0 / (4 * 5) * square * series);
        series = Vector<double>.One + (1.0 / (2 * 3) * square * series);
        Vector<long> small = Vector.LessThan(size, new Vector<double>(0.5));
        return (Vector.ConditionalSelect(small, x * series, Vector.CopySign(rising - falling, x)), rising + falling);
    }

    private readonly struct TanOf : IFunction
    {
        [MethodImpl(Jit.Inline)]
        public static Vector<double> Of(Vector<double> x) => Vector.Sin(x) / Vector.Cos(x);
    }

    private readonly struct SinhOf : IFunction
    {
        [MethodImpl(Jit.Inline)]
        public static Vector<double> Of(Vector<double> x) => Hyperbolic(x).Sinh;
    }

    private readonly struct CoshOf : IFunction
    {
        [MethodImpl(Jit.Inline)]
        public static Vector<double> Of(Vector<double> x) => Hyperbolic(x).Cosh;
    }

    private readonly struct TanhOf : IFunction
    {
        [MethodImpl(Jit.Inline)]
        public static Vector<double> Of(Vector<double> x)
        {
            // Beyond 20 it rounds to ±1.
            var bound = new Vector<double>(20.0);
            (Vector<double> sinh, Vector<double> cosh) = Hyperbolic(Vector.Max(Vector.Min(x, bound), -bound));
            return sinh / cosh;
        }
    }

    private readonly struct SignOf : IFunction
    {
        [MethodImpl(Jit.Inline)]
        public static Vector<double> Of(Vector<double> x) =>
            Vector.ConditionalSelect(
                Vector.GreaterThan(Vector.Abs(x), Vector<double>.Zero), Vector.CopySign(Vector<double>.One, x), x);
    }

    private readonly struct FiniteOf : IFunction
    {
        [MethodImpl(Jit.Inline)]
        public static Vector<double> Of(Vector<double> x) => x & Vector.IsFinite(x);
    }
}
