using System.IO.Compression;

namespace SindyFast.IO;

/// <summary>
/// Unpacks gzip, and fails if it is cut short, which <see cref="GZipStream"/> takes for the end. A member of our own
/// is appended, and its content comes out only if all before it was whole.
/// </summary>
internal sealed class WholeGzip(Stream packed) : ForwardStream
{
    private readonly GZipStream inner = new(new PeekStream(packed, PackedSeal()), CompressionMode.Decompress);
    private readonly byte[] bytes = new byte[64 << 10];
    private ReadOnlyMemory<byte> waiting;
    private bool started, ended;

    private static ReadOnlySpan<byte> Seal => "\0\u0001end of gzip\u0002\0"u8;

    public override int Read(Span<byte> buffer)
    {
        if (waiting.IsEmpty && !ended)
        {
            // The last bytes are always held back, since they may be the seal.
            int count = started ? Seal.Length : 0;
            bytes.AsSpan(^count).CopyTo(bytes);
            count += inner.ReadAtLeast(bytes.AsSpan(count), bytes.Length - count, throwOnEndOfStream: false);
            (started, ended) = (true, count < bytes.Length);
            if (ended && !bytes.AsSpan(0, count).EndsWith(Seal))
                throw new EndOfStreamException();
            waiting = bytes.AsMemory(0, count - Seal.Length);
        }

        return Drain(ref waiting, buffer);
    }

    protected override void Dispose(bool disposing)
    {
        inner.Dispose();
        base.Dispose(disposing);
    }

    private static byte[] PackedSeal()
    {
        using var packed = new MemoryStream();
        using (var gzip = new GZipStream(packed, CompressionLevel.Fastest))
            gzip.Write(Seal);
        return packed.ToArray();
    }
}
