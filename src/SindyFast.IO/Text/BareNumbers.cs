namespace SindyFast.IO;

/// <summary>What the first rows of a table that has no line of names may be, other than data.</summary>
internal sealed class BareNumbers(IEnumerable<string[]> all)
{
    private const int RowsJudged = 200, FewestRows = 8;

    // How many times the largest later step the first must be, for the first row to be out of line.
    private const double Jump = 3;

    private readonly string[][] rows = [.. all.Take(RowsJudged)];

    /// <summary>Whether the first row is the header 0,1,2 that pandas gives to columns with no names.</summary>
    public bool StartWithHeader =>
        rows.Length > 1 && Cells.Extent(rows[1]) > 0
        && (rows[0] is ["", _, ..] ? CountsFromZero(rows[0][1..]) && rows[1][0].Length > 0
            : CountsFromZero(rows[0]) && StartWhole && StartWithJump);

    /// <summary>Whether the first row is unlike the others, as a count of the rows and columns would be.</summary>
    public bool StartOddly => StartWhole && (StartWithJump || CountsFromZero(rows[0]));

    /// <summary>Whether every second cell looks like the decimals of the one before, as 05 does in 3,05.</summary>
    public bool LookCutAtCommas =>
        rows[0].Length % 2 == 0 && rows.All(row => row.Length == rows[0].Length && row.All(IsWhole))
        && Enumerable.Range(0, rows[0].Length)
            .All(column => rows.Any(row => row[column] is ['0', _, ..]) == (column % 2 == 1));

    private bool StartWhole =>
        rows.Length >= FewestRows && rows[0].All(IsWhole) && !rows[1].All(IsWhole) && !rows[2].All(IsWhole);

    private bool StartWithJump => Enumerable.Range(0, rows[0].Length).Any(column =>
    {
        double[] values = Array.ConvertAll(rows, row => Value(row.ElementAtOrDefault(column) ?? ""));
        double[] steps = [.. values.Zip(values.Skip(1), (before, after) => Math.Abs(after - before))];
        return steps[0] > Jump * steps.Skip(1).Max();
    });

    private static bool CountsFromZero(string[] cells) =>
        cells.Index().All(cell => IsWhole(cell.Item) && Value(cell.Item) == cell.Index);

    private static bool IsWhole(string cell) =>
        cell.AsSpan().TrimStart('-') is [_, ..] digits && !digits.ContainsAnyExceptInRange('0', '9');

    private static double Value(string cell) =>
        new Notation(cell.Contains(',') ? ',' : '.', IsSure: true).TryParse(cell, out double value) ? value : double.NaN;
}
