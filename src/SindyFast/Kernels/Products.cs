using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace SindyFast;

/// <summary>Inner products between columns, a block of them at a time, summed in registers.</summary>
internal static class Products
{
    /// <summary>The number of left columns in one call.</summary>
    public const int Group = 4;

    private interface ICount
    {
        static abstract int Value { get; }
    }

    /// <summary>
    /// sums[4j + i] += left column i · right column j. A column is <paramref name="rows"/> consecutive values, and is
    /// given by its offset in <paramref name="values"/>.
    /// </summary>
    public static void Add(
        ReadOnlySpan<double> values, ReadOnlySpan<int> left, ReadOnlySpan<int> right, int rows, Span<double> sums)
    {
        Bounds.Require(left.Length == Group && sums.Length / Group >= right.Length);
        Bounds.RequireColumns(values.Length, left, rows);
        Bounds.RequireColumns(values.Length, right, rows);
        var kernel = new Kernel(values, left, right, rows, sums);
        Simd.Run(ref kernel);
    }

    /// <summary>One inner product. Unlike TensorPrimitives.Dot, it takes empty vectors.</summary>
    public static double Dot(ReadOnlySpan<double> left, ReadOnlySpan<double> right) =>
        left.IsEmpty ? 0 : TensorPrimitives.Dot(left, right);

    private readonly ref struct Kernel(
        ReadOnlySpan<double> values, ReadOnlySpan<int> left, ReadOnlySpan<int> right, int rows, Span<double> sums) : IKernel
    {
        private readonly ReadOnlySpan<double> values = values;
        private readonly ReadOnlySpan<int> left = left;
        private readonly ReadOnlySpan<int> right = right;
        private readonly Span<double> sums = sums;

        [MethodImpl(Jit.Hot)]
        public void Run<TSimd, TVector>()
            where TSimd : struct, ISimd<TVector>
            where TVector : struct
        {
            int whole = rows - (rows % TSimd.Width);
            if (whole > 0)
                Blocks<TSimd, TVector>(0, whole);
            if (whole < rows)
                Blocks<Scalar, double>(whole, rows - whole);
        }

        [MethodImpl(Jit.Hot)]
        private void Blocks<TSimd, TVector>(int firstRow, int length)
            where TSimd : struct, ISimd<TVector>
            where TVector : struct
        {
            // 4 × 6 sums and their operands fit 32 registers, and 4 × 3 fit 16.
            int widest = TSimd.HasManyRegisters ? 6 : 3;
            ref double origin = ref Unsafe.Add(ref MemoryMarshal.GetReference(values), firstRow);
            ref int lefts = ref MemoryMarshal.GetReference(left);
            for (int done = 0, count; done < right.Length; done += count)
            {
                // The last two blocks share what is left evenly: a narrow block has too few sums to hide their latency.
                int remaining = right.Length - done;
                count = remaining <= widest ? remaining : remaining < 2 * widest ? (remaining + 1) / 2 : widest;
                ref int rights = ref Unsafe.Add(ref MemoryMarshal.GetReference(right), done);
                ref double into = ref sums[Group * done];
                switch (count)
                {
                    case 1: Block<TSimd, TVector, One>(ref origin, ref lefts, ref rights, length, ref into); break;
                    case 2: Block<TSimd, TVector, Two>(ref origin, ref lefts, ref rights, length, ref into); break;
                    case 3: Block<TSimd, TVector, Three>(ref origin, ref lefts, ref rights, length, ref into); break;
                    case 4: Block<TSimd, TVector, Four>(ref origin, ref lefts, ref rights, length, ref into); break;
                    case 5: Block<TSimd, TVector, Five>(ref origin, ref lefts, ref rights, length, ref into); break;
                    default: Block<TSimd, TVector, Six>(ref origin, ref lefts, ref rights, length, ref into); break;
                }
            }
        }
    }

    // TCount.Value is a constant to the JIT, so each specialisation keeps only its own right columns.
    [MethodImpl(Jit.Hot)]
    private static void Block<TSimd, TVector, TCount>(
        ref double origin, ref int left, ref int right, nint length, ref double sums)
        where TSimd : struct, ISimd<TVector>
        where TVector : struct
        where TCount : struct, ICount
    {
        ref double left0 = ref Column(ref origin, ref left, 0, Group);
        ref double left1 = ref Column(ref origin, ref left, 1, Group);
        ref double left2 = ref Column(ref origin, ref left, 2, Group);
        ref double left3 = ref Column(ref origin, ref left, 3, Group);
        ref double right0 = ref Column(ref origin, ref right, 0, TCount.Value);
        ref double right1 = ref Column(ref origin, ref right, 1, TCount.Value);
        ref double right2 = ref Column(ref origin, ref right, 2, TCount.Value);
        ref double right3 = ref Column(ref origin, ref right, 3, TCount.Value);
        ref double right4 = ref Column(ref origin, ref right, 4, TCount.Value);
        ref double right5 = ref Column(ref origin, ref right, 5, TCount.Value);
        TVector s00 = default, s10 = default, s20 = default, s30 = default;
        TVector s01 = default, s11 = default, s21 = default, s31 = default;
        TVector s02 = default, s12 = default, s22 = default, s32 = default;
        TVector s03 = default, s13 = default, s23 = default, s33 = default;
        TVector s04 = default, s14 = default, s24 = default, s34 = default;
        TVector s05 = default, s15 = default, s25 = default, s35 = default;

        for (nint row = 0; row < length; row += TSimd.Width)
        {
            TVector a = TSimd.Load(ref left0, row), b = TSimd.Load(ref left1, row);
            TVector c = TSimd.Load(ref left2, row), d = TSimd.Load(ref left3, row);
            Step<TSimd, TVector>(a, b, c, d, TSimd.Load(ref right0, row), ref s00, ref s10, ref s20, ref s30);
            if (TCount.Value > 1)
                Step<TSimd, TVector>(a, b, c, d, TSimd.Load(ref right1, row), ref s01, ref s11, ref s21, ref s31);
            if (TCount.Value > 2)
                Step<TSimd, TVector>(a, b, c, d, TSimd.Load(ref right2, row), ref s02, ref s12, ref s22, ref s32);
            if (TCount.Value > 3)
                Step<TSimd, TVector>(a, b, c, d, TSimd.Load(ref right3, row), ref s03, ref s13, ref s23, ref s33);
            if (TCount.Value > 4)
                Step<TSimd, TVector>(a, b, c, d, TSimd.Load(ref right4, row), ref s04, ref s14, ref s24, ref s34);
            if (TCount.Value > 5)
                Step<TSimd, TVector>(a, b, c, d, TSimd.Load(ref right5, row), ref s05, ref s15, ref s25, ref s35);
        }

        TSimd.AddSums(s00, s10, s20, s30, ref sums);
        if (TCount.Value > 1)
            TSimd.AddSums(s01, s11, s21, s31, ref Unsafe.Add(ref sums, 1 * Group));
        if (TCount.Value > 2)
            TSimd.AddSums(s02, s12, s22, s32, ref Unsafe.Add(ref sums, 2 * Group));
        if (TCount.Value > 3)
            TSimd.AddSums(s03, s13, s23, s33, ref Unsafe.Add(ref sums, 3 * Group));
        if (TCount.Value > 4)
            TSimd.AddSums(s04, s14, s24, s34, ref Unsafe.Add(ref sums, 4 * Group));
        if (TCount.Value > 5)
            TSimd.AddSums(s05, s15, s25, s35, ref Unsafe.Add(ref sums, 5 * Group));
    }

    [MethodImpl(Jit.Inline)]
    private static ref double Column(ref double origin, ref int offsets, int index, int count) =>
        ref index < count ? ref Unsafe.Add(ref origin, Unsafe.Add(ref offsets, index)) : ref origin;

    [MethodImpl(Jit.Inline)]
    private static void Step<TSimd, TVector>(
        TVector a, TVector b, TVector c, TVector d, TVector right,
        ref TVector sumA, ref TVector sumB, ref TVector sumC, ref TVector sumD)
        where TSimd : struct, ISimd<TVector>
        where TVector : struct
    {
        sumA = TSimd.MultiplyAdd(a, right, sumA);
        sumB = TSimd.MultiplyAdd(b, right, sumB);
        sumC = TSimd.MultiplyAdd(c, right, sumC);
        sumD = TSimd.MultiplyAdd(d, right, sumD);
    }

    private readonly struct One : ICount { public static int Value => 1; }

    private readonly struct Two : ICount { public static int Value => 2; }

    private readonly struct Three : ICount { public static int Value => 3; }

    private readonly struct Four : ICount { public static int Value => 4; }

    private readonly struct Five : ICount { public static int Value => 5; }

    private readonly struct Six : ICount { public static int Value => 6; }
}
