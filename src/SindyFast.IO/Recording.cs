namespace SindyFast.IO;

/// <summary>What was read from data files: the dataset, and where its variables and rows came from.</summary>
public sealed class Recording
{
    private readonly DataReader reader;
    private readonly RowLines lines;

    internal Recording(Dataset data, DataReader reader, RowLines lines) =>
        (Data, this.reader, this.lines) = (data, reader, lines);

    /// <summary>The samples, ready to fit.</summary>
    public Dataset Data { get; }

    /// <inheritdoc cref="DataReader.Notes"/>
    public IReadOnlyList<string> Notes => reader.Notes;

    /// <inheritdoc cref="DataReader.DroppedRows"/>
    public long DroppedRows => reader.DroppedRows;

    /// <inheritdoc cref="DataReader.VariableName"/>
    public string VariableName(string typed) => reader.VariableName(typed);

    /// <summary>The file and line on which a row starts.</summary>
    /// <param name="row">The row, counted from 0 through the whole dataset.</param>
    public FileLine Locate(long row)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(row);
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual(row, lines.Rows);
        return lines.Locate(row);
    }
}
