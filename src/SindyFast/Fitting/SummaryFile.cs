using System.Buffers.Binary;
using System.Numerics.Tensors;
using static System.FormattableString;

namespace SindyFast;

/// <summary>A summary as bytes, both ways. docs/file-formats.md has the layout.</summary>
internal static class SummaryFile
{
    private const uint FormatVersion = 1;

    // The signature, the version, the length of the header and the number of sums.
    private const int PrefixBytes = 20;

    public static ReadOnlySpan<byte> Signature =>
        [0x89, (byte)'S', (byte)'I', (byte)'N', (byte)'D', (byte)'Y', (byte)'S', (byte)'\n'];

    public static void Write(Summary summary, Stream stream)
    {
        (Moments moments, byte[] header) = (summary.Moments, SummaryHeader.Write(summary));
        byte[] buffer = new byte[Math.Max(PrefixBytes, sizeof(double) * moments.Layout.Width)];
        Signature.CopyTo(buffer);
        BinaryPrimitives.WriteUInt32LittleEndian(buffer.AsSpan(8), FormatVersion);
        BinaryPrimitives.WriteInt32LittleEndian(buffer.AsSpan(12), header.Length);
        BinaryPrimitives.WriteUInt32LittleEndian(buffer.AsSpan(16), (uint)CountSums(moments.Layout));
        uint checksum = 0;
        Emit(buffer.AsSpan(0, PrefixBytes));
        Emit(header);
        for (int column = 0; column <= moments.Layout.Width; column++)
        {
            ReadOnlySpan<double> values = Stored(moments, column);
            for (int index = 0; index < values.Length; index++)
                BinaryPrimitives.WriteDoubleLittleEndian(buffer.AsSpan(sizeof(double) * index), values[index]);
            Emit(buffer.AsSpan(0, sizeof(double) * values.Length));
        }

        BinaryPrimitives.WriteUInt32LittleEndian(buffer, checksum);
        stream.Write(buffer, 0, sizeof(uint));

        void Emit(ReadOnlySpan<byte> bytes)
        {
            checksum = Checksum.Of(bytes, checksum);
            stream.Write(bytes);
        }
    }

    public static Summary Read(Stream stream, Library? code)
    {
        try
        {
            byte[] prefix = ReadPrefix(stream);
            long headerBytes = BinaryPrimitives.ReadUInt32LittleEndian(prefix.AsSpan(12)),
                sums = BinaryPrimitives.ReadUInt32LittleEndian(prefix.AsSpan(16));
            ReadOnlyMemory<byte> body = ReadRest(stream, headerBytes + (sizeof(double) * sums) + sizeof(uint));
            uint stored = BinaryPrimitives.ReadUInt32LittleEndian(body.Span[^sizeof(uint)..]);
            if (Checksum.Of(body.Span[..^sizeof(uint)], Checksum.Of(prefix)) != stored)
                throw new InvalidInputException(
                    "Its checksum does not match, so it was altered or damaged. Copy it or make it again.");

            Summary summary = SummaryHeader.Read(body[..(int)headerBytes], code, layout => CountSums(layout) == sums);
            Fill(summary.Moments, body.Span[(int)headerBytes..]);
            return summary;
        }
        catch (SindyException error) when (error is InvalidInputException or InvalidOptionException)
        {
            throw new InvalidInputException($"The summary cannot be opened. {error.Message}", error);
        }
    }

    private static long CountSums(RowLayout layout) =>
        ((long)layout.Basis * (layout.Basis + 1) / 2) + ((layout.Basis + 1L) * layout.Equations);

    // The upper triangle by columns, each left side's products with the basis, and last the left sides' squares.
    private static Span<double> Stored(Moments moments, int column) =>
        column == moments.Layout.Width ? moments.Squares : moments.Column(column)[..Math.Min(column + 1, moments.Layout.Basis)];

    private static byte[] ReadPrefix(Stream stream)
    {
        byte[] prefix = new byte[PrefixBytes];
        int length = stream.ReadAtLeast(prefix, PrefixBytes, throwOnEndOfStream: false);
        uint version = BinaryPrimitives.ReadUInt32LittleEndian(prefix.AsSpan(8));
        string? cause = length == 0 ? "It is empty."
            : !Signature.StartsWith(prefix.AsSpan(0, Math.Min(length, Signature.Length)))
                ? "It does not start as a summary does, so it is another kind of file."
            : length < PrefixBytes ? Invariant($"It is truncated after {length} bytes. Copy it or make it again.")
            : version > FormatVersion
                ? Invariant($"It has format version {version}, and this SindyFast reads version {FormatVersion}. Open it with a later SindyFast.")
            : version != FormatVersion ? "Its format version is 0, so it was altered or damaged."
            : null;
        return cause is null ? prefix : throw new InvalidInputException(cause);
    }

    // Memory grows with the bytes that arrive, and never with what the file claims.
    private static ReadOnlyMemory<byte> ReadRest(Stream stream, long expected)
    {
        byte[] body = [];
        int length = 0;
        while (length == body.Length && length <= expected)
        {
            long size = Math.Min(expected + 1, Math.Max(1 << 16, 2L * length));
            if (size > Array.MaxLength || !Limits.Fits(2.0 * size))
                throw Limits.OutOfMemory("The summary", 2.0 * expected, "Summarize fewer terms.");
            Array.Resize(ref body, (int)size);
            length += stream.ReadAtLeast(body.AsSpan(length), body.Length - length, throwOnEndOfStream: false);
        }

        return length == expected ? body.AsMemory(0, length) : throw new InvalidInputException(length < expected
            ? Invariant($"It is truncated or damaged: it has {PrefixBytes + length:N0} of the {PrefixBytes + expected:N0} bytes that it claims. Copy it or make it again.")
            : Invariant($"It goes on past the {PrefixBytes + expected:N0} bytes that it claims, so it was altered or damaged."));
    }

    private static void Fill(Moments moments, ReadOnlySpan<byte> bytes)
    {
        int basis = moments.Layout.Basis;
        bool negative = false;
        for (int column = 0; column <= moments.Layout.Width; column++)
        {
            Span<double> values = Stored(moments, column);
            for (int row = 0; row < values.Length; row++, bytes = bytes[sizeof(double)..])
            {
                values[row] = BinaryPrimitives.ReadDoubleLittleEndian(bytes);
                if (column < basis)
                    moments.Column(row)[column] = values[row];
            }

            negative |= column < basis && values[column] < 0;
        }

        if (negative || TensorPrimitives.Min<double>(moments.Squares) < 0
            || !TensorPrimitives.IsFiniteAll<double>(moments.Values))
            throw new InvalidInputException(
                "Its sums are not those of any samples: one is not finite, or a sum of squares is negative.");
    }
}
