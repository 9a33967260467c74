using System.Runtime.CompilerServices;

namespace SindyFast;

/// <summary>
/// Turns rows of a dataset into columns of a tile: the variables that the terms read, smoothed if asked, and the left
/// sides of the equations. A tile may hold parts of several trajectories. One thread uses one reader.
/// </summary>
internal sealed class SampleReader
{
    private readonly int firstTargetColumn;
    private readonly int width;
    private readonly int stateCount;
    private readonly Source[] states;
    private readonly Source[] controls;
    private readonly FiniteDifference difference;
    private readonly SavitzkyGolay? smoother;
    private readonly Tile values;
    private readonly Tile? unsmoothed;
    private int latest;

    public SampleReader(
        Variables variables, Sampling sampling, (int Variable, int Column)[] inputs, int firstTargetColumn, int capacity)
    {
        this.firstTargetColumn = firstTargetColumn;
        (width, stateCount) = (variables.All.Count, variables.States.Count);

        Source[] sources = [.. Enumerable.Range(0, width).Select(variable => new Source(variable, -1, -1))];
        foreach ((int variable, int column) in inputs)
            sources[variable] = sources[variable] with { Column = column };
        for (int equation = 0; equation < sampling.Targets.Length; equation++)
            sources[sampling.Targets[equation]] = sources[sampling.Targets[equation]] with { Equation = equation };

        // Without derivatives or smoothing a state is read like a control.
        int derived = sampling.Differentiate ? stateCount : 0;
        states = [.. sources[..derived].Where(source => source.IsUsed)];
        controls = [.. sources[derived..].Where(source => source.IsUsed)];

        difference = new FiniteDifference(capacity);
        smoother = sampling.Window > 0 ? new SavitzkyGolay(sampling.Window) : null;
        int reach = capacity + FiniteDifference.Points;
        values = new Tile(smoother is null ? 1 : states.Length, reach);
        unsmoothed = smoother is null ? null : new Tile(states.Length, reach + sampling.Window);
    }

    /// <summary>The column of the tile that gets each row's time, or −1.</summary>
    public int TimeColumn { get; init; } = -1;

    /// <summary>Fills the tile's <see cref="Tile.Rows"/> rows, starting at a row counted through the whole dataset.</summary>
    [MethodImpl(Jit.Hot)]
    public void Read(Dataset data, long firstRow, Tile tile)
    {
        for (int index = latest = data.TrajectoryOf(firstRow, latest), done = 0, count; done < tile.Rows;
            index++, done += count)
        {
            Trajectory trajectory = data.Trajectories[index];
            int first = (int)(firstRow + done - trajectory.FirstRow);
            count = Math.Min(tile.Rows - done, trajectory.Rows - first);
            ReadOnlySpan<double> samples = trajectory.Samples.Span[(first * width)..];
            foreach (Source control in controls)
            {
                if (control.Column >= 0)
                    Strided.Gather(samples, width, control.Variable, tile[control.Column].Slice(done, count));
                if (control.Equation >= 0)
                    Strided.Gather(samples, width, control.Variable, Target(tile, control).Slice(done, count));
            }

            if (TimeColumn >= 0)
                trajectory.Clock.CopyTo(first, tile[TimeColumn].Slice(done, count));
            if (states.Length > 0)
                ReadStates(trajectory, first, count, tile, done);
        }

        difference.Release();
    }

    [MethodImpl(Jit.Hot)]
    private void ReadStates(Trajectory trajectory, int first, int count, Tile tile, int at)
    {
        bool supplied = !trajectory.Derivatives.IsEmpty;
        if (!supplied)
            difference.Prepare(trajectory, first, count);
        (int from, values.Rows) = supplied ? (first, count) : difference.Reach;
        if (smoother is not null)
            Smooth(trajectory, from, smoother, unsmoothed!);

        ReadOnlySpan<double> samples = trajectory.Samples.Span[(from * width)..];
        for (int k = 0; k < states.Length; k++)
        {
            Source state = states[k];
            Span<double> series = values[smoother is null ? 0 : k];
            if (smoother is null)
                Strided.Gather(samples, width, state.Variable, series);
            if (state.Column >= 0)
                series.Slice(first - from, count).CopyTo(tile[state.Column][at..]);
            if (state.Equation < 0)
                continue;

            Span<double> target = Target(tile, state).Slice(at, count);
            if (supplied)
                Strided.Gather(trajectory.Derivatives.Span[(first * stateCount)..], stateCount, state.Variable, target);
            else
                difference.Apply(series, target);
        }
    }

    private void Smooth(Trajectory trajectory, int first, SavitzkyGolay filter, Tile raw)
    {
        (int from, raw.Rows) = filter.Reach(first, values.Rows, trajectory.Rows);
        for (int k = 0; k < states.Length; k++)
            Strided.Gather(trajectory.Samples.Span[(from * width)..], width, states[k].Variable, raw[k]);
        filter.Apply(trajectory, first, states.Length, raw, values);
    }

    private Span<double> Target(Tile tile, Source source) => tile[firstTargetColumn + source.Equation];

    // Where a variable goes: its column of the tile, and its equation. Either may be −1.
    private readonly record struct Source(int Variable, int Column, int Equation)
    {
        public bool IsUsed => Column >= 0 || Equation >= 0;
    }
}
