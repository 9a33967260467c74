namespace SindyFast.IO;

/// <summary>What tells one run from the next: a text, or a number and the place in a stack of runs.</summary>
internal readonly record struct RunLabel(string? Text, double Number = 0, long Run = 0);

/// <summary>One thing that happens at a row of a block. It is a value, so that a file of many runs leaves no garbage.</summary>
/// <param name="Row">The row. It may be one past the last, for blank rows at the block's end.</param>
internal readonly record struct RowEvent(int Row)
{
    /// <summary>The row has this label, which the row before may not have had.</summary>
    public RunLabel? Label { get; init; }

    /// <summary>The row lacks a value in this column, which is used.</summary>
    public Column? Lacking { get; init; }

    /// <summary>Before the row stand so many rows whose cells are all empty.</summary>
    public int Blanks { get; init; }

    /// <summary>The line of the first of them.</summary>
    public long Line { get; init; }
}
