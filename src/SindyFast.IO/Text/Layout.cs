namespace SindyFast.IO;

/// <summary>Finds where the rows of data start, and the header and units above them.</summary>
internal sealed class Layout
{
    private const int MostHeaderRows = 4, RowsOfATable = 4;
    private const string Skip = "pass over it with --skip-lines";

    private readonly List<HeadLine> lines;
    private readonly Body body;
    private int start;

    public Layout(List<HeadLine> lines, Body body, ReadOptions options)
    {
        (this.lines, this.body) = (lines, body);
        start = lines.FindIndex(line => !line.IsComment && IsSolid(Split(line)));
        if (start < 0)
        {
            start = lines.FindIndex(
                line => !line.IsComment && Split(line).Length == body.Width && HasValue(Split(line)));
        }

        // Rows above the first sound one are faulty data if they follow a header, and are refused when they are read.
        int top = start;
        for (int index = start - 1; index >= 0 && (lines[index].IsComment || MayBeData(Split(lines[index]))); index--)
            top = lines[index].IsComment ? top : index;
        Header = Header.Choose(RowsAbove(top, comments: false), body, Split(lines[start]));
        if (Header is not null)
        {
            List<HeadLine> comments = RowsAbove(lines.IndexOf(Header.Line), comments: true);
            Header = Header.AsUnitsOf(Header.Choose(comments, body, Split(lines[start]))) ?? Header;
            start = top;
        }
        else
        {
            FindOtherHeader(top, options);
        }

        SkipToRow();
        if (Header is null)
            JudgeBareNumbers(options);
        RefuseTableAbove();
    }

    public Header? Header { get; private set; }

    /// <summary>Whether the first row of data could also be a header or settings.</summary>
    public bool StartIsDoubtful { get; private set; }

    /// <summary>The first row of data.</summary>
    public HeadLine Start => lines[start];

    /// <summary>The cells of the rows of data in the head.</summary>
    public IEnumerable<string[]> Rows => lines.Skip(start).Where(line => !line.IsComment).Select(Split);

    /// <summary>The lines above the data that are neither comments nor part of the header.</summary>
    public HeadLine[] Skipped =>
    [
        .. lines.Take(start).Where(line =>
            !line.IsComment && line != Header?.Line && line != Header?.UnitLine && !IsRule(line)),
    ];

    private void FindOtherHeader(int top, ReadOptions options)
    {
        int above = start - 1;
        for (; above >= top && (lines[above].IsComment || !HasWord(Split(lines[above]))); above--)
        {
            if (!lines[above].IsComment && HasWidth(Split(lines[above])))
                start = above;
        }

        string[] mixed = above >= top ? Split(lines[above]) : [];
        if (Cells.Extent(mixed) >= body.LeastWidth && HasWidth(mixed))
        {
            Header = MixedHeader(lines[above], mixed);
            return;
        }

        List<HeadLine> comments = RowsAbove(start, comments: true);
        Header = Header.Choose(comments, body, Split(lines[start])) ?? Header.OfProbes(comments, body);

        // A remark may have as many words as there are columns. Whoever asks for x0 knows that it is no header.
        if (Header is not null && options.Time == Column.DefaultName(0) && !Header.Names.Contains(options.Time))
            Header = null;
        if (Header is null && options.Names is null && RowsAbove(start, comments: false) is [HeadLine nearest, ..])
            Header = PartialHeader(nearest);
    }

    private void SkipToRow()
    {
        while (Cells.Extent(Split(lines[start])) == 0 || lines[start].IsComment)
            start++;
    }

    private void JudgeBareNumbers(ReadOptions options)
    {
        var numbers = new BareNumbers(Rows);
        if (body.Separator == ',' && options is { Separator: null, Names: null } && numbers.LookCutAtCommas)
        {
            throw new InvalidInputException(
                $"{Start.Place}: the commas in {Printable.Quote(Start.ToString())} may be decimal marks. "
                + (body.Width == 2 ? "Use --decimal comma if so" : "Save the file with semicolons between cells if so")
                + ", or --separator , if not.");
        }

        if (!numbers.StartWithHeader)
        {
            StartIsDoubtful = numbers.StartOddly;
            return;
        }

        Header = new Header(Start, Split(Start)) { HasNumbers = true };
        start++;
        SkipToRow();
    }

    // A few numbers above the data are settings, and a short table above a header may be a calibration.
    private void RefuseTableAbove()
    {
        HeadLine[] numbers =
            Array.FindAll(Skipped, line => Split(line) is var cells && !HasWord(cells) && HasValue(cells));
        if (numbers.Length >= RowsOfATable && (Header is null || numbers.Length > Rows.Count()))
        {
            throw new InvalidInputException(
                $"{Start.Place}: the rows from here on do not match those from {numbers[0].Place.Short}. "
                + "Keep one table in a file, or pass over the first with --skip-lines.");
        }
    }

    // Whole numbers do name columns, as channels or wavelengths. Others suggest data with a bad cell.
    private Header MixedHeader(HeadLine line, string[] cells)
    {
        string? number = Array.Find(cells, cell => Notation.IsNumber(cell) && !cell.All(char.IsAsciiDigit));
        if (number is null || cells.Any(TimeNames.IsSurelyTime))
            return new Header(line, cells) { HasNumbers = cells.Any(Notation.IsNumber) };

        string word = cells.Where((cell, column) => IsWord(cells, column)).First();
        throw new InvalidInputException(
            $"{line.Place} has both the word {Printable.Quote(word)} and the number {Printable.Quote(number)}. "
            + $"If it is data, correct the word. If it is the header, start each name with a letter. "
            + $"Otherwise {Skip}.");
    }

    // A line of words that does not name every column is a title, unless it stands where only a header would.
    private Header? PartialHeader(HeadLine line)
    {
        // Names are lined up over tabs with spaces, or with more tabs.
        string[] cells = line.Split(Records.Blanks);
        if (body.Separator == '\t' && cells.Length == body.LeastWidth && cells.Any(TimeNames.IsSurelyTime))
            return new Header(line, cells);

        cells = Split(line);
        if (line.Place.Line + 1 < Start.Place.Line || body.Separator == Records.Blanks)
            return null;
        if (cells.Length == 1 && body is { Separator: (byte)',', Width: 2 }
            && Rows.All(row => Notation.IsNumber(string.Join(',', row))))
        {
            throw new InvalidInputException(
                $"{Start.Place}: {Printable.Quote(Start.ToString())} may be one number with a decimal comma, or two. "
                + "Use --decimal comma for one, or --names for two.");
        }

        if (cells.Count(cell => cell.Length > 0) < 2)
            return null;
        if (cells.Length == body.Width || Rows.Any(row => row.Length == cells.Length))
            return new Header(line, cells);
        throw new InvalidInputException(
            $"{Start.Place} has {Printable.Count(Split(Start).Length, "cell")}, but the header on "
            + $"{line.Place.Short} has {Printable.Count(Cells.Extent(cells), "name")}. Give each column one name, "
            + $"there or with --names. If that line is a title, {Skip}.");
    }

    // The nearest first.
    private List<HeadLine> RowsAbove(int row, bool comments)
    {
        var rows = new List<HeadLine>();
        for (int index = row - 1; index >= 0 && rows.Count < MostHeaderRows; index--)
        {
            HeadLine line = lines[index];
            if (IsRule(line) || line.IsCommand || (line.IsComment && !comments))
                continue;
            if (line.IsComment != comments || (!comments && MayBeData(Split(line)) && !NumbersChannels(line, rows)))
                break;
            rows.Add(line);
        }

        return rows;
    }

    // An oscilloscope's x-axis,1,2 above its second,Volt,Volt.
    private bool NumbersChannels(HeadLine line, List<HeadLine> below) =>
        below is [var units] && Split(units) is [var unit, ..] && TimeNames.IsTimeUnit(unit.ToLowerInvariant())
        && Split(units).All(UnitNames.IsUnit) && IsWord(Split(line), 0)
        && Split(line).Skip(1).All(cell => cell is [>= '0' and <= '9']);

    private static bool IsRule(HeadLine line) => line.Content.TrimStart("-=_*+~:,;| \t\r\n"u8).IsEmpty;

    private string[] Split(HeadLine line) => line.Split(body.Separator);

    private bool IsSolid(string[] cells) =>
        HasWidth(cells) && !HasWord(cells) && 2 * Values(cells) > body.ValueColumns;

    private bool MayBeData(string[] cells)
    {
        bool underlines = !HasValue(cells) && cells.Any(cell => cell.StartsWith("--", StringComparison.Ordinal));
        if (underlines || (HasWord(cells) && IsUnitsWithOnes(cells)))
            return false;
        return HasWidth(cells)
            ? HasValue(cells) || !HasWord(cells)
            : cells.All(cell => Cells.KindOf(cell) != ColumnKind.Text);
    }

    // A row of units may give a pure number the unit 1.
    private static bool IsUnitsWithOnes(string[] cells) =>
        cells.All(cell => cell == "1" || !Cells.IsValue(Cells.KindOf(cell)))
        && (cells.All(UnitNames.IsUnit) || cells.Any(TimeNames.IsTimeUnit));

    private bool HasWidth(string[] cells) => body.Separator == Records.Blanks
        ? cells.Length == body.Width
        : cells.Length >= body.LeastWidth
            && (Cells.Extent(cells) <= body.Width || Cells.KindOf(cells[body.Width]) == ColumnKind.Text);

    private bool HasValue(string[] cells) => Values(cells) > 0;

    private int Values(string[] cells) => cells.Take(body.Width)
        .Where((cell, column) => body.HoldsValues[column] && Cells.IsValue(Cells.KindOf(cell))).Count();

    private bool HasWord(string[] cells) => cells.Where((_, column) => IsWord(cells, column)).Any();

    private bool IsWord(string[] cells, int column) =>
        column < body.Width && body.HoldsValues[column] && Cells.KindOf(cells[column]) == ColumnKind.Text;
}
