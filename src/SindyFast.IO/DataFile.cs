namespace SindyFast.IO;

/// <summary>Reads tables of samples: UTF-8 text with commas or tabs between the cells.</summary>
public static class DataFile
{
    /// <summary>Reads files into one dataset, matching their columns by name.</summary>
    /// <param name="paths">The files. Each is one trajectory, unless the options split it.</param>
    /// <param name="options">What the columns mean.</param>
    /// <param name="progress">Told the share of all bytes that has been read, from 0 to 1.</param>
    /// <param name="cancellationToken">Stops the reading.</param>
    /// <exception cref="InvalidInputException">A file cannot be read, or does not hold what the options name.</exception>
    /// <exception cref="InvalidOptionException">The options contradict each other.</exception>
    /// <exception cref="LimitExceededException">A line or a trajectory is too long, or memory is too small.</exception>
    public static Recording Read(
        IEnumerable<string> paths,
        ReadOptions? options = null,
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(paths);
        options ??= new ReadOptions();
        options.CheckTogether();
        string[] files = [.. paths];
        if (files.Length == 0)
            throw new InvalidInputException("No data file was given. Name at least one.");

        var meter = new ReadMeter(files.Sum(LengthOf), progress, cancellationToken);
        var builder = new RecordingBuilder(options);
        foreach (string path in files)
        {
            try
            {
                using FileStream stream = Open(path);
                using var text = new TextSource(stream, path, meter);
                using var rows = new DelimitedRows(text, path);
                builder.Add(new Table(rows, options.Names));
            }
            catch (Exception error) when (error is IOException or UnauthorizedAccessException)
            {
                throw Unreadable(path, error);
            }
        }

        meter.Finish();
        return builder.Build();
    }

    // Asked of every file first, so that a slip in the last name does not wait for all the others to be read.
    private static long LengthOf(string path)
    {
        if (string.IsNullOrEmpty(path))
            throw new InvalidInputException("The name of a data file is empty.");
        if (Directory.Exists(path))
            throw new InvalidInputException($"{Printable.Escape(path)} is a folder. Name the files in it.");
        try
        {
            return new FileInfo(path).Length;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw Unreadable(path, error);
        }
    }

    // Others may write, so that a file which a logger or a spreadsheet holds open can still be read.
    private static FileStream Open(string path) =>
        new(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite, bufferSize: 0, FileOptions.SequentialScan);

    private static InvalidInputException Unreadable(string path, Exception error)
    {
        string cause = error switch
        {
            FileNotFoundException or DirectoryNotFoundException => "there is no such file. Check its name and folder.",
            UnauthorizedAccessException => "you may not read this file. Check its permissions.",
            _ => $"the file cannot be read. {Printable.Escape(error.Message)}",
        };
        return new InvalidInputException($"{Printable.Escape(path)}: {cause}", error);
    }
}
