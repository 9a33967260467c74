namespace SindyFast.Cli;

/// <summary>Takes consecutive samples of one trajectory, with a time for each.</summary>
internal delegate void SampleSink(ReadOnlySpan<double> samples, ReadOnlySpan<double> times, bool startsTrajectory);

/// <summary>The rows behind a model, to be read once more for its report.</summary>
/// <param name="Variables">What a sample holds.</param>
/// <param name="Read">
/// Passes every sample on, or is null if the rows are gone. Samples with no times are numbered from 0.
/// </param>
internal sealed record RowFeed(Variables Variables, Action<SampleSink>? Read)
{
    private const int PieceRows = 4096;

    public static RowFeed Held(Dataset data) => new(data.Variables, sink =>
    {
        int width = data.Variables.All.Count;
        double[] times = new double[PieceRows];
        foreach (Trajectory trajectory in data.Trajectories)
        {
            Clock clock = trajectory.Clock.IsNone ? Clock.Even(0, 1) : trajectory.Clock;
            for (int first = 0, rows; first < trajectory.Rows; first += rows)
            {
                rows = Math.Min(PieceRows, trajectory.Rows - first);
                clock.CopyTo(first, times.AsSpan(0, rows));
                sink(trajectory.Samples.Span.Slice(first * width, rows * width), times.AsSpan(0, rows), first == 0);
            }
        }
    });

    /// <param name="variables">What a sample holds.</param>
    /// <param name="replay">Reads the chunks again, or is null if that cannot be done.</param>
    public static RowFeed Streamed(Variables variables, Action<Action<SampleChunk>>? replay) =>
        new(variables, replay is null ? null : sink =>
    {
        (double start, long passed, double[] times) = (0, 0, []);
        replay(chunk =>
        {
            if (chunk.StartsTrajectory)
                (start, passed) = (chunk.Step is null ? 0 : chunk.Start, 0);
            if (times.Length < chunk.Rows)
                times = new double[chunk.Rows];
            for (int row = 0; row < chunk.Rows; row++)
                times[row] = chunk.Times.IsEmpty ? start + (passed++ * (chunk.Step ?? 1)) : chunk.Times.Span[row];
            sink(chunk.Samples.Span, times.AsSpan(0, chunk.Rows), chunk.StartsTrajectory);
        });
    });
}
