namespace SindyFast.IO;

/// <summary>Something that happens at a row of a block.</summary>
/// <param name="Row">The row. It may be one past the last, for blank rows at the block's end.</param>
internal abstract record RowEvent(int Row);

/// <summary>The row has this label, which the row before may not have had.</summary>
internal sealed record Labelled(int Row, string Label) : RowEvent(Row);

/// <summary>The row lacks a value in a column that is used.</summary>
internal sealed record Incomplete(int Row, Column Column) : RowEvent(Row);

/// <summary>Before the row stand rows whose cells are all empty, the first of them on the given line.</summary>
internal sealed record Blanks(int Row, long Line, int Count) : RowEvent(Row);

/// <summary>Consecutive rows of a table, as numbers. Events are rare, so that plain rows cost nothing more.</summary>
internal sealed class RowBlock(int width)
{
    /// <summary>The samples, row after row.</summary>
    public double[] Values { get; private set; } = [];

    /// <summary>The time of each row, if there is a time column. It is NaN where it is missing.</summary>
    public double[] Times { get; private set; } = [];

    /// <summary>How many lines each row lies after <see cref="Origin"/>.</summary>
    public long[] Lines { get; private set; } = [];

    public int Rows { get; set; }

    public FileLine Origin { get; set; }

    /// <summary>How many lines the block spans.</summary>
    public long Height { get; set; }

    /// <summary>In the order of their rows, and within a row in the order blanks, label, missing value.</summary>
    public List<RowEvent> Events { get; } = [];

    /// <summary>What stopped the block after its last row. It is worded later, once the origin is known.</summary>
    public Func<FileLine, Exception>? Fault { get; set; }

    /// <summary>The line of the first comment that looks like a row.</summary>
    public long? CommentedRow { get; set; }

    public FileLine Place(int row) => Origin.After(Lines[row]);

    public void Clear()
    {
        (Rows, Height, Fault, CommentedRow) = (0, 0, null, null);
        Events.Clear();
    }

    public void Reserve(int rows)
    {
        if (rows <= Lines.Length)
            return;
        rows = Math.Max(rows, 2 * Lines.Length);
        (Values, Times, Lines) = (Grown(Values, rows * width), Grown(Times, rows), Grown(Lines, rows));
    }

    public void Refuse(long line, Column? column, string fault) => Fault = origin =>
        new InvalidInputException($"{origin.After(line)}{(column is null ? "" : $", column {column}")}: {fault}");

    private static T[] Grown<T>(T[] items, int length)
    {
        Array.Resize(ref items, length);
        return items;
    }
}
