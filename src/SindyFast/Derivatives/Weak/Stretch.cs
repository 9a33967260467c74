namespace SindyFast;

/// <summary>Consecutive samples of one trajectory, with no gap among them.</summary>
/// <param name="Trajectory">The trajectory.</param>
/// <param name="First">The first sample.</param>
/// <param name="Rows">The number of samples.</param>
internal readonly record struct Stretch(Trajectory Trajectory, int First, int Rows)
{
    private const int Neighbours = 8;

    /// <summary>The first sample, counted through the whole dataset.</summary>
    public long FirstRow => Trajectory.FirstRow + First;

    public bool IsEven => Trajectory.Clock.IsEven;

    /// <summary>The samples' times, where they are uneven.</summary>
    public ReadOnlySpan<double> Times => Trajectory.Clock.Times.Span.Slice(First, Rows);

    public double Duration => IsEven ? (Rows - 1) * Trajectory.Clock.Step : Times[^1] - Times[0];

    private int Width => Trajectory.Samples.Length / Trajectory.Rows;

    /// <summary>Cuts a dataset wherever an interval is so many times longer than most of those around it.</summary>
    public static List<Stretch> BetweenGaps(Dataset data, double ratio)
    {
        var stretches = new List<Stretch>();
        foreach (Trajectory trajectory in data.Trajectories)
        {
            ReadOnlySpan<double> times = trajectory.Clock.Times.Span;
            int first = 0;
            for (int next = 1; next < times.Length; next++)
            {
                if (IsGap(times, next, ratio))
                {
                    stretches.Add(new Stretch(trajectory, first, next - first));
                    first = next;
                }
            }

            stretches.Add(new Stretch(trajectory, first, trajectory.Rows - first));
        }

        return stretches;
    }

    /// <summary>Cuts this into the fewest equal pieces of at most so many samples.</summary>
    public IEnumerable<Stretch> Pieces(int most)
    {
        long pieces = ((Rows - 1) / most) + 1;
        for (long piece = 0; piece < pieces; piece++)
        {
            int from = (int)(Rows * piece / pieces), to = (int)(Rows * (piece + 1) / pieces);
            yield return new Stretch(Trajectory, First + from, to - from);
        }
    }

    /// <summary>Copies one variable's values.</summary>
    public void Read(int variable, Span<double> values) =>
        Strided.Gather(Trajectory.Samples.Span[(First * Width)..], Width, variable, values[..Rows]);

    /// <summary>Gives a tile this many rows, and fills the columns that a program reads.</summary>
    public void Read(TermProgram program, Tile tile)
    {
        tile.Rows = Rows;
        foreach ((int variable, int column) in program.Inputs)
            Read(variable, tile[column]);
        ReadTimes(program, tile);
    }

    /// <summary>Fills the column of times, if the program has one.</summary>
    public void ReadTimes(TermProgram program, Tile tile)
    {
        if (program.TimeColumn >= 0)
            Trajectory.Clock.CopyTo(First, tile[program.TimeColumn]);
    }

    /// <summary>Writes each sample's time since the first.</summary>
    public void ReadElapsed(Span<double> elapsed)
    {
        ReadOnlySpan<double> times = IsEven ? default : Times;
        for (int i = 0; i < Rows; i++)
            elapsed[i] = times.IsEmpty ? i * Trajectory.Clock.Step : times[i] - times[0];
    }

    private static bool IsGap(ReadOnlySpan<double> times, int next, double ratio)
    {
        double bound = (times[next] - times[next - 1]) / ratio;
        int from = Math.Max(1, next - Neighbours), to = Math.Min(times.Length - 1, next + Neighbours), shorter = 0;
        for (int i = from; i <= to; i++)
            shorter += times[i] - times[i - 1] < bound ? 1 : 0;
        return 2 * shorter > to - from;
    }
}
