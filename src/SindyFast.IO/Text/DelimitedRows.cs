using System.Text;
using nietras.SeparatedValues;
using static System.FormattableString;

namespace SindyFast.IO;

/// <summary>The rows of delimited text that are neither comments nor blank, each with its line number.</summary>
internal sealed class DelimitedRows : IDisposable
{
    // Sep's own limit on a row, which it reports with NotSupportedException.
    private const int LongestLine = 16 << 20;

    private readonly TextSource text;
    private readonly string path;
    private readonly SepReader reader;
    private readonly char separator;
    private long line, nextLine = 1;
    private int width;

    public DelimitedRows(TextSource text, string path)
    {
        (this.text, this.path) = (text, path);
        string firstRow = ReadFirstRow();
        separator = Separator.Detect(firstRow, Next);
        text.Unread(firstRow);
        var options = new SepReaderOptions(new Sep(separator)) { HasHeader = false, DisableColCountCheck = true };
        try
        {
            reader = options.From(text);
        }
        catch (NotSupportedException)
        {
            throw TooLong();
        }
    }

    /// <summary>Where the current row starts.</summary>
    public FileLine Place => new(path, line);

    public int Count => reader.Current.ColCount;

    /// <summary>The first comment or blank line among the rows that has as many cells as they do.</summary>
    public FileLine? FirstPassedOver { get; private set; }

    private FileLine Next => new(path, nextLine);

    /// <summary>A cell without its padding and outer quotes. A quote within it is still doubled.</summary>
    public ReadOnlySpan<char> this[int column]
    {
        get
        {
            ReadOnlySpan<char> cell = reader.Current[column].Span.Trim();
            return cell is ['"', .. var inner, '"'] ? inner.Trim() : cell;
        }
    }

    public bool MoveNext()
    {
        FileLine? blank = null;
        while (Advance())
        {
            line = nextLine++;
            ReadOnlySpan<char> row = reader.Current.Span;
            if (text.HasQuotes && row.Contains('"'))
                nextLine += CheckQuotes();

            if (Cells.IsComment(row))
            {
                if (Count == width && Cells.LooksNumeric(this[width - 1]))
                    FirstPassedOver ??= Place;
            }
            else if (IsBlank())
            {
                // Blank rows at the end lose nothing, so this one counts only if a row follows.
                if (Count == width)
                    blank ??= Place;
            }
            else
            {
                FirstPassedOver ??= blank;
                width = Count;
                return true;
            }
        }

        return false;
    }

    public bool TryParse(int column, out double value)
    {
        // Sep takes a comma for a thousands mark, and would read 1,5 as 15.
        SepReader.Col cell = reader.Current[column];
        return ((separator == ',' || !cell.Span.Contains(',')) && cell.TryParse(out value))
            || Cells.TryParse(this[column], out value);
    }

    public void Dispose() => reader.Dispose();

    private bool IsBlank()
    {
        for (int column = 0; column < Count; column++)
        {
            if (!this[column].IsEmpty)
                return false;
        }

        return true;
    }

    private bool Advance()
    {
        try
        {
            return reader.MoveNext();
        }
        catch (NotSupportedException)
        {
            throw TooLong();
        }
    }

    // Sep must be told the separator before it starts, so the first row is found without it.
    private string ReadFirstRow()
    {
        var row = new StringBuilder();
        for (bool quoted = false; text.Peek() >= 0; nextLine++, row.Clear())
        {
            for (int next; (next = text.Read()) >= 0;)
            {
                row.Append((char)next);
                quoted ^= next == '"';
                if (row.Length > LongestLine)
                    throw TooLong();
                if (!quoted && (next == '\n' || (next == '\r' && text.Peek() != '\n')))
                    break;
            }

            string candidate = row.ToString();
            if (!Cells.IsComment(candidate) && !string.IsNullOrWhiteSpace(candidate))
                return candidate;
        }

        return "";
    }

    // Sep lets any quote open a stretch in which separators and line ends do not count, so a stray one, as in 5" pipe,
    // would hide whole rows. Returns the number of line ends within the row's quoted cells.
    private int CheckQuotes()
    {
        int lineEnds = 0;
        for (int column = 0; column < Count; column++)
        {
            ReadOnlySpan<char> cell = reader.Current[column].Span;
            if (!cell.Contains('"'))
                continue;

            bool sound = cell.Trim() is ['"', .. var inner, '"']
                ? inner.Count('"') == 2 * inner.Count("\"\"")
                : cell.Count('"') % 2 == 0 && !cell.ContainsAny('\r', '\n', separator);
            if (!sound)
            {
                throw new InvalidInputException(
                    Invariant($"{Place}, column {column + 1}: {Printable.Quote(cell)} has a quote that is not closed. ")
                    + "Put the whole cell in quotes, and double each quote within it.");
            }

            lineEnds += cell.Count('\r') + cell.Count('\n') - cell.Count("\r\n");
        }

        return lineEnds;
    }

    private LimitExceededException TooLong() => new(
        $"{Next}: the line is past the limit of 16 MiB. Write one sample on each line, and close every quote.");
}
