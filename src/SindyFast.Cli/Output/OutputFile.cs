namespace SindyFast.Cli;

/// <summary>
/// A file that is written whole or not at all: to a temporary file beside it, flushed to disk, and then renamed.
/// </summary>
internal sealed class OutputFile
{
    private readonly string name;

    /// <summary>Prefer <see cref="OutputFiles.Claim(string, string)"/> for a path that the user gave.</summary>
    public OutputFile(string path)
    {
        name = path;
        try
        {
            // A link stays a link, and what it points to is replaced.
            string full = Path.GetFullPath(path), real = OutputFiles.RealPath(full);
            IsDevice = IsSpecial(real) || full is "/dev/stdout" or "/dev/stderr";
            Target = IsDevice ? full : real;
        }
        catch (Exception error) when (IsFailure(error) || error is ArgumentException)
        {
            throw Unwritable(error);
        }
    }

    /// <summary>The absolute path, with links followed.</summary>
    public string Target { get; }

    /// <summary>Whether it is something like /dev/null, which must be written to and never replaced.</summary>
    public bool IsDevice { get; }

    /// <summary>Why reading or writing failed, and what to do.</summary>
    public static string Cause(Exception error) => error switch
    {
        DirectoryNotFoundException or FileNotFoundException => "its folder does not exist. Create the folder first.",
        UnauthorizedAccessException => "you may not write there. Check the permissions, or choose another place.",
        PathTooLongException => "its name is too long.",
        ArgumentOutOfRangeException => "it is past the size limit for a file there. Choose another place.",

        // ENOSPC, EDQUOT on Linux and on macOS, and Windows' ERROR_DISK_FULL.
        IOException { HResult: 28 or 122 or 69 or unchecked((int)0x80070070) } =>
            "the disk is full. Free some space, or choose another place.",
        _ => error.Message.TrimEnd('.') + ".",
    };

    /// <summary>Writes a result to a file, or to standard output if there is no file or it cannot be written.</summary>
    public static void WriteOrPrint(OutputFile? file, Terminal terminal, Action<TextWriter> write)
    {
        try
        {
            if (file is null)
                write(terminal.Output);
            else
                file.WriteText(write);
        }
        catch (InvalidInputException)
        {
            write(terminal.Output);
            throw;
        }
    }

    /// <summary>Refuses now what would fail after the work.</summary>
    public void RequireWritable()
    {
        if (Directory.Exists(Target) || Path.EndsInDirectorySeparator(name))
            throw new InvalidOptionException($"{name} is a folder. Name a file in it.");
        try
        {
            if (IsDevice)
                return;
            if (new FileInfo(Target) is { Exists: true, IsReadOnly: true })
                throw new UnauthorizedAccessException();
            new FileStream(TemporaryPath(), FileMode.CreateNew, FileAccess.Write, FileShare.None, 0, FileOptions.DeleteOnClose)
                .Dispose();
        }
        catch (Exception error) when (IsFailure(error))
        {
            throw Unwritable(error);
        }
    }

    public void Write(string text) => WriteText(writer => writer.Write(text));

    /// <summary>Writes UTF-8 with no byte-order mark.</summary>
    public void WriteText(Action<TextWriter> write) => WriteBytes(stream =>
    {
        StreamWriter writer = Terminal.Utf8(stream);
        write(writer);
        writer.Flush();
    });

    /// <summary>If anything fails, or <paramref name="write"/> throws, an earlier file of this name stays as it was.</summary>
    public void WriteBytes(Action<Stream> write)
    {
        string temporary = TemporaryPath();
        try
        {
            if (TryWriteThrough(write))
                return;
            using (var stream = new FileStream(temporary, FileMode.CreateNew, FileAccess.Write, FileShare.None))
            {
                if (!OperatingSystem.IsWindows() && File.Exists(Target))
                    File.SetUnixFileMode(stream.SafeFileHandle, File.GetUnixFileMode(Target));
                write(stream);
                stream.Flush(flushToDisk: true);
            }

            File.Move(temporary, Target, overwrite: true);
        }
        catch (Exception error) when (IsFailure(error))
        {
            throw Unwritable(error);
        }
        finally
        {
            if (File.Exists(temporary))
                File.Delete(temporary);
        }
    }

    // The runtime reports a file past the size that `ulimit -f` or the file system allows as an argument out of range.
    private static bool IsFailure(Exception error) =>
        error is IOException or UnauthorizedAccessException or ArgumentOutOfRangeException { ParamName: "value" };

    private static bool IsSpecial(string real) => OperatingSystem.IsWindows()
        ? real.StartsWith(@"\\.\", StringComparison.Ordinal)
        : real.StartsWith("/proc/", StringComparison.Ordinal)
            || (real.StartsWith("/dev/", StringComparison.Ordinal) && !real.StartsWith("/dev/shm/", StringComparison.Ordinal));

    // A named pipe looks like an empty file until it is opened.
    private bool TryWriteThrough(Action<Stream> write)
    {
        if (!IsDevice && new FileInfo(Target) is not { Exists: true, Length: 0 })
            return false;
        using var stream = new FileStream(Target, FileMode.Open, FileAccess.Write, FileShare.ReadWrite);
        if (stream.CanSeek && !IsDevice)
            return false;
        if (stream.CanSeek)
            stream.Seek(0, SeekOrigin.End);
        write(stream);
        return true;
    }

    private string TemporaryPath() =>
        Path.Combine(Path.GetDirectoryName(Target) ?? Target, $".sindyfast-{Guid.NewGuid():N}.tmp");

    private InvalidInputException Unwritable(Exception error) => new($"Cannot write {name}: {Cause(error)}", error);
}
