namespace SindyFast.IO;

/// <summary>The kinds of file that are read.</summary>
public enum DataFormat
{
    /// <summary>Delimited or aligned text.</summary>
    Text,

    /// <summary>One NumPy array.</summary>
    Npy,

    /// <summary>An archive of NumPy arrays.</summary>
    Npz,

    /// <summary>MATLAB variables.</summary>
    Mat,

    /// <summary>An Excel workbook.</summary>
    Xlsx,
}

/// <summary>What a column holds.</summary>
public enum ColumnKind
{
    /// <summary>Numbers.</summary>
    Number,

    /// <summary>Dates, times of day or both.</summary>
    Timestamp,

    /// <summary>Words.</summary>
    Text,

    /// <summary>Nothing but missing values.</summary>
    Empty,
}

/// <summary>A named column of a file.</summary>
public sealed record ColumnInfo
{
    internal ColumnInfo(string name, string? unit, ColumnKind kind) =>
        (Name, Unit, Kind) = (name, unit, kind);

    /// <summary>Its name as a variable.</summary>
    public string Name { get; internal init; }

    /// <summary>Its unit, if the file gives one.</summary>
    public string? Unit { get; internal init; }

    /// <summary>What it holds.</summary>
    public ColumnKind Kind { get; internal init; }
}

/// <summary>What was understood of one file.</summary>
public sealed record Inspection
{
    internal Inspection()
    {
    }

    /// <summary>The kind of file, judged by its content.</summary>
    public DataFormat Format { get; internal init; }

    /// <summary>Whether the file is compressed with gzip.</summary>
    public bool IsGzipped { get; internal init; }

    /// <summary>The encoding of text, such as <c>utf-8</c>. Null for other formats.</summary>
    public string? Encoding { get; internal init; }

    /// <summary>What separates the cells of text. A space stands for any run of spaces and tabs.</summary>
    public char? Separator { get; internal init; }

    /// <summary>The decimal mark of text.</summary>
    public char? DecimalMark { get; internal init; }

    /// <summary>The sheet or the arrays that were read. Empty for text and .npy.</summary>
    public IReadOnlyList<string> Tables { get; internal init; } = [];

    /// <summary>Every column that has a name, in file order, with time among them.</summary>
    public IReadOnlyList<ColumnInfo> Columns { get; internal init; } = [];

    /// <summary>The rows of data, with those that lack a value.</summary>
    public long Rows { get; internal init; }

    /// <summary>The rows that lack a value in a column that a fit would use.</summary>
    public long MissingRows { get; internal init; }

    /// <summary>The number of trajectories. One starts where the trajectory column changes or time does not increase.</summary>
    public long Trajectories { get; internal init; }

    /// <summary>The name of the time column, if there is one.</summary>
    public string? TimeColumn { get; internal init; }

    /// <summary>The fixed step, or else the median of the first 1,000 steps in time.</summary>
    public double? Step { get; internal init; }

    /// <summary>The smallest step in time.</summary>
    public double? SmallestStep { get; internal init; }

    /// <summary>The largest step in time.</summary>
    public double? LargestStep { get; internal init; }

    /// <summary>How many steps are more than one and a half times <see cref="Step"/>.</summary>
    public long Gaps { get; internal init; }

    /// <summary>What was guessed or left out, and what would stop a fit.</summary>
    public IReadOnlyList<string> Notes { get; internal init; } = [];
}
