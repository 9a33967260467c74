namespace SindyFast.IO;

/// <summary>Shows the next bytes of a stream without using them up, even where it cannot seek.</summary>
/// <param name="inner">The stream, which stays open.</param>
/// <param name="appendix">Bytes that follow its end.</param>
internal sealed class PeekStream(Stream inner, ReadOnlyMemory<byte> appendix = default) : ForwardStream
{
    private ReadOnlyMemory<byte> waiting;
    private bool ended;

    /// <summary>The bytes that have been used up.</summary>
    public long Consumed { get; private set; }

    /// <summary>The next bytes. There are fewer than asked for only at the end.</summary>
    public ReadOnlyMemory<byte> Peek(int count)
    {
        if (waiting.Length < count && !ended)
        {
            byte[] larger = GC.AllocateUninitializedArray<byte>(count);
            waiting.CopyTo(larger);
            Span<byte> room = larger.AsSpan(waiting.Length);
            int read = inner.ReadAtLeast(room, room.Length, throwOnEndOfStream: false);
            ended = read < room.Length;
            waiting = larger.AsMemory(0, waiting.Length + read);
        }

        return waiting[..Math.Min(count, waiting.Length)];
    }

    /// <summary>Uses up bytes that have been peeked at.</summary>
    public void Skip(int count) => (waiting, Consumed) = (waiting[count..], Consumed + count);

    public override int Read(Span<byte> buffer)
    {
        if (buffer.IsEmpty)
            return 0;
        int count = !waiting.IsEmpty ? Drain(ref waiting, buffer) : ended ? 0 : inner.Read(buffer);
        ended |= count == 0;
        Consumed += count;
        return count > 0 ? count : Drain(ref appendix, buffer);
    }
}
