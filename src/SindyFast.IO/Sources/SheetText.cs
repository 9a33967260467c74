using System.Buffers;
using System.Globalization;
using System.Text;
using ExcelDataReader;
using static System.FormattableString;

namespace SindyFast.IO;

/// <summary>
/// A workbook's sheet as UTF-8 text with tabs, one line for each row, so that titles, headers and units are found as
/// they are in any text.
/// </summary>
internal sealed class SheetText : ForwardStream
{
    // A sheet is read as a full rectangle, however few of its cells hold anything.
    private const long MostCells = 200_000_000;
    private const int MostRows = 1 << 20, RowsJudged = 200, RowsOfATable = 3;

    private static readonly DateTime DayZero = new(1899, 12, 31, 0, 0, 0, DateTimeKind.Unspecified);

    private readonly IExcelDataReader reader;
    private readonly ArrayBufferWriter<byte> line = new();
    private readonly Func<ReadOnlyMemory<byte>> nextLine;
    private readonly string file;
    private readonly char decimalMark;
    private ReadOnlyMemory<byte> waiting;
    private int row;

    public SheetText(Stream workbook, string file, ReadOptions options)
    {
        (this.file, decimalMark, nextLine) = (file, options.DecimalMark ?? '.', NextLine);

        // The library asks for Windows-1252 by number, whatever it reads.
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        workbook.Position = 0;
        var configuration = new ExcelReaderConfiguration { LeaveOpen = true };
        reader = Guard(() => ExcelReaderFactory.CreateOpenXmlReader(workbook, configuration));
        Name = Guard(() => MoveTo(Choose(options.Tables)));
    }

    public string Name { get; }

    public double Share => (double)row / reader.RowCount;

    public override int Read(Span<byte> buffer)
    {
        if (waiting.IsEmpty)
            waiting = Guard(nextLine);
        return Drain(ref waiting, buffer);
    }

    protected override void Dispose(bool disposing)
    {
        reader.Dispose();
        base.Dispose(disposing);
    }

    private int Choose(IReadOnlyList<string>? wanted)
    {
        if (reader.ResultsCount <= 0)
            throw new InvalidInputException($"{file} is empty: it has no sheets.");
        if (wanted is [_, _, ..])
            throw new InvalidOptionException($"{file} is a workbook, so --table takes the name of one sheet.");
        if (wanted is null && reader.ResultsCount == 1)
            return 0;

        var names = new List<string>();
        var tables = new List<int>();
        (int Rows, int Index) fullest = default;
        do
        {
            if (wanted is [string name] && Column.Alike(name, reader.Name ?? ""))
                return names.Count;
            int rows = wanted is null && reader.VisibleState == "visible" ? RowsWithNumbers() : 0;
            if (rows >= RowsOfATable)
                tables.Add(names.Count);
            fullest = rows > fullest.Rows ? (rows, names.Count) : fullest;
            names.Add(Printable.Shorten(reader.Name));
        }
        while (reader.NextResult());

        if (wanted is not null)
            throw new InvalidInputException($"{file}: {Names.Unknown(Printable.Shorten(wanted[0]), names, "sheet")}");
        return tables.Count <= 1 ? fullest.Index : throw new InvalidInputException(
            $"{file}: the sheets {Printable.List(tables.Select(index => names[index]))} all hold numbers. "
            + "Choose one with --table.");
    }

    private string MoveTo(int sheet)
    {
        if (reader.ResultsCount > 1)
            reader.Reset();
        for (int index = 0; index < sheet; index++)
            reader.NextResult();
        CheckSize();
        return reader.Name ?? "";
    }

    private int RowsWithNumbers()
    {
        CheckSize();
        int rows = 0;
        for (int judged = 0; judged < RowsJudged && reader.Read(); judged++)
            rows += Enumerable.Range(0, reader.FieldCount).Any(column => Notation.IsNumber(Cell(column))) ? 1 : 0;
        return rows;
    }

    private void CheckSize()
    {
        if (reader.FieldCount is < 0 or > Column.Most || reader.RowCount is < 0 or > MostRows
            || (reader.FieldCount + 16L) * reader.RowCount > MostCells)
        {
            throw new LimitExceededException(
                Invariant($"{file}: sheet {Printable.Quote(reader.Name)} is past the limit of {MostRows:N0} rows or ")
                + Invariant($"{MostCells:N0} cells. Delete stray cells far from the table, or save it as CSV."));
        }
    }

    private ReadOnlyMemory<byte> NextLine()
    {
        if (row >= reader.RowCount || !reader.Read())
            return default;

        row++;
        line.ResetWrittenCount();
        for (int column = 0; column < reader.FieldCount; column++)
        {
            line.Write(column > 0 ? "\t"u8 : []);
            Encoding.UTF8.GetBytes(Cell(column), line);
        }

        line.Write("\n"u8);
        return line.WrittenMemory;
    }

    private string Cell(int column) => reader.GetValue(column) switch
    {
        null => "",
        double number => number.ToString(CultureInfo.InvariantCulture).Replace('.', decimalMark),

        // A time with no date is stored as the days since the day before the calendar's first, and may pass 24 hours.
        DateTime time when time >= DayZero && (time.Year < 1900 || (time.Year == 1900 && !ShowsDate(column))) =>
            Duration(time - DayZero),
        DateTime { TimeOfDay.Ticks: 0 } date => Invariant($"{date:yyyy-MM-dd}"),
        DateTime time => Invariant($"{time:yyyy-MM-dd HH:mm:ss.fff}"),
        TimeSpan { Ticks: >= 0 } span => Duration(span),
        var other => Plain(Convert.ToString(other, CultureInfo.InvariantCulture) ?? ""),
    };

    private bool ShowsDate(int column) => reader.GetNumberFormatString(column).AsSpan().ContainsAny("dyDY");

    private static string Duration(TimeSpan span) => Invariant($"{(long)span.TotalHours}:{span:mm\\:ss\\.fffffff}");

    private static string Plain(string text)
    {
        text = text.ReplaceLineEndings(" ").Replace('\t', ' ');
        return text.Contains('"') ? $"\"{text.Replace("\"", "\"\"", StringComparison.Ordinal)}\"" : text;
    }

    // The library reports a damaged workbook with whatever exception the damage happens to cause.
    private T Guard<T>(Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception error) when (error is not (SindyException or OutOfMemoryException))
        {
            throw new InvalidInputException($"{file}: the workbook is damaged. Open it and save it again.", error);
        }
    }
}
