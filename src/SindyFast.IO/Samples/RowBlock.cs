namespace SindyFast.IO;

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

    /// <summary>Labels the next row.</summary>
    public void Label(RunLabel label)
    {
        if (Events is not [.., var last] || last.Label != label)
            Events.Add(new RowEvent(Rows) { Label = label });
    }

    public void Refuse(long line, Column? column, string fault) => Fault = origin =>
        new InvalidInputException($"{origin.After(line)}{(column is null ? "" : $", column {column}")}: {fault}");

    private static T[] Grown<T>(T[] items, int length)
    {
        Array.Resize(ref items, length);
        return items;
    }
}
