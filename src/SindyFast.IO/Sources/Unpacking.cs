namespace SindyFast.IO;

/// <summary>Keeps what is unpacked from one file within half the memory, which leaves room for its samples.</summary>
internal sealed class Unpacking(string file)
{
    public const string Remedy = "Save the table as CSV or .npy, which are read a piece at a time.";

    private double reserved;

    /// <summary>Counts bytes that will be held, or refuses them.</summary>
    public void Reserve(double bytes)
    {
        reserved += bytes;
        if (!Limits.Fits(2 * reserved))
            throw Limits.OutOfMemory($"Unpacking {file}", 2 * reserved, Remedy);
    }

    /// <summary>Reads as many bytes as the file claims to hold, taking memory only as they come.</summary>
    public MemoryStream Read(Stream stream, long length)
    {
        Reserve(length);
        if (length > Array.MaxLength)
            throw new LimitExceededException($"{file} unpacks past the limit of 2 GiB for one array. {Remedy}");

        byte[] bytes = [];
        for (int shift = 8; bytes.Length < length; shift -= 4)
        {
            // A claim is believed a sixteenth at a time.
            int filled = bytes.Length;
            Array.Resize(ref bytes, (int)Math.Max(length >> shift, Math.Min(length, 1 << 20)));
            stream.ReadExactly(bytes.AsSpan(filled));
        }

        return new MemoryStream(bytes, 0, bytes.Length, writable: false, publiclyVisible: true);
    }

    /// <summary>Holds a pipe or gzip in memory, for a format that is not read from start to end.</summary>
    public MemoryStream ReadAll(Stream stream)
    {
        var whole = new MemoryStream();
        byte[] bytes = new byte[64 << 10];
        for (int count; (count = stream.Read(bytes)) > 0;)
        {
            Reserve(2.0 * count);
            if (whole.Length + count > Array.MaxLength)
                throw new LimitExceededException($"{file} is past the limit of 2 GiB. Save it to a plain file.");
            whole.Write(bytes, 0, count);
        }

        return whole;
    }
}
