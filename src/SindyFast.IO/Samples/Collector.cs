namespace SindyFast.IO;

/// <summary>The sink that keeps every sample, to make a dataset of them.</summary>
internal sealed class Collector
{
    private readonly SampleBuffer samples = new(Array.MaxLength), times = new(Array.MaxLength);
    private readonly List<Run> runs = [];
    private readonly RowLines lines = new();
    private (double? Step, double Start) clock;

    public void Add(SampleChunk chunk)
    {
        if (chunk.StartsTrajectory)
        {
            EndTrajectory();
            clock = (chunk.Step, chunk.Start);
        }

        FileLine place = chunk.Locate(0);
        chunk.Samples.Span.CopyTo(samples.Append(chunk.Samples.Length, place));
        chunk.Times.Span.CopyTo(times.Append(chunk.Times.Length, place));
        lines.Add(chunk.Origin, chunk.Lines.Span);
    }

    public Recording Build(DataReader reader)
    {
        EndTrajectory();
        var data = new Dataset(reader.States, reader.Controls) { Units = reader.Units };
        foreach (Run run in runs)
        {
            try
            {
                if (run.Step is { } step)
                    data.Add(run.Samples, step, run.Start);
                else if (run.Times.IsEmpty)
                    data.Add(run.Samples);
                else
                    data.Add(run.Samples, run.Times);
            }
            catch (InvalidInputException error)
            {
                throw new InvalidInputException($"{lines.Locate(data.Rows)}: {error.Message}", error);
            }
        }

        return new Recording(data, reader, lines);
    }

    private void EndTrajectory()
    {
        if (lines.Rows > 0)
            runs.Add(new Run(samples.Finish(), times.Finish(), clock.Step, clock.Start));
    }

    private sealed record Run(ReadOnlyMemory<double> Samples, ReadOnlyMemory<double> Times, double? Step, double Start);
}
