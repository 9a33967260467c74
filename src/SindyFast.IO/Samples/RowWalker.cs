using System.Runtime.CompilerServices;

namespace SindyFast.IO;

/// <summary>Walks the blocks of one table as runs, stretches of whole rows, and missing rows.</summary>
internal abstract class RowWalker(Selection selection, ReadOptions options)
{
    private RunLabel? label;
    private long blanks;
    private FileLine firstBlank;
    private bool inRun;

    protected Selection Selection { get; } = selection;

    protected ReadOptions Options { get; } = options;

    /// <summary>The fixed step, unless the rows have times or need none.</summary>
    protected double? Step { get; } = options.Response is null ? options.Step : null;

    /// <summary>The last time in this run, and its place. It is NaN at the start of a run.</summary>
    protected (double Time, FileLine Place) Previous { get; set; } = (double.NaN, default);

    public void Add(RowBlock block)
    {
        int row = 0;
        foreach (RowEvent happening in block.Events)
        {
            Walk(block, row, happening.Row);
            row = happening.Row;
            switch (happening)
            {
                // With times, a blank row hides nothing. With a fixed step it is a sample that was not taken.
                case { Blanks: > 0 } when Step is not null:
                    firstBlank = blanks == 0 ? block.Origin.After(happening.Line) : firstBlank;
                    blanks += happening.Blanks;
                    break;
                case { Label: { } next } when next != label:
                    if (label is not null)
                        Finish();
                    label = next;
                    break;
                case { Lacking: { } column }:
                    Advance(block, row, row + 1);
                    Miss(block.Place(row++), column, 1);
                    break;
            }
        }

        Walk(block, row, block.Rows);
    }

    /// <summary>Ends the current run.</summary>
    public void Finish()
    {
        if (inRun)
            EndRun();
        (inRun, Previous) = (false, (double.NaN, default));
    }

    protected abstract void Take(RowBlock block, int from, int to);

    protected abstract void Miss(FileLine place, Column? column, long count);

    protected abstract void EndRun();

    /// <summary>Follows the times of rows, whole or not.</summary>
    protected abstract void Follow(RowBlock block, int from, int to);

    /// <summary>The first row whose time is not past the one before, or -1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected static int FirstStall(ReadOnlySpan<double> times, double previous)
    {
        for (int row = 0; row < times.Length; previous = times[row++])
        {
            if (times[row] <= previous)
                return row;
        }

        return -1;
    }

    /// <summary>Words the fault of a time that is not past <see cref="Previous"/>.</summary>
    protected string Stall(double time, FileLine place)
    {
        Column column = Selection.Time!;
        string fault = (column.Kind == ColumnKind.Timestamp, time == Previous.Time) switch
        {
            (true, true) => $"the time repeats {Previous.Place.Short}.",
            (true, false) => $"the time runs back from {Previous.Place.Short}.",
            (false, true) => FormattableString.Invariant($"time {time} repeats {Previous.Place.Short}."),
            _ => FormattableString.Invariant($"time {time} runs back from {Previous.Time} on {Previous.Place.Short}."),
        };
        string remedy = Selection.Trajectory is { } trajectory
            ? $"Time must increase for as long as {trajectory} stays the same."
            : "If a new run starts here, name its column with --trajectory.";
        string other = time == Previous.Time && column.Kind == ColumnKind.Timestamp
            ? " If the timestamps are coarser than the samples, give the step with --dt."
            : column.Kind == ColumnKind.Timestamp
                ? " If the clock passes midnight or is put back, add dates and the zone's offset, or use --dt."
            : Options.Time is null && TimeNames.Likeness(column) < TimeLikeness.Symbol
                ? " If this column is not time, use --time or --dt."
                : "";
        return $"{place}, column {column}: {fault} {remedy}{other}";
    }

    private void Walk(RowBlock block, int from, int to)
    {
        if (from == to)
            return;
        Advance(block, from, to);
        Take(block, from, to);
    }

    private void Advance(RowBlock block, int from, int to)
    {
        // Blank rows count only between two rows of one run.
        if (blanks > 0 && inRun)
            Miss(firstBlank, null, blanks);
        (blanks, inRun) = (0, true);
        if (Selection.Time is not null && !double.IsNaN(block.Times[from]))
            Follow(block, from, to);
    }
}
