using System.Runtime.CompilerServices;

namespace SindyFast;

/// <summary>Working memory that only grows, so that repeated work of one size allocates once.</summary>
internal sealed class Scratch<T>
{
    private T[] items = [];
    private int length;

    /// <summary>The items of the last <see cref="Take"/>.</summary>
    public Span<T> Span
    {
        [MethodImpl(Jit.Inline)]
        get => items.AsSpan(0, length);
    }

    public Memory<T> Memory => items.AsMemory(0, length);

    /// <summary>Resizes. The contents are unspecified.</summary>
    public Span<T> Take(int count)
    {
        if (items.Length < count)
            items = GC.AllocateUninitializedArray<T>(count);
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
}
