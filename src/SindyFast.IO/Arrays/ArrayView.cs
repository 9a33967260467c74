namespace SindyFast.IO;

/// <summary>An array seen as runs of rows, whatever the order of its axes.</summary>
internal sealed class ArrayView
{
    private const int MostBytesAtOnce = 1 << 20;

    private readonly NumberArray array;
    private readonly long runStride, rowStride, columnStride;

    // The bytes that were read last, which serve the next column too where a row's values lie together.
    private byte[] window = [];
    private long windowStart, windowEnd;

    /// <summary>Chooses the axes. Of the last two, the samples lie along the one that has the given length.</summary>
    public ArrayView(NumberArray array, long rows)
    {
        this.array = array;
        (long Length, long Stride)[] axes = array.Axes();
        (Runs, runStride) = axes.Length == 3 ? axes[0] : (1, 0);
        var (down, across) = axes switch
        {
            [] => ((1, 0), (1, 0)),
            [var only] => (only, (1, 0)),
            _ => (axes[^2], axes[^1]),
        };
        IsTransposed = down.Item1 != rows && across.Item1 == rows;
        ((Rows, rowStride), (Width, columnStride)) = IsTransposed ? (across, down) : (down, across);
    }

    public long Runs { get; }

    public long Rows { get; }

    public long Width { get; }

    public bool IsTransposed { get; }

    /// <summary>Reads consecutive rows of one column into every <paramref name="step"/>th place.</summary>
    public void Read(long run, long row, long column, Field field, int count, Span<double> into, int step)
    {
        long rowStart = array.Offset + (run * runStride) + (row * rowStride);
        long at = rowStart + (column * columnStride) + field.Offset;
        for (int index = 0; index < count; index++, at += rowStride)
        {
            if (at < windowStart || at + field.Type.Size > windowEnd)
                Load(at, Math.Max((count - index) * rowStride, field.Type.Size));
            into[index * step] = field.Type.Read(window.AsSpan((int)(at - windowStart)));
        }
    }

    private void Load(long at, long wanted)
    {
        int length = (int)Math.Min(Math.Min(wanted, MostBytesAtOnce), array.Data.Length - at);
        if (length <= 0)
            throw new EndOfStreamException();
        if (window.Length < length)
            window = new byte[length];
        array.Data.Position = at;
        array.Data.ReadExactly(window, 0, length);
        (windowStart, windowEnd) = (at, at + length);
    }
}
