using System.Globalization;

namespace SindyFast.Cli;

/// <summary>Cells of the CSV files that the command writes. Lines end in a line feed on every system.</summary>
internal static class Csv
{
    /// <summary>Text that a spreadsheet shows as text: what it would run as a formula gets an apostrophe in front.</summary>
    public static string Text(string text)
    {
        string cell = Printable.Escape(text);
        if (cell.TrimStart() is ['=' or '+' or '-' or '@' or '＝' or '＋' or '－' or '＠', ..])
            cell = "'" + cell;

        // Spreadsheets in many countries split at semicolons.
        return cell.AsSpan().ContainsAny(",;\"") ? $"\"{cell.Replace("\"", "\"\"", StringComparison.Ordinal)}\"" : cell;
    }

    /// <summary>The shortest text that reads back as the same number.</summary>
    public static string Number(double value) => value.ToString(CultureInfo.InvariantCulture);

    public static string Number(long value) => value.ToString(CultureInfo.InvariantCulture);

    /// <summary>Writes a line of cells that <see cref="Text"/> and <see cref="Number(double)"/> made.</summary>
    public static void WriteRow(TextWriter writer, params IEnumerable<string> cells)
    {
        writer.Write(string.Join(',', cells));
        writer.Write('\n');
    }
}
