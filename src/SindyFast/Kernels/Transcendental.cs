using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace SindyFast;

/// <summary>The runtime's vector sine, cosine and exponential, called so that they give the same bits at every call.</summary>
/// <remarks>
/// They choose their formula by the largest lane, so the last bit depends on which values share a vector. Through
/// TensorPrimitives that changes with the column's address, and also while a process warms up, because the precompiled
/// entry points cut each vector into 128-bit pieces. A kernel that is optimised at once inlines past those entry points.
/// </remarks>
internal static class Transcendental
{
    private enum Function
    {
        Sin,
        Cos,
        Exp,
    }

    public static void Sin(ReadOnlySpan<double> values, Span<double> results) => Map(Function.Sin, values, results);

    public static void Cos(ReadOnlySpan<double> values, Span<double> results) => Map(Function.Cos, values, results);

    public static void Exp(ReadOnlySpan<double> values, Span<double> results) => Map(Function.Exp, values, results);

    [MethodImpl(Jit.Hot)]
    private static void Map(Function function, ReadOnlySpan<double> values, Span<double> results)
    {
        Bounds.Require(values.Length == results.Length);
        Elementwise.Run(new Step(function, values, results), results.Length);
    }

    private readonly ref struct Step(Function function, ReadOnlySpan<double> values, Span<double> results) : IElementStep
    {
        private readonly ref double values = ref MemoryMarshal.GetReference(values);
        private readonly ref double results = ref MemoryMarshal.GetReference(results);

        // Compiled on its own: five copies in the unrolled loop could spend the JIT's budget for inlining.
        [MethodImpl(Jit.Hot)]
        public void At<TSimd, TVector>(nint index)
            where TSimd : struct, ISimd<TVector>
            where TVector : struct
        {
            TVector value = TSimd.Load(ref values, index);
            TVector result = function switch
            {
                Function.Sin => TSimd.Sin(value),
                Function.Cos => TSimd.Cos(value),
                _ => TSimd.Exp(value),
            };
            TSimd.Store(result, ref results, index);
        }
    }
}
