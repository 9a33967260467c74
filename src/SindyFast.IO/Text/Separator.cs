namespace SindyFast.IO;

/// <summary>Finds what separates the cells of a table, from its first row.</summary>
internal static class Separator
{
    public static char Detect(string firstRow, FileLine place)
    {
        // Quotes alternate, so the even pieces lie outside them. A letter stands for each quoted stretch.
        string bare = string.Join('q', firstRow.Split('"').Where((_, index) => index % 2 == 0));

        // A tab beside a comma or at either end is only padding, as in "t,\tx".
        string[] betweenCommas = bare.Split(',', StringSplitOptions.TrimEntries);
        if (betweenCommas.Any(cell => cell.Contains('\t')))
            return '\t';

        if (bare.Contains(';'))
            throw Unsupported("semicolons", firstRow, place);
        if (betweenCommas.Length > 1)
            return ',';
        if (bare.Trim().Trim('|').Contains('|'))
            throw Unsupported("vertical bars", firstRow, place);
        return bare.Contains('\t') ? '\t' : ',';
    }

    private static InvalidInputException Unsupported(string separators, string row, FileLine place) => new(
        $"{place}: {Printable.Quote(row.Trim())} has {separators} between its cells. "
        + "Save the table with commas or tabs between cells, and with decimal points.");
}
