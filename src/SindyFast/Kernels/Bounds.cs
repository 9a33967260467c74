using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;

namespace SindyFast;

/// <summary>The checks that stand between a kernel's caller and its unchecked loads and stores.</summary>
internal static class Bounds
{
    [MethodImpl(Jit.Inline)]
    public static void Require(bool holds, [CallerArgumentExpression(nameof(holds))] string condition = "")
    {
        if (!holds)
            Fail(condition);
    }

    /// <summary>Requires that <paramref name="rows"/> values from each offset lie within <paramref name="length"/>.</summary>
    [MethodImpl(Jit.Inline)]
    public static void RequireColumns(int length, ReadOnlySpan<int> offsets, int rows)
    {
        Require((uint)rows <= (uint)length);
        foreach (int offset in offsets)
            Require((uint)offset <= (uint)(length - rows));
    }

    /// <summary>Requires that a column-major matrix lies within <paramref name="length"/>.</summary>
    [MethodImpl(Jit.Inline)]
    public static void RequireMatrix(int length, int rows, int columns, int stride) =>
        Require(rows >= 0 && columns >= 0 && stride >= rows && (columns == 0 || ((columns - 1L) * stride) + rows <= length));

    [DoesNotReturn]
    private static void Fail(string condition) => throw new ArgumentException($"A kernel needs {condition}.");
}
