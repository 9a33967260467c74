namespace SindyFast.IO;

/// <summary>
/// Streams the samples of data files in memory that does not grow with the rows. It serves one thread at a time.
/// </summary>
public sealed class DataReader : IDisposable
{
    private readonly Source[] sources;
    private readonly ReadOptions options;
    private readonly Agreement agreement;

    // The first file stays open from learning its variables until its rows are read, as a pipe requires.
    private Table? opened;
    private long[]? rowsRead;
    private bool started, disposed;

    internal DataReader(Source[] sources, ReadOptions options)
    {
        options.CheckTogether();
        if (sources.Length == 0)
            throw new InvalidInputException("No data file was given. Name at least one.");
        if (sources.Count(source => source.IsStandardInput) > 1)
            throw new InvalidInputException("Standard input (-) is named twice, but can be read only once.");

        (this.sources, this.options) = (sources, options);
        opened = sources[0].Open(options);
        try
        {
            var roles = new Roles(opened, options, []);
            agreement = new Agreement(roles, opened.File);
            agreement.Match(roles, opened);
        }
        catch
        {
            opened.Dispose();
            throw;
        }

        (States, Controls) = (agreement.States.AsReadOnly(), agreement.Controls.AsReadOnly());
    }

    /// <summary>The names of the states, which come first in a sample.</summary>
    public IReadOnlyList<string> States { get; }

    /// <summary>The names of the controls, which follow the states in a sample.</summary>
    public IReadOnlyList<string> Controls { get; }

    /// <summary>The unit of each variable that has one in the files opened so far.</summary>
    public IReadOnlyDictionary<string, string> Units => agreement.Units;

    /// <summary>Whether <see cref="Read"/> may be called again: none of the files opened so far is a pipe.</summary>
    public bool CanReplay => !sources.Any(source => source.IsPipe);

    /// <summary>What the user should be told about the last reading: what was guessed, left out or dropped.</summary>
    public IReadOnlyList<string> Notes { get; private set; } = [];

    /// <summary>The rows of the last reading that lacked a value, or were left in too short a stretch.</summary>
    public long DroppedRows { get; private set; }

    /// <summary>The name that a state or control has in the data.</summary>
    /// <param name="typed">The column's whole header, the header without its unit, or the variable's name.</param>
    /// <exception cref="InvalidInputException">No variable is so named.</exception>
    public string VariableName(string typed)
    {
        ArgumentNullException.ThrowIfNull(typed);
        return Column.Find(typed, agreement.Spellings)?.Name
            ?? throw new InvalidInputException(Column.Unknown(typed, agreement.Spellings, "variable"));
    }

    /// <summary>Passes all samples to a sink, in order and on the calling thread.</summary>
    /// <param name="sink">Takes each chunk, and must copy what it keeps.</param>
    /// <param name="progress">Told the share of all bytes that has been read, from 0 to 1.</param>
    /// <param name="cancellationToken">Stops the reading.</param>
    /// <exception cref="InvalidInputException">A file is bad, has changed, or is a spent pipe.</exception>
    /// <exception cref="LimitExceededException">A line is too long, or a file unpacks past memory.</exception>
    public void Read(
        Action<SampleChunk> sink, IProgress<double>? progress = null, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(sink);
        ObjectDisposedException.ThrowIf(disposed, this);
        if (started && Array.Find(sources, source => source.IsPipe) is { } pipe)
            throw new InvalidInputException($"{pipe.Name} can be read only once. Save it to a file, and name that.");

        started = true;
        var meter = new ReadMeter(sources.Sum(source => source.Length), progress, cancellationToken);
        var notes = new List<string>();
        long[] rows = new long[sources.Length];
        long dropped = 0;
        TrajectoryCutter? emptied = null;
        for (int index = 0; index < sources.Length; index++)
        {
            cancellationToken.ThrowIfCancellationRequested();
            TrajectoryCutter cutter = ReadFile(sources[index], sink, meter, notes);
            (rows[index], dropped) = (cutter.Rows, dropped + cutter.Dropped);
            emptied ??= cutter.Rows == 0 ? cutter : null;
            if (rowsRead is not null && rowsRead[index] != rows[index])
            {
                throw new InvalidInputException(
                    $"{sources[index].Name} changed between two readings. Work on a copy that nothing writes to.");
            }
        }

        if (rows.Sum() == 0)
        {
            throw new InvalidInputException(
                $"The data is empty: no sample is left. {emptied!.Warning} "
                + "Remove the empty rows, or list only the full columns in --states.");
        }

        (rowsRead, Notes, DroppedRows) = (rows, notes.AsReadOnly(), dropped);
        meter.Finish();
    }

    /// <summary>Closes any file that is still open.</summary>
    public void Dispose()
    {
        opened?.Dispose();
        (opened, disposed) = (null, true);
    }

    private TrajectoryCutter ReadFile(Source source, Action<SampleChunk> sink, ReadMeter meter, List<string> notes)
    {
        using Table table = opened ?? source.Open(options);
        opened = null;
        var roleNotes = new List<string>();
        var roles = new Roles(table, options, roleNotes);
        var selection = new Selection(roles, agreement.Match(roles, table));
        var cutter = new TrajectoryCutter(selection, options, sink);
        foreach (RowBlock block in table.Read(selection))
        {
            meter.Report(source.Length * table.Share);
            cutter.Add(block);
        }

        cutter.Finish();
        meter.Complete(source.Length);
        notes.AddRange(table.Notes);
        notes.AddRange(roleNotes);
        if (cutter.Warning is { } warning)
            notes.Add(warning);
        return cutter;
    }
}
