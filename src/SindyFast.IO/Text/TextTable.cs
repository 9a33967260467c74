using System.Text.Unicode;

namespace SindyFast.IO;

/// <summary>A table in text, laid out as its head shows.</summary>
internal sealed class TextTable : Table
{
    private const int RowsJudged = 64;

    private readonly PeekStream text;
    private readonly ReadOptions options;
    private readonly Func<double> share;
    private readonly Layout layout;
    private readonly Notation notation;
    private readonly byte separator;

    public TextTable(PeekStream text, FileLine first, ReadOptions options, string? encoding, Func<double> share)
        : base(first)
    {
        (this.text, this.options, this.share) = (text, options, share);
        var head = new Head(text, first, options.SkipLines);
        Body body = Body.Find(head.Lines, options);
        if (body.ValueColumns == 0)
            throw NoNumbers(head);

        separator = body.Separator;
        layout = new Layout(head.Lines, body, options);
        int width = Math.Max(
            Math.Max(body.LeastWidth, Cells.Extent(layout.Header?.Names ?? [])),
            Math.Min(body.Width, layout.Rows.Take(RowsJudged).Max(Cells.Extent)));
        NoteLayout();
        Columns = Classify(Name(width));
        notation = FindNotation(isSheet: first.IsRow);
        Description = new Inspection
        {
            Encoding = encoding ?? (head.IsUtf8 ? "utf-8" : Encodings.Fallback),
            Separator = (char)separator,
            DecimalMark = notation.Mark,
        };
        if (layout.Header is { } header && (IsGuessed(header.Line) || IsGuessed(header.UnitLine)))
            Notes.Add($"{File} was read as {Encodings.Fallback}. If its names look wrong, use --encoding.");
        text.Skip(layout.Start.Offset);

        static bool IsGuessed(HeadLine? line) => line is not null && !Utf8.IsValid(line.Content);
    }

    public override double Share => share();

    protected override IEnumerable<RowBlock> Blocks(Selection selection)
    {
        ElapsedTime? elapsed = null;
        if (selection.Time is { Kind: ColumnKind.Timestamp } time)
        {
            bool joinsDate = time.Index > 0 && Columns[time.Index - 1].IsDatePart;
            elapsed = new ElapsedTime(time, joinsDate, layout.Rows, options.DateOrder);
            Notes.Add($"{File}: {elapsed.Note}");
        }

        if (selection.Time is { Kind: ColumnKind.Number, Unit: null } plain && TimeCells.MayBeClock(Texts(plain.Index)))
        {
            Notes.Add($"{File}: column {plain} was read as plain numbers, which jump from 59 to 100. "
                + "If 140500 means 14:05:00, write it so, or use --dt.");
        }

        var plan = new RowPlan(Columns, selection, separator, notation, elapsed);
        bool noted = false;
        foreach (RowBlock block in new BlockReader(text, plan, options.Threads).Read(layout.Start.Place))
        {
            if (block.CommentedRow is { } line && !noted)
                Notes.Add($"{block.Origin.After(line)} looks like a row, but was skipped as a comment.");
            noted |= block.CommentedRow is not null;
            yield return block;
        }
    }

    private InvalidInputException NoNumbers(Head head) => new(head.Lines.FindLast(line => !line.IsComment) is { } last
        ? $"{File} is empty of data: no row of numbers was found down to {last.Place.Short}, "
            + $"{Printable.Quote(last.ToString())}. "
            + (last.Content is [(byte)'"', ..] && last.Split(Records.Unknown) is [var cell] && cell.Any(char.IsAsciiDigit)
                ? "If each row is in quotes as a whole, remove them."
                : "If there are some, use --separator, --encoding or --skip-lines.")
        : $"{File} is empty: it has no rows of data.");

    private void NoteLayout()
    {
        if (layout.Skipped is [HeadLine first, ..] skipped && !first.Content.StartsWith("sep="u8))
        {
            Notes.Add($"{File}: skipped {Printable.Count(skipped.Length, "line")} above the data, "
                + $"from {first.Place.Short}: {Printable.Quote(first.ToString())}.");
        }

        if (layout.StartIsDoubtful)
            Notes.Add($"{layout.Start.Place} was taken as data. If it is a header or settings, use --skip-lines.");
        if (layout.Header is not { } header)
            return;
        if (options.Names is not null)
            Notes.Add($"{header.Line.Place} looks like a header, and --names replaces it.");
        else if (header.HasNumbers)
            Notes.Add($"{header.Line.Place} was taken as the header, though some of its cells are numbers.");
        else if (header.Line.IsComment && !header.Names.Any(TimeNames.IsSurelyTime))
            Notes.Add($"{header.Line.Place} is a comment, and was taken as the header. If it is not, use --names.");
        if (header.UnitLine is { } units)
            Notes.Add($"{units.Place} was taken as the units.");
    }

    private Column[] Name(int width)
    {
        if (options.Names is not null)
            return GivenNames(options.Names, width);
        if (layout.Header is not { } header)
            return DefaultNames(width);

        string[] names = [.. Enumerable.Range(0, width).Select(index => header.Names.ElementAtOrDefault(index) ?? "")];
        return Array.ConvertAll(Column.FromHeaders(names, header.Line.Place.ToString()), column =>
            UnitNames.Bare(header.Units.ElementAtOrDefault(column.Index) ?? "") is not ("" or "-") and var unit
                ? column with { Unit = column.Unit ?? Printable.Escape(unit) }
                : column);
    }

    // One number makes a column of numbers, so that the words in it are refused and not left out with it.
    private Column[] Classify(Column[] columns)
    {
        var kinds = new ColumnKind[columns.Length];
        Array.Fill(kinds, ColumnKind.Empty);
        int rows = 0;
        foreach (string[] row in layout.Rows)
        {
            // A spreadsheet may have turned a first number into a date, so timestamps are not believed at once.
            ColumnKind settled = rows++ < RowsJudged ? ColumnKind.Number : ColumnKind.Timestamp;
            if (Array.TrueForAll(kinds, kind => kind <= settled))
                break;
            for (int index = 0; index < Math.Min(row.Length, kinds.Length); index++)
            {
                if (kinds[index] > settled && Cells.KindOf(row[index]) is var kind && kind < kinds[index])
                    kinds[index] = kind;
            }
        }

        Column? named = options.Time is null ? null : Column.Find(options.Time, columns);
        for (int index = columns.Length - 1; index >= 0; index--)
        {
            columns[index] = columns[index] with { Kind = kinds[index] };
            if (TimeNames.Likeness(columns[index]) > TimeLikeness.Doubtful || index == named?.Index)
                columns[index] = TimeCells.Reclassify(columns[index], Texts(index));
            kinds[index] = columns[index].Kind;
            if (kinds[index] != ColumnKind.Timestamp)
                continue;

            bool datesOnly = Stamps(index).All(stamp => stamp.Ticks is null);
            bool beforeTimes = index + 1 < kinds.Length && kinds[index + 1] == ColumnKind.Timestamp
                && Stamps(index + 1).All(stamp => stamp.Date is null);
            string unit = datesOnly ? "d" : "s";
            columns[index] = columns[index] with { Unit = unit, IsDatePart = datesOnly && beforeTimes };
        }

        return columns;
    }

    private IEnumerable<string> Texts(int column) =>
        layout.Rows.Select(row => row.ElementAtOrDefault(column) ?? "").Where(cell => !Cells.IsMissing(cell));

    private IEnumerable<Timestamp> Stamps(int column) =>
        Texts(column).Select(Timestamp.Parse).OfType<Timestamp>().Take(RowsJudged);

    private Notation FindNotation(bool isSheet)
    {
        if (options.DecimalMark is { } mark)
            return new Notation(mark, IsSure: true);

        // Under this notation 1.012 is refused, as it is between semicolons.
        if (!isSheet && separator is not ((byte)',' or (byte)';') && Notation.PointsMayGroup(layout.Rows))
            return new Notation(',', IsSure: false);
        Notation found = Notation.Detect(layout.Rows.SelectMany(row => row), separator, out bool guessed);
        if (guessed)
            Notes.Add($"{File}: commas were taken as decimal marks. If they mark thousands, use --decimal point.");
        return found;
    }
}
