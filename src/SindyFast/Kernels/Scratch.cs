using System.Runtime.CompilerServices;

namespace SindyFast;

/// <summary>Working memory that only grows, so that repeated work of one size allocates once.</summary>
internal sealed class Scratch<T>
{
    // From this many bytes, doubles start on a cache line. A native back end would otherwise copy them at every call.
    private const int AlignedBytes = 1 << 16;

    private T[] items = [];
    private int origin;
    private int length;

    /// <summary>The items of the last <see cref="Take"/>.</summary>
    public Span<T> Span
    {
        [MethodImpl(Jit.Inline)]
        get => items.AsSpan(origin, length);
    }

    public Memory<T> Memory => items.AsMemory(origin, length);

    /// <summary>Resizes. The contents are unspecified.</summary>
    public Span<T> Take(int count)
    {
        if (items.Length - origin < count)
            Grow(count);
        length = count;
        return Span;
    }

    public Span<T> TakeCleared(int count)
    {
        Take(count).Clear();
        return Span;
    }

    public Span<T> TakeCopy(ReadOnlySpan<T> source)
    {
        source.CopyTo(Take(source.Length));
        return Span;
    }

    private void Grow(int count)
    {
        if (typeof(T) != typeof(double) || count < AlignedBytes / sizeof(double))
        {
            (items, origin) = (GC.AllocateUninitializedArray<T>(count), 0);
            return;
        }

        (double[] memory, origin) = Tile.AllocateAligned(count);
        items = (T[])(object)memory;
    }
}
