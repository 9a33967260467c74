using static System.FormattableString;

namespace SindyFast.IO;

/// <summary>
/// Cuts one table's rows into trajectories, at each new label and each missing sample. The start of a trajectory is
/// held back until it is known to be long enough.
/// </summary>
internal sealed class TrajectoryCutter(Selection selection, ReadOptions options, Action<SampleChunk> sink)
    : RowWalker(selection, options)
{
    private readonly int width = selection.Sample.Length;
    private readonly int least = options.Response is null ? options.MinRows : 1;
    private readonly RowBlock held = new(selection.Sample.Length);
    private (FileLine Place, Column? Column) firstMissing;
    private long missing, stranded;

    // The rows of this run so far, dropped or not, which give the time under a fixed step.
    private long position;
    private bool flowing, afterGap;

    /// <summary>The rows that reached the sink.</summary>
    public long Rows { get; private set; }

    public long Dropped => missing + stranded;

    public string? Warning => missing == 0 ? null :
        $"{Printable.Escape(firstMissing.Place.File)}: dropped {Printable.Count(missing, "sample")} with a missing "
        + $"value, the first on {firstMissing.Place.Short}{(firstMissing.Column is { } at ? $" in column {at}" : "")}."
        + (Options.Response is null ? " The trajectory is split at each gap." : "")
        + (stranded == 0 ? "" : Invariant(
            $" Also dropped {Printable.Count(stranded, "sample")} left in stretches of fewer than {least}."));

    protected override void Follow(RowBlock block, int from, int to)
    {
        int stall = FirstStall(block.Times.AsSpan(from..to), Previous.Time);
        int end = stall < 0 ? to : from + stall;
        if (end > from)
            Previous = (block.Times[end - 1], block.Place(end - 1));
        if (stall >= 0)
            throw new InvalidInputException(Stall(block.Times[end], block.Place(end)));
    }

    protected override void Take(RowBlock block, int from, int to)
    {
        if (flowing || held.Rows + to - from >= least)
        {
            Release();
            Send(block, from, to, position);
        }
        else
        {
            Hold(block, from, to);
        }

        position += to - from;
    }

    protected override void Miss(FileLine place, Column? column, long count)
    {
        firstMissing = missing == 0 ? (place, column) : firstMissing;
        (missing, position) = (missing + count, position + count);
        if (Options.Response is null)
            (stranded, held.Rows, flowing, afterGap) = (stranded + held.Rows, 0, false, true);
    }

    protected override void EndRun()
    {
        // A run that is short of itself goes on to the fit, which says what it needs.
        if (!afterGap)
            Release();
        (stranded, held.Rows, flowing, afterGap, position) = (stranded + held.Rows, 0, false, false, 0);
    }

    private void Hold(RowBlock block, int from, int to)
    {
        double values = 2.0 * (held.Rows + to - from) * (width + 2);
        if (values > Array.MaxLength || !Limits.Fits(2 * sizeof(double) * values))
            throw Limits.OutOfMemory("Holding the start of a trajectory", 16 * values, "Ask for fewer rows in each.");

        held.Reserve(held.Rows + to - from);
        held.Origin = block.Origin with { Line = 0 };
        block.Values.AsSpan((from * width)..(to * width)).CopyTo(held.Values.AsSpan(held.Rows * width));
        for (int row = from; row < to; row++, held.Rows++)
            (held.Times[held.Rows], held.Lines[held.Rows]) = (block.Times[row], block.Place(row).Line);
    }

    private void Release()
    {
        if (held.Rows > 0)
            Send(held, 0, held.Rows, position - held.Rows);
        held.Rows = 0;
    }

    private void Send(RowBlock block, int from, int to, long firstPosition)
    {
        sink(new SampleChunk
        {
            Samples = block.Values.AsMemory((from * width)..(to * width)),
            Times = Selection.Time is null ? default : block.Times.AsMemory(from..to),
            Step = Step,
            Start = Selection.Time is null ? firstPosition * (Step ?? 0) : block.Times[from],
            StartsTrajectory = !flowing,
            Origin = block.Origin,
            Lines = block.Lines.AsMemory(from..to),
        });
        (flowing, Rows) = (true, Rows + to - from);
    }
}
