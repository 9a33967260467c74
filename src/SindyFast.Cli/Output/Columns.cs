namespace SindyFast.Cli;

/// <summary>Lines up text in columns.</summary>
internal static class Columns
{
    /// <summary>Prints rows with two spaces between columns. A row's last cell is not padded, and widens no column.</summary>
    public static void Print(Terminal terminal, IEnumerable<string[]> rows, string indent = "")
    {
        string[][] cells = [.. rows.Select(row => Array.ConvertAll(row, cell => Printable.Escape(cell)))];
        var widths = new List<int>();
        foreach (string[] row in cells)
        {
            for (int column = 0; column < row.Length - 1; column++)
            {
                if (column == widths.Count)
                    widths.Add(0);
                widths[column] = Math.Max(widths[column], row[column].Length);
            }
        }

        foreach (string[] row in cells)
            terminal.Print((indent + string.Join(
                "  ", row.Select((cell, column) => column < row.Length - 1 ? cell.PadRight(widths[column]) : cell))).TrimEnd());
    }
}
