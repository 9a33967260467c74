namespace SindyFast.IO;

/// <summary>The line that names the columns, and the line of units under it.</summary>
internal sealed record Header(HeadLine Line, string[] Names)
{
    public HeadLine? UnitLine { get; private init; }

    public string[] Units { get; private init; } = [];

    public bool HasNumbers { get; init; }

    /// <summary>Picks the header among the lines of words above the data, which are given nearest first.</summary>
    public static Header? Choose(List<HeadLine> lines, Body body, string[] firstRow)
    {
        var rows = new List<Header>();
        foreach (HeadLine line in lines)
        {
            if (Fit(line, body, firstRow) is { } cells)
                rows.Add(new Header(line, cells));
            else if (rows.Count > 0 && rows[^1].NamesAll(body) && !rows[^1].LooksLikeUnits)
                break;
        }

        int chosen = rows.FindIndex(row => row.NamesAll(body));
        if (chosen < 0)
            return null;
        for (int upper = chosen + 1; upper < rows.Count && !rows[chosen].NamesTime; upper++)
        {
            bool touches = rows[upper].Line.Place.Line + 1 == rows[upper - 1].Line.Place.Line;
            if (touches && rows[upper].NamesAll(body) && (rows[chosen].LooksLikeUnits || rows[upper].NamesTime))
                chosen = upper;
        }

        Header header = rows[chosen];
        Header? units = rows.Take(chosen).LastOrDefault(row => row.LooksLikeUnits || row.GivesTimeUnit(header));
        return units is null ? header : header with { UnitLine = units.Line, Units = units.Names };
    }

    /// <summary>This line as the units of a header in a comment above it, if it gives that header's time a unit.</summary>
    public Header? AsUnitsOf(Header? commented) => commented is { UnitLine: null } && GivesTimeUnit(commented)
        ? commented with { UnitLine = Line, Units = Names }
        : null;

    /// <summary>OpenFOAM's header of two comments: <c>Probe 0 1</c>, and under it <c>Time</c>.</summary>
    public static Header? OfProbes(List<HeadLine> comments, Body body) =>
        comments is [var lower, var upper, ..]
        && lower.Split(Records.Blanks) is [string time] && TimeNames.IsSurelyTime(time)
        && upper.Split(Records.Blanks) is [string kind, .. var probes] && probes.Length + 1 == body.Width
            ? new Header(upper, [time, .. probes.Select(probe => $"{kind} {probe}")])
            : null;

    private bool NamesTime => Names.Any(TimeNames.IsSurelyTime);

    private bool LooksLikeUnits =>
        !NamesTime && Names.Where(cell => cell.Length > 0).Sum(cell => UnitNames.IsUnit(cell) ? 1 : -1) > 0;

    private bool GivesTimeUnit(Header header) => header.Names.Zip(Names)
        .Any(pair => TimeNames.IsSurelyTime(pair.First) && TimeNames.IsTimeUnit(pair.Second.ToLowerInvariant()));

    // A first column may be an index, which has no name.
    private bool NamesAll(Body body)
    {
        int first = Array.IndexOf(body.HoldsValues, true);
        for (int column = body.ValueColumns > 1 ? first + 1 : first; column < body.Width; column++)
        {
            if (body.HoldsValues[column] && (column >= Names.Length || Names[column].Length == 0))
                return false;
        }

        // A title in the first of two columns of values is no header, and nor is a comment that is a row of data.
        return !Line.IsComment || Names.Any(TimeNames.IsSurelyTime) || !Names.Any(Notation.IsNumber);
    }

    // A line's cells, if they can be made to match the columns.
    private static string[]? Fit(HeadLine line, Body body, string[] firstRow)
    {
        int extent = Math.Max(body.LeastWidth, Cells.Extent(firstRow));
        foreach (string[] cells in Splittings(line, body.Separator))
        {
            int count = Cells.Extent(cells);
            if (count <= body.Width && cells.Length >= extent && count > 0)
                return WithoutDescriptions(cells);
            if (count > Math.Max(body.Width, extent) && !line.IsComment && NeedNoCells(cells[extent..count], cells[0]))
                return IsRemark(cells[count - 1]) && body.Separator != Records.Blanks ? cells : cells[..extent];
            if (count == body.Width + 1 && cells[0].EndsWith(':'))
                return cells[1..];

            // R gives its row numbers no cell in the header, and a space in a timestamp makes two cells of it.
            if (count == body.Width - 1 && count > 1 && firstRow is [var first, var second, ..] && !line.IsComment)
            {
                // With commas between cells, the one cell more may as well come of a decimal comma.
                bool indexed = line.Content is [(byte)'"', ..]
                    ? first == "1" || body.CountsRows
                    : body is { CountsRows: true, Separator: not (byte)',' } && cells.Any(TimeNames.IsSurelyTime)
                        && !Notation.IsNumber(cells[^1]) && (first == "1" || line.Content is [(byte)' ', ..]);
                if (indexed)
                    return ["", .. cells];
                if (Timestamp.Parse($"{first} {second}") is not null)
                    return ["date_part", .. cells];
            }
        }

        return null;
    }

    // LabVIEW ends its rows before the column of comments. Rigol's oscilloscopes add two settings to the names and units.
    private static bool NeedNoCells(string[] surplus, string first) =>
        surplus is ["Start", "Increment"] || (first == "Sequence" && surplus.All(Notation.IsNumber))
        || surplus.All(IsRemark);

    private static bool IsRemark(string name) => name.ToUpperInvariant().TrimEnd('S') is "COMMENT" or "NOTE" or "REMARK";

    private static IEnumerable<string[]> Splittings(HeadLine line, byte separator)
    {
        string[] cells = line.Split(separator);
        if (separator != Records.Blanks)
            yield return cells;
        if (separator != Records.Blanks && !line.IsComment)
            yield break;

        // A comment is typed by hand, so it need not use the data's separator.
        foreach (byte other in ",;\t"u8.ToArray())
        {
            if (line.Split(other) is [_, _, ..] parts)
                yield return Array.FindAll(parts, part => part.Length > 0);
        }

        // Between aligned columns, a unit in brackets belongs to the name before it, and a name may hold one space.
        var joined = new List<string>();
        string[] words = line.Split(Records.Blanks);
        foreach (string word in words)
        {
            if (word is ['(' or '[', ..] && joined is [.., [not ('(' or '['), ..] and not [.., ')' or ']']])
                joined[^1] += " " + word;
            else
                joined.Add(word);
        }

        yield return [.. joined];
        string text = Encodings.Decode(line.Content);
        yield return Aligned(text);
        yield return words;

        // A name that overflows its column is parted from the next by one space, after its unit.
        if (TimeNames.IsSurelyTime(joined.FirstOrDefault("")))
            yield return Aligned(text.Replace(") ", ")  ", StringComparison.Ordinal));

        static string[] Aligned(string names) =>
            names.Split(["  ", "\t"], StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries);
    }

    // CASSY Lab writes DEF="Time" t / s, with a description before each symbol. People write Columns: t, x.
    private static string[] WithoutDescriptions(string[] cells) =>
        cells[0].StartsWith("DEF=\"", StringComparison.Ordinal)
            ? Array.ConvertAll(cells, cell => cell[(cell.LastIndexOf('"') + 1)..].Trim())
            : cells[0].StartsWith("Columns: ", StringComparison.OrdinalIgnoreCase)
                ? [cells[0]["Columns: ".Length..], .. cells[1..]]
                : cells;
}
