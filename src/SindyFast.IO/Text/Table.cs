using static System.FormattableString;

namespace SindyFast.IO;

/// <summary>A file as named columns over rows of equal width. It starts on the first row of data.</summary>
internal sealed class Table
{
    private const int MostColumns = 1_000_000;

    private readonly DelimitedRows rows;
    private readonly FileLine top;
    private readonly bool hasSecondRow;
    private readonly int width;

    // Only the second row can show that the first is data. The first is then served from this copy.
    private string[]? held;

    public Table(DelimitedRows rows, IReadOnlyList<string>? names)
    {
        this.rows = rows;
        if (!rows.MoveNext())
            throw new InvalidInputException($"{File} is empty: it has no rows of data.");

        (top, width) = (rows.Place, rows.Count);
        string[] first = CopyRow();
        hasSecondRow = rows.MoveNext();
        if (hasSecondRow && rows.Count != width)
            throw Ragged(Invariant($"If line {top.Line} is a title, remove it or start it with #."));

        if (!IsHeader(first))
        {
            held = first;
            Columns = NameColumns(names);
            return;
        }

        if (Array.Find(first, cell => cell.Contains(TextSource.Undecodable)) is { } undecodable)
            throw new InvalidInputException($"{top}: {Printable.Quote(undecodable)} {Cells.NotUtf8}");
        if (!hasSecondRow)
            throw new InvalidInputException($"{File} is empty but for its header: it has no rows of data.");
        if (names is not null)
        {
            throw new InvalidInputException(
                $"{top}: --names is for a file with no header, but this line is one: "
                + $"{Printable.Quote(string.Join(", ", first))}. Leave out --names, or remove the line.");
        }

        Columns = Column.FromHeaders(first, top.ToString());
        if (first.Any(IsNumber))
            Note = $"{top} was taken as the header, though some of its cells are numbers.";
    }

    public IReadOnlyList<Column> Columns { get; }

    /// <summary>What was guessed about the header, if anything.</summary>
    public string? Note { get; private set; }

    /// <summary>The path, fit for a message.</summary>
    public string File => Printable.Escape(rows.Place.File);

    public FileLine Place => held is null ? rows.Place : top;

    public FileLine? FirstPassedOver => rows.FirstPassedOver;

    public ReadOnlySpan<char> this[Column column] => held is null ? rows[column.Index] : held[column.Index];

    public bool MoveNext()
    {
        if (held is not null)
        {
            held = null;
            return hasSecondRow;
        }

        if (!rows.MoveNext())
            return false;
        return rows.Count == width ? true : throw Ragged("Give every row one cell for each column.");
    }

    /// <summary>The current row's finite number in a column.</summary>
    public double Number(Column column)
    {
        bool parsed = held is null
            ? rows.TryParse(column.Index, out double value)
            : Cells.TryParse(held[column.Index], out value);
        return parsed && double.IsFinite(value) ? value : throw NotANumber(column);
    }

    public InvalidInputException NotANumber(Column column) => Refusal(column, Cells.Fault(this[column]));

    public InvalidInputException Refusal(Column column, string fault) => new($"{Place}, column {column}: {fault}");

    private string[] CopyRow()
    {
        if (width > MostColumns)
        {
            throw new LimitExceededException(Invariant(
                $"{top}: {width:N0} columns are past the limit of {MostColumns:N0}. Write one sample on each line."));
        }

        string[] cells = new string[width];
        for (int column = 0; column < width; column++)
            cells[column] = rows[column].ToString().Replace("\"\"", "\"", StringComparison.Ordinal);
        return cells;
    }

    private bool IsHeader(string[] first)
    {
        if (!first.Any(cell => Cells.LooksNumeric(cell)))
            return true;

        // Words among numbers are labels in a row of data, unless one stands over a number.
        string? word = first.Where((cell, column) => hasSecondRow && IsWord(cell) && Cells.LooksNumeric(rows[column]))
            .FirstOrDefault();
        if (word is null)
            return false;

        // Whole numbers do name columns, as channels or wavelengths. Others suggest data with a bad cell.
        if (Array.Find(first, cell => IsNumber(cell) && !cell.All(char.IsAsciiDigit)) is { } number)
        {
            throw new InvalidInputException(
                $"{top} has both the word {Printable.Quote(word)} and the number {Printable.Quote(number)}. "
                + "If it is data, correct the word. If it is the header, start each name with a letter.");
        }

        return true;
    }

    private static bool IsWord(string cell) => cell.Length > 0 && !Cells.LooksNumeric(cell) && !Cells.IsMissing(cell);

    // A column may well be named inf.
    private static bool IsNumber(string cell) => cell.Any(char.IsAsciiDigit) && Cells.LooksNumeric(cell);

    private Column[] NameColumns(IReadOnlyList<string>? names)
    {
        if (names is null)
        {
            Note = $"{top} is data, not a header, so the columns are named x0, x1 and so on. Name them with --names.";
            names = [.. Enumerable.Range(0, width).Select(column => Invariant($"x{column}"))];
        }
        else if (names.Count != width)
        {
            throw new InvalidInputException(Invariant(
                $"{top}: the row has {Counted(width, "cell")}, but --names gives {Counted(names.Count, "name")}. ")
                + "Give one name for each column, with commas or tabs between the file's cells.");
        }

        return Column.FromHeaders(names, "--names");
    }

    private InvalidInputException Ragged(string remedy) => new(Invariant(
        $"{rows.Place}: the row has {Counted(rows.Count, "cell")}, but line {top.Line} has {width}. {remedy}"));

    private static string Counted(int count, string noun) => Invariant($"{count} {noun}{(count == 1 ? "" : "s")}");
}
