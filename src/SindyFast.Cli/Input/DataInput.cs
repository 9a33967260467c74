namespace SindyFast.Cli;

/// <summary>The data files of a command. Their variables are known at once, and their rows are then streamed or held.</summary>
internal sealed class DataInput : IDisposable
{
    private const long LargeBytes = 256 << 20;

    private readonly Invocation call;
    private readonly string[] paths;
    private readonly DataReader reader;

    /// <param name="call">The command, whose options say how to read.</param>
    /// <param name="files">The files, if they are not all of the command's.</param>
    public DataInput(Invocation call, IEnumerable<string>? files = null)
    {
        (this.call, paths) = (call, [.. files ?? call.Files]);
        ReadOptions options = DataOptions.Read(call);
        reader = DataFile.Open(paths, call.Has(RowOptions.Discrete) && paths.Length > 0 ? ForMap(paths[0], options) : options);
    }

    /// <summary>The variables and their units, with no samples.</summary>
    public Dataset Empty => new(reader.States, reader.Controls) { Units = reader.Units };

    /// <inheritdoc cref="DataReader.Notes"/>
    public IReadOnlyList<string> Notes => reader.Notes;

    /// <summary>A map needs no times, so the rows of a file that has none are one step apart.</summary>
    public static ReadOptions ForMap(string path, ReadOptions options) =>
        options is { Time: null, Step: null, Response: null } && !HasTime(path, options) ? options with { Step = 1 } : options;

    /// <summary>Until it is opened, a pipe looks like an empty file.</summary>
    public static bool MayBePipe(string path) => new Source(path).Length == 0;

    /// <summary>
    /// Whether the reader would find a time column. A pipe counts as having none, since looking would use it up.
    /// </summary>
    public static bool HasTime(string path, ReadOptions options)
    {
        if (MayBePipe(path))
            return false;
        using Table table = new Source(path).Open(options);
        return new Roles(table, options, [], inspecting: true).Time is not null;
    }

    /// <summary>Runs some work on held rows, and adds the file and line to an error that is about one row.</summary>
    public static T Locating<T>(Recording rows, Func<Dataset, T> work)
    {
        try
        {
            return work(rows.Data);
        }
        catch (InvalidInputException error) when (error.Row is long row && row < rows.Data.Rows)
        {
            throw new InvalidInputException($"{rows.Locate(row)}: {error.Message}", error);
        }
    }

    /// <inheritdoc cref="DataReader.VariableName"/>
    public string VariableName(string typed) => reader.VariableName(typed);

    /// <summary>Reads every row into memory, and says so if that takes much.</summary>
    /// <param name="purpose">What needs the rows, as the subject of a sentence.</param>
    public Recording Hold(string purpose)
    {
        var collector = new Collector();
        var lengths = new RunLengths(RowOptions.FewestRows(call));
        long bytes = 0;
        try
        {
            using ProgressBar? bar = call.Terminal.StartProgress("Reading");
            reader.Read(Keep, bar, call.Cancellation);
        }
        catch (OutOfMemoryException)
        {
            throw new LimitExceededException(
                $"{purpose} needs every row in memory, and they are past the memory limit of "
                + Invariant($"{Limits.AvailableBytes / 1e6:N0} MB. Use fewer rows, or a plain fit, which streams."));
        }

        ShowNotes();
        lengths.EndTrajectory();
        return collector.Build(reader);

        void Keep(SampleChunk chunk)
        {
            long before = bytes;
            bytes += sizeof(double) * ((long)chunk.Samples.Length + chunk.Times.Length);
            if (before < LargeBytes && bytes >= LargeBytes)
                call.Terminal.Note(Invariant(
                    $"{purpose} needs every row in memory: {bytes / 1e6:N0} MB so far. A plain fit streams instead."));
            lengths.Add(chunk);
            collector.Add(chunk);
        }
    }

    /// <summary>Sums the rows in memory that does not grow with them.</summary>
    public RowStream Stream(FitOptions options)
    {
        var stream = new RowStream(reader, Empty, options, call, !reader.CanReplay || paths.Skip(1).Any(MayBePipe));
        ShowNotes();
        return stream;
    }

    public void Dispose() => reader.Dispose();

    private void ShowNotes()
    {
        foreach (string note in reader.Notes)
            call.Terminal.Note(note);
    }
}
