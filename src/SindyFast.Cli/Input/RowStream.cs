namespace SindyFast.Cli;

/// <summary>Passes a reader's rows to an accumulator, and passes them again if the accuracy of a fit needs that.</summary>
internal sealed class RowStream
{
    private const long MostPipeBytes = 32 << 20;

    // An error names a row that the accumulator has yet to sum, so it is among the latest.
    private const int RowsLocated = 1 << 16;

    private readonly DataReader reader;
    private readonly Invocation call;
    private readonly Accumulator sums;
    private readonly RunLengths lengths;
    private readonly bool mayUseTime;
    private readonly Queue<Stretch> latest = new();

    // A pipe cannot be read again, so its chunks are kept while they are few.
    private List<SampleChunk>? kept;
    private long keptBytes, rows;
    private bool needsTimes;

    /// <summary>Reads all the rows. Where one of the files may be a pipe, it keeps them while they are few.</summary>
    public RowStream(DataReader reader, Dataset variables, FitOptions options, Invocation call, bool mayHavePipe)
    {
        (this.reader, this.call, sums) = (reader, call, new Accumulator(variables, options));
        (lengths, mayUseTime) = (new RunLengths(RowOptions.FewestRows(call)), options.Library.Written.Count > 0);
        kept = mayHavePipe ? [] : null;
        using ProgressBar? bar = call.Terminal.StartProgress("Reading");
        try
        {
            reader.Read(Take, bar, call.Cancellation);
            lengths.EndTrajectory();
            sums.EndTrajectory();
        }
        catch (InvalidInputException error) when (error.Row is long row && latest.Count > 0 && row >= latest.Peek().FirstRow)
        {
            throw new InvalidInputException(
                $"{latest.Last(stretch => stretch.FirstRow <= row).Locate(row)}: {error.Message}", error);
        }
    }

    private bool CanReplay => reader.CanReplay || kept is not null;

    public Summary Summarize() => sums.Summarize();

    public SindyModel Fit()
    {
        using ProgressBar? bar = call.Terminal.StartProgress("Fitting");
        return sums.Fit(replay: CanReplay ? Replay : null, cancellationToken: call.Cancellation);

        void Replay(Accumulator again)
        {
            bar?.Report(new FitProgress("Reading again, for accuracy", 0));
            ReadAgain(chunk => Add(again, chunk), bar);
            again.EndTrajectory();
        }
    }

    /// <summary>The rows, for a report to read once more.</summary>
    public RowFeed Again() => RowFeed.Streamed(
        new Variables([.. reader.States], [.. reader.Controls]),
        !CanReplay ? null : sink =>
        {
            using ProgressBar? bar = call.Terminal.StartProgress("Reading again, for the report");
            ReadAgain(sink, bar);
        });

    private void ReadAgain(Action<SampleChunk> sink, ProgressBar? bar)
    {
        if (kept is null)
            reader.Read(sink, bar, call.Cancellation);
        foreach (SampleChunk chunk in kept ?? [])
            sink(chunk);
    }

    private void Take(SampleChunk chunk)
    {
        lengths.Add(chunk);
        ReadOnlySpan<long> lines = chunk.Lines.Span;
        while (latest.Count > 1 && latest.Peek().FirstRow + latest.Peek().Rows < rows - RowsLocated)
            latest.Dequeue();
        long[]? uneven = lines[^1] - lines[0] < chunk.Rows ? null : lines.ToArray();
        latest.Enqueue(new Stretch(rows, chunk.Rows, chunk.Origin, lines[0], uneven));
        rows += chunk.Rows;

        const int chunkOverhead = 200;
        keptBytes += chunkOverhead + (sizeof(double) * ((long)chunk.Samples.Length + chunk.Times.Length + chunk.Rows));
        kept = keptBytes > MostPipeBytes ? null : kept;
        kept?.Add(chunk with { Samples = chunk.Samples.ToArray(), Times = chunk.Times.ToArray(), Lines = lines.ToArray() });
        Add(sums, chunk);
    }

    private void Add(Accumulator accumulator, SampleChunk chunk)
    {
        if (chunk.StartsTrajectory)
        {
            accumulator.EndTrajectory();

            // An accumulator's fixed step counts from 0, but a stretch after missing samples starts later.
            needsTimes = mayUseTime && chunk.Start != 0;
        }

        if (chunk.Step is not double step)
        {
            if (chunk.Times.IsEmpty)
                accumulator.Add(chunk.Samples.Span);
            else
                accumulator.Add(chunk.Samples.Span, chunk.Times.Span);
        }
        else if (needsTimes)
        {
            accumulator.Add(chunk.Samples.Span, Times(chunk.Start, step, chunk.Rows));
        }
        else
        {
            accumulator.Add(chunk.Samples.Span, step);
        }
    }

    private static double[] Times(double start, double step, int count) =>
        [.. Enumerable.Range(0, count).Select(row => start + (row * step))];

    // Lines is null where each row is on the line after the last.
    private readonly record struct Stretch(long FirstRow, int Rows, FileLine Origin, long FirstLine, long[]? Lines)
    {
        public FileLine Locate(long row) =>
            Origin.After(Lines?[Math.Min(row - FirstRow, Rows - 1)] ?? (FirstLine + row - FirstRow));
    }
}
