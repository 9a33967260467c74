namespace SindyFast.IO;

/// <summary>What was read from data files: the dataset, and where its variables and rows came from.</summary>
public sealed class Recording
{
    private readonly IReadOnlyList<Column> variables;
    private readonly RowLines lines;

    internal Recording(Dataset data, IReadOnlyList<string> notes, IReadOnlyList<Column> variables, RowLines lines) =>
        (Data, Notes, this.variables, this.lines) = (data, notes, variables, lines);

    /// <summary>The samples, ready to fit.</summary>
    public Dataset Data { get; }

    /// <summary>What the user should be told about the reading, such as a column of text that was left out.</summary>
    public IReadOnlyList<string> Notes { get; }

    /// <summary>The name that a state or control has in <see cref="Data"/>.</summary>
    /// <param name="typed">The column's whole header, the header without its unit, or the variable's name.</param>
    /// <exception cref="InvalidInputException">No variable is so named.</exception>
    public string VariableName(string typed)
    {
        ArgumentNullException.ThrowIfNull(typed);
        return Column.Find(typed, variables)?.Name
            ?? throw new InvalidInputException(Column.Unknown(typed, variables, "variable"));
    }

    /// <summary>The file and line on which a row starts.</summary>
    /// <param name="row">The row, counted from 0 through the whole dataset.</param>
    public FileLine Locate(long row)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(row);
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual(row, lines.Rows);
        return lines.Locate(row);
    }
}
