namespace SindyFast.IO;

/// <summary>What to do with each cell of a row of text. It is shared by the threads that parse.</summary>
internal sealed class RowPlan
{
    /// <summary>Uses of a cell. Any use from 0 up is a place in the sample.</summary>
    public const int Time = -1, Ignored = -2, Label = -3, Watched = -4;

    public RowPlan(
        IReadOnlyList<Column> columns, Selection selection, byte separator, Notation notation, ElapsedTime? elapsed)
    {
        (Separator, Notation, Elapsed, SampleWidth) = (separator, notation, elapsed, selection.Sample.Length);
        Columns = [.. columns];
        Uses = new int[columns.Count];
        Array.Fill(Uses, Ignored);
        foreach (Column column in selection.Watched)
            Uses[column.Index] = Watched;
        for (int place = 0; place < SampleWidth; place++)
            Uses[selection.Sample[place].Index] = place;
        if (selection.Time is { } time)
            Uses[time.Index] = Time;
        if (selection.Trajectory is { } trajectory)
            Uses[trajectory.Index] = Label;

        LeastWidth = Uses.Length;
        while (separator != Records.Blanks && LeastWidth > 1 && Uses[LeastWidth - 1] is Ignored or Watched
            && !Cells.IsValue(Columns[LeastWidth - 1].Kind))
        {
            LeastWidth--;
        }
    }

    public Column[] Columns { get; }

    public int[] Uses { get; }

    public int SampleWidth { get; }

    /// <summary>The fewest cells in a row. Remarks at its end may be left off.</summary>
    public int LeastWidth { get; }

    public byte Separator { get; }

    public Notation Notation { get; }

    /// <summary>The reader of the time column, if that holds timestamps.</summary>
    public ElapsedTime? Elapsed { get; }
}
