using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace SindyFast;

/// <summary>A few rows of a matrix, column after column, small enough to stay in cache.</summary>
internal sealed class Tile
{
    private const int LineDoubles = 8;

    private readonly double[] memory;
    private readonly int origin;

    public Tile(int columns, int capacity)
    {
        Columns = columns;
        Capacity = Rows = capacity;
        Stride = StrideFor(capacity);
        (memory, origin) = AllocateAligned(checked(columns * Stride));
    }

    public int Columns { get; }

    public int Capacity { get; }

    /// <summary>The distance from one column to the next.</summary>
    public int Stride { get; }

    /// <summary>The rows in use.</summary>
    public int Rows { get; set; }

    public Span<double> Values => memory.AsSpan(origin, Columns * Stride);

    public Span<double> this[int column]
    {
        [MethodImpl(Jit.Inline)]
        get => memory.AsSpan(origin + (column * Stride), Rows);
    }

    /// <summary>Pinned memory, and where in it a cache line starts. A load that straddles two lines costs double.</summary>
    public static (double[] Memory, int Origin) AllocateAligned(int count)
    {
        double[] memory = GC.AllocateUninitializedArray<double>(checked(count + LineDoubles), pinned: true);
        return (memory, (int)((-Marshal.UnsafeAddrOfPinnedArrayElement(memory, 0) & 63) / sizeof(double)));
    }

    /// <summary>
    /// An odd number of cache lines, so that the same row of different columns falls in different cache sets.
    /// </summary>
    public static int StrideFor(int capacity) => (((capacity + LineDoubles - 1) / LineDoubles) | 1) * LineDoubles;
}
