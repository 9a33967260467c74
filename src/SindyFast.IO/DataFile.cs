namespace SindyFast.IO;

/// <summary>
/// Reads tables of samples from text, gzip, .npy, .npz, .mat and .xlsx files. The path <c>-</c> is standard input.
/// </summary>
public static class DataFile
{
    /// <summary>Reads files into one dataset, matching their columns by name.</summary>
    /// <param name="paths">The files. Each is one trajectory, unless the options or missing values split it.</param>
    /// <param name="options">How to read them, and what the columns mean.</param>
    /// <param name="progress">Told the share of all bytes that has been read, from 0 to 1.</param>
    /// <param name="cancellationToken">Stops the reading.</param>
    /// <exception cref="InvalidInputException">A file cannot be read, or lacks what the options name.</exception>
    /// <exception cref="InvalidOptionException">The options contradict each other.</exception>
    /// <exception cref="LimitExceededException">A line or a trajectory is too long, or memory is too small.</exception>
    public static Recording Read(
        IEnumerable<string> paths,
        ReadOptions? options = null,
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default)
    {
        using DataReader reader = Open(paths, options);
        try
        {
            var collector = new Collector();
            reader.Read(collector.Add, progress, cancellationToken);
            return collector.Build(reader);
        }
        catch (OutOfMemoryException)
        {
            throw new LimitExceededException("The samples are past the memory limit. Read fewer rows or files.");
        }
    }

    /// <summary>Finds the variables of files, whose samples can then be streamed in constant memory.</summary>
    /// <inheritdoc cref="Read"/>
    public static DataReader Open(IEnumerable<string> paths, ReadOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(paths);
        return new DataReader([.. paths.Select(path => new Source(path))], options ?? new ReadOptions());
    }

    /// <summary>Reads a whole file without keeping it, and says what was understood. It needs no time column.</summary>
    /// <param name="path">The file.</param>
    /// <param name="options">How to read it, and what the columns mean.</param>
    /// <param name="progress">Told the share of the file that has been read, from 0 to 1.</param>
    /// <param name="cancellationToken">Stops the reading.</param>
    /// <inheritdoc cref="Read" path="/exception"/>
    public static Inspection Inspect(
        string path,
        ReadOptions? options = null,
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default) =>
        Survey.Of(new Source(path), options ?? new ReadOptions(), progress, cancellationToken);
}
