namespace SindyFast.Cli;

/// <summary>
/// What an input file was when it was read. The time spares reading it again, and the checksum outlives a copy.
/// </summary>
/// <param name="Bytes">Its length, or −1 if it could not be read.</param>
/// <param name="Modified">When it was last written, in ticks.</param>
/// <param name="Crc">The checksum of its bytes.</param>
internal sealed record Stamp(long Bytes, long Modified, uint Crc)
{
    /// <summary>A file's stamp. If its length and time are those of <paramref name="earlier"/>, it is not read.</summary>
    public static Stamp Of(string path, Stamp? earlier, CancellationToken cancellation)
    {
        try
        {
            using var stream = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite, bufferSize: 0);
            if (!stream.CanSeek)
                throw NotAFile(path);
            var stamp = new Stamp(stream.Length, File.GetLastWriteTimeUtc(stream.SafeFileHandle).Ticks, earlier?.Crc ?? 0);
            if (stamp == earlier)
                return earlier;

            byte[] buffer = new byte[1 << 16];
            uint crc = 0;
            for (long left = stamp.Bytes, read; left > 0 && (read = stream.Read(buffer)) > 0; left -= read)
            {
                cancellation.ThrowIfCancellationRequested();
                crc = Checksum.Of(buffer.AsSpan(0, (int)read), crc);
            }

            return stamp with { Crc = crc };
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            return new Stamp(-1, 0, 0);
        }
    }

    /// <summary>Refuses standard input and pipes, before anything has consumed them.</summary>
    public static void RequireFile(string path)
    {
        if (path is "-" or "/dev/stdin" || path.StartsWith("/dev/fd/", StringComparison.Ordinal)
            || path.StartsWith("/proc/", StringComparison.Ordinal))
            throw NotAFile(path);

        // A named pipe looks like an empty file until it is opened.
        if (File.Exists(path) && new FileInfo(path).Length == 0)
            Of(path, null, CancellationToken.None);
    }

    public bool HasSameBytes(Stamp other) => (Bytes, Crc) == (other.Bytes, other.Crc);

    private static InvalidOptionException NotAFile(string path) =>
        new($"{path} is a pipe, but work that can be resumed needs files that it can read again. Save it to a file first.");
}
