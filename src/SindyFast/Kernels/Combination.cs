using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace SindyFast;

/// <summary>Weighted sums of columns: predictions, residuals, filters and Householder updates.</summary>
internal static class Combination
{
    /// <summary>destination += Σₖ weights[k] · the column at offsets[k] in <paramref name="values"/>.</summary>
    public static void Add(
        ReadOnlySpan<double> values, ReadOnlySpan<int> offsets, ReadOnlySpan<double> weights, Span<double> destination)
    {
        Bounds.Require(weights.Length == offsets.Length);
        Bounds.RequireColumns(values.Length, offsets, destination.Length);
        var kernel = new Kernel(values, offsets, weights, destination);
        Simd.Run(ref kernel);
    }

    private readonly ref struct Kernel(
        ReadOnlySpan<double> values, ReadOnlySpan<int> offsets, ReadOnlySpan<double> weights, Span<double> destination)
        : IKernel
    {
        private readonly ReadOnlySpan<double> values = values;
        private readonly ReadOnlySpan<int> offsets = offsets;
        private readonly ReadOnlySpan<double> weights = weights;
        private readonly Span<double> destination = destination;

        [MethodImpl(Jit.Hot)]
        public void Run<TSimd, TVector>()
            where TSimd : struct, ISimd<TVector>
            where TVector : struct
        {
            ref double origin = ref MemoryMarshal.GetReference(values);
            ref double into = ref MemoryMarshal.GetReference(destination);
            ref double weight = ref MemoryMarshal.GetReference(weights);
            ReadOnlySpan<int> columns = offsets;
            nint length = destination.Length, width = TSimd.Width, row = 0;

            // Eight sums at once hide the latency of the multiply-adds.
            for (; row + (8 * width) <= length; row += 8 * width)
            {
                ref double sums = ref Unsafe.Add(ref into, row);
                TVector s0 = TSimd.Load(ref sums, 0), s1 = TSimd.Load(ref sums, width);
                TVector s2 = TSimd.Load(ref sums, 2 * width), s3 = TSimd.Load(ref sums, 3 * width);
                TVector s4 = TSimd.Load(ref sums, 4 * width), s5 = TSimd.Load(ref sums, 5 * width);
                TVector s6 = TSimd.Load(ref sums, 6 * width), s7 = TSimd.Load(ref sums, 7 * width);
                for (int k = 0; k < columns.Length; k++)
                {
                    ref double column = ref Unsafe.Add(ref origin, columns[k] + row);
                    TVector factor = TSimd.Broadcast(Unsafe.Add(ref weight, k));
                    s0 = TSimd.MultiplyAdd(factor, TSimd.Load(ref column, 0), s0);
                    s1 = TSimd.MultiplyAdd(factor, TSimd.Load(ref column, width), s1);
                    s2 = TSimd.MultiplyAdd(factor, TSimd.Load(ref column, 2 * width), s2);
                    s3 = TSimd.MultiplyAdd(factor, TSimd.Load(ref column, 3 * width), s3);
                    s4 = TSimd.MultiplyAdd(factor, TSimd.Load(ref column, 4 * width), s4);
                    s5 = TSimd.MultiplyAdd(factor, TSimd.Load(ref column, 5 * width), s5);
                    s6 = TSimd.MultiplyAdd(factor, TSimd.Load(ref column, 6 * width), s6);
                    s7 = TSimd.MultiplyAdd(factor, TSimd.Load(ref column, 7 * width), s7);
                }

                TSimd.Store(s0, ref sums, 0);
                TSimd.Store(s1, ref sums, width);
                TSimd.Store(s2, ref sums, 2 * width);
                TSimd.Store(s3, ref sums, 3 * width);
                TSimd.Store(s4, ref sums, 4 * width);
                TSimd.Store(s5, ref sums, 5 * width);
                TSimd.Store(s6, ref sums, 6 * width);
                TSimd.Store(s7, ref sums, 7 * width);
            }

            for (; row + width <= length; row += width)
                Step<TSimd, TVector>(ref origin, columns, ref weight, ref into, row);
            for (; row < length; row++)
                Step<Scalar, double>(ref origin, columns, ref weight, ref into, row);
        }

        [MethodImpl(Jit.Inline)]
        private static void Step<TSimd, TVector>(
            ref double origin, ReadOnlySpan<int> columns, ref double weight, ref double into, nint row)
            where TSimd : struct, ISimd<TVector>
            where TVector : struct
        {
            TVector sum = TSimd.Load(ref into, row);
            for (int k = 0; k < columns.Length; k++)
            {
                TVector factor = TSimd.Broadcast(Unsafe.Add(ref weight, k));
                sum = TSimd.MultiplyAdd(factor, TSimd.Load(ref origin, columns[k] + row), sum);
            }

            TSimd.Store(sum, ref into, row);
        }
    }
}
