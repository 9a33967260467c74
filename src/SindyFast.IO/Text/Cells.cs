namespace SindyFast.IO;

/// <summary>Tells numbers, timestamps, words and missing values apart.</summary>
internal static class Cells
{
    private const int LongestMark = 10;

    /// <summary>
    /// Removes padding, with the byte-order marks and NULs that loggers leave. Several NULs after a cell stay, since
    /// they are what a crash leaves of a number that it cut short.
    /// </summary>
    public static string Trim(string cell)
    {
        ReadOnlySpan<char> text = cell.AsSpan().Trim().TrimStart("\0\uFEFF").TrimEnd("\u001A\u200B");
        text = (text is [.. var before, '\0'] && before is not [.., '\0'] ? before : text).Trim();
        return text.Length == cell.Length ? cell : text.ToString();
    }

    /// <summary>What a cell holds, in any notation.</summary>
    public static ColumnKind KindOf(string cell) =>
        Notation.IsNumber(cell) || IsInfinity(cell) ? ColumnKind.Number
        : IsMissing(cell) ? ColumnKind.Empty
        : Timestamp.Parse(cell) is not null ? ColumnKind.Timestamp
        : ColumnKind.Text;

    public static bool IsValue(ColumnKind kind) => kind is ColumnKind.Number or ColumnKind.Timestamp;

    /// <summary>Whether a cell is empty, or one of the usual marks for a missing number.</summary>
    public static bool IsMissing(string cell) => cell.Length <= LongestMark && cell.ToUpperInvariant()
        is "" or "NAN" or "-NAN" or "+NAN" or "NAN(IND)" or "-NAN(IND)" or "NA" or "N/A" or "<NA>" or "NAT" or "NULL"
        or "NONE" or "MISSING" or "-" or "--" or "---" or "?"
        or "#N/A" or "#DIV/0!" or "#VALUE!" or "#REF!" or "#NAME?" or "#NUM!" or "#NULL!"
        or "1.#QNAN" or "-1.#QNAN" or "1.#IND" or "-1.#IND" or "1.#QNAN0" or "-1.#IND00"

        // Excel's error values in German, French, Spanish, Portuguese, Italian and Dutch.
        or "#NV" or "#WERT!" or "#ZAHL!" or "#BEZUG!" or "#VALEUR!" or "#NOMBRE!" or "#N/D" or "#\u00A1DIV/0!"
        or "#\u00A1VALOR!" or "#\u00A1NUM!" or "#VALOR!" or "#VALORE!" or "#N/B" or "#WAARDE!" or "#DEEL/0!";

    public static bool IsInfinity(string cell) => cell.Length <= LongestMark
        && cell.TrimStart('+', '-').ToUpperInvariant() is "INF" or "INFINITY" or "\u221E";

    /// <summary>The number of cells up to the last that is not empty.</summary>
    public static int Extent(IReadOnlyList<string> cells)
    {
        int count = cells.Count;
        while (count > 0 && cells[count - 1].Length == 0)
            count--;
        return count;
    }
}
