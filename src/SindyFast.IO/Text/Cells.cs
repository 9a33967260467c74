using System.Globalization;

namespace SindyFast.IO;

/// <summary>Tells numbers from words, and says why a cell is not a usable number.</summary>
internal static class Cells
{
    /// <summary>What may stand before the # of a comment.</summary>
    public const string Indent = " \t";

    public const string NotUtf8 = "holds bytes that are not UTF-8 text. Save the file as UTF-8.";

    // No number in any notation is this long, and the test for one makes copies.
    private const int LongestNumeric = 1024;

    public static bool TryParse(ReadOnlySpan<char> cell, out double value) =>
        double.TryParse(cell, NumberStyles.Float, CultureInfo.InvariantCulture, out value);

    /// <summary>
    /// Whether a cell was meant as a number, even in a notation that is not read. Such a cell must be refused, not
    /// taken for a column's name or left out as text.
    /// </summary>
    public static bool LooksNumeric(ReadOnlySpan<char> cell)
    {
        if (TryParse(cell, out _) || IsInfinity(cell))
            return true;
        if (cell.Length is 0 or > LongestNumeric || char.IsLetter(cell[0]))
            return false;

        Span<char> plain = stackalloc char[cell.Length];
        int length = 0;
        foreach (char character in cell)
        {
            if (character is ',' or '\'' or '\u2019' or '\u00A0' or '\u202F' or '\u2009' or '\uFEFF')
                continue;
            plain[length++] = character switch
            {
                '\u2212' or '\u2013' => '-',
                'd' or 'D' => 'e',
                _ => character,
            };
        }

        ReadOnlySpan<char> words = plain[..length];
        foreach (Range word in words.SplitAny(Indent))
        {
            if (!words[word].IsEmpty && !TryParse(words[word], out _))
                return false;
        }

        return length > 0;
    }

    /// <summary>Whether a line starts with #, other than that of a spreadsheet's error value.</summary>
    public static bool IsComment(ReadOnlySpan<char> line)
    {
        if (line is not [<= '#', ..] || line.TrimStart(Indent) is not ['#', ..] marked)
            return false;
        int end = marked.IndexOfAny(",\t\r\n");
        return !IsSpreadsheetError((end < 0 ? marked : marked[..end]).TrimEnd());
    }

    /// <summary>Whether a cell is one of the usual marks for a missing number.</summary>
    public static bool IsMissing(string cell) =>
        IsSpreadsheetError(cell) || cell is "NA" or "N/A" or "n/a" or "null" or "NULL" or "None" or "-" or "?";

    /// <summary>Why a cell is not a finite number, and what to do.</summary>
    public static string Fault(ReadOnlySpan<char> cell)
    {
        const string Remove = "Correct it, or remove the row.";
        if (cell.IsEmpty)
            return "the cell is empty. Fill it in, or remove the row.";

        string shown = Printable.Quote(cell);
        if (TryParse(cell, out _) || IsInfinity(cell))
            return $"{shown} is not a finite number. {Remove}";
        if (cell.Contains(TextSource.Undecodable))
            return $"{shown} {NotUtf8}";
        if (!LooksNumeric(cell))
        {
            return cell is [>= '0' and <= '9', .. var inner, _] && inner.ContainsAny(':', '/', '-')
                ? $"{shown} is not a number. Dates and times of day are not read: give elapsed time, or use --dt."
                : $"{shown} is not a number. {Remove}";
        }

        if (cell.Contains('\t'))
            return $"{shown} has tabs, but the first line has none. If that is a title, remove it or start it with #.";
        if (cell.Contains(' '))
            return $"{shown} has spaces between numbers. Put commas or tabs between cells, and use no thousands marks.";
        return cell.Contains(',')
            ? $"{shown} has a decimal comma or a thousands mark. Save numbers with a decimal point alone, as in 1234.5."
            : $"{shown} is not in a notation that is read. Write numbers as in -1234.5 or 1.2e-3.";
    }

    private static bool IsSpreadsheetError(ReadOnlySpan<char> cell) =>
        cell is "#N/A" or "#DIV/0!" or "#VALUE!" or "#REF!" or "#NAME?" or "#NUM!" or "#NULL!";

    private static bool IsInfinity(ReadOnlySpan<char> cell) =>
        cell.TrimStart("+-").Equals("inf", StringComparison.OrdinalIgnoreCase);
}
