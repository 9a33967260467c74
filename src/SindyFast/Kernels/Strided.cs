using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace SindyFast;

/// <summary>Moves one column between a row-major matrix and consecutive memory.</summary>
internal static class Strided
{
    // Eight rows are `width` cache lines, so if each column asks for one line of later rows, all are there in time.
    private const int Lookahead = 768;

    /// <summary>destination[i] = rows[i · width + column].</summary>
    [MethodImpl(Jit.Hot)]
    public static void Gather(ReadOnlySpan<double> rows, int width, int column, Span<double> destination)
    {
        Bounds.Require((uint)column < (uint)width && (long)destination.Length * width <= rows.Length);
        ref double source = ref MemoryMarshal.GetReference(rows);
        ref double into = ref MemoryMarshal.GetReference(destination);
        nint length = destination.Length, row = 0;

        if (Vector512.IsHardwareAccelerated && Avx512F.IsSupported && width <= 4)
        {
            // Eight rows are `width` vectors. Each permute picks its lanes from two of them.
            Vector512<long> picks = Vector512.CreateSequence((long)column, width);
            Vector512<double> fromFirstPair = Vector512.LessThan(picks, Vector512.Create(16L)).AsDouble();
            nuint second = width > 1 ? 8u : 0, third = width > 2 ? 16u : 0;
            for (; row + 8 <= length; row += 8)
            {
                ref double at = ref Unsafe.Add(ref source, row * width);
                Prefetch(ref at, Lookahead + (8 * column));
                Vector512<double> low = Avx512F.PermuteVar8x64x2(
                    Vector512.LoadUnsafe(ref at), picks, Vector512.LoadUnsafe(ref at, second));
                Vector512<double> high = width < 4
                    ? Avx512F.PermuteVar8x64(Vector512.LoadUnsafe(ref at, third), picks)
                    : Avx512F.PermuteVar8x64x2(Vector512.LoadUnsafe(ref at, third), picks, Vector512.LoadUnsafe(ref at, 24));
                Vector512.ConditionalSelect(fromFirstPair, low, high).StoreUnsafe(ref into, (nuint)row);
            }
        }

        for (nint at = (row * width) + column; row < length; row++, at += width)
            Unsafe.Add(ref into, row) = Unsafe.Add(ref source, at);
    }

    /// <summary>rows[i · width + column] = values[i].</summary>
    [MethodImpl(Jit.Hot)]
    public static void Scatter(ReadOnlySpan<double> values, Span<double> rows, int width, int column)
    {
        Bounds.Require((uint)column < (uint)width && (long)values.Length * width <= rows.Length);
        ref double into = ref MemoryMarshal.GetReference(rows);
        nint at = column;
        foreach (double value in values)
        {
            Unsafe.Add(ref into, at) = value;
            at += width;
        }
    }

    // Only a hint: an address past the end of the rows is never read.
    [MethodImpl(Jit.Inline)]
    private static unsafe void Prefetch(ref double from, nint offset) =>
        Sse.Prefetch1((double*)Unsafe.AsPointer(ref from) + offset);
}
