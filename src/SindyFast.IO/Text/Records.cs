using System.Text;

namespace SindyFast.IO;

/// <summary>
/// Splits UTF-8 text into records and cells. A record is one line, unless a quoted cell holds line ends. A quote
/// counts only if it starts a cell and its partner ends one, so a stray quote never hides the rows that follow.
/// </summary>
internal static class Records
{
    public const int LongestLine = 16 << 20;

    /// <summary>The separator that stands for any run of spaces and tabs.</summary>
    public const byte Blanks = (byte)' ';

    /// <summary>The separator that stands for all the usual ones, while the real one is not known.</summary>
    public const byte Unknown = 0xFF;

    // How far a quote's partner may lie on a later line.
    private const int LongestBrokenCell = 32 << 10;
    private const int NotQuoted = -1, Undecided = -2;

    public static LimitExceededException TooLong(FileLine place) =>
        new($"{place}: the line is past the limit of 16 MiB. Write one sample on each line.");

    /// <summary>The length of the first record with its line end, or -1 if more text is needed to tell.</summary>
    /// <param name="text">Text that starts with a record.</param>
    /// <param name="separator">What stands between cells.</param>
    /// <param name="isFinal">Whether nothing follows the text.</param>
    /// <param name="cells">Takes the cells, without quotes and padding. A comment has none.</param>
    public static int Next(ReadOnlySpan<byte> text, byte separator, bool isFinal, List<string>? cells = null)
    {
        cells?.Clear();
        int at = text.IndexOfAny((byte)'\r', (byte)'\n') is >= 0 and var end ? end : text.Length;
        if (!IsComment(text[..at]) && (cells is not null || text[..at].Contains((byte)'"')))
            at = Split(text, separator, isFinal, cells);
        if (at < 0 || (!isFinal && text[at..] is [] or [(byte)'\r'] or [(byte)'\r', (byte)'\r']))
            return -1;
        return at + LineEnd(text[at..]);
    }

    /// <summary>The length of the line end that starts the text. CR CR LF, converted twice, is one.</summary>
    public static int LineEnd(ReadOnlySpan<byte> text) => text switch
    {
        [(byte)'\r', (byte)'\n', ..] => 2,
        [(byte)'\r', (byte)'\r', (byte)'\n', ..] => 3,
        [(byte)'\r' or (byte)'\n', ..] => 1,
        _ => 0,
    };

    /// <summary>How many lines a record takes.</summary>
    public static int Height(ReadOnlySpan<byte> record) =>
        record.Count((byte)'\n') + record.Count((byte)'\r') - record.Count("\r\n"u8) - record.Count("\r\r\n"u8);

    /// <summary>Whether a line starts with #, %, !, @, // or ```, and not with an error value such as #N/A.</summary>
    public static bool IsComment(ReadOnlySpan<byte> line) => line[Indent(line)..] switch
    {
        [(byte)'#', (>= (byte)'A' and <= (byte)'Z') or > 0x7F, ..] marked => !Cells.IsMissing(FirstWord(marked)),
        [(byte)'#' or (byte)'%' or (byte)'!' or (byte)'@', ..] => true,
        [(byte)'/', (byte)'/', ..] or [(byte)'`', (byte)'`', (byte)'`', ..] => true,
        _ => false,
    };

    /// <summary>A comment without its mark.</summary>
    public static ReadOnlySpan<byte> Uncomment(ReadOnlySpan<byte> line) => line[Indent(line)..].TrimStart("#%!@/"u8);

    public static bool IsBlank(ReadOnlySpan<byte> record) => record[Indent(record)..].TrimStart("\r\n\u001A"u8).IsEmpty;

    private static string FirstWord(ReadOnlySpan<byte> line)
    {
        int end = 0;
        while (!EndsLine(line, end) && line[end] != ' ' && !Separates(line[end], Unknown))
            end++;
        return Encodings.Decode(line[..end]);
    }

    private static int Indent(ReadOnlySpan<byte> text, bool tabs = true)
    {
        int at = 0;
        while (at < text.Length)
        {
            if (text[at] is (byte)' ' or 0 || (tabs && text[at] == '\t'))
                at++;
            else if (text[at] == 0xEF && text[at..].StartsWith(Encoding.UTF8.Preamble))
                at += Encoding.UTF8.Preamble.Length;
            else
                break;
        }

        return at;
    }

    private static int Split(ReadOnlySpan<byte> text, byte separator, bool isFinal, List<string>? cells)
    {
        for (int at = 0; ; at++)
        {
            at += Indent(text[at..], tabs: !Separates((byte)'\t', separator) || separator == Blanks);
            if (separator == Blanks && EndsLine(text, at))
                return at;

            int start = at;
            int close = at < text.Length && text[at] == '"' ? Partner(text, at, separator, isFinal) : NotQuoted;
            if (close == Undecided)
                return -1;
            at = Math.Max(at, close);
            while (!EndsLine(text, at) && !Separates(text[at], separator))
                at++;

            // One cell past the limit is enough for the caller to refuse the row.
            if (cells is { Count: <= Column.Most })
            {
                string cell = Cells.Trim(Encodings.Decode(close < 0 ? text[start..at] : text[(start + 1)..close]));
                cells.Add(close < 0 ? cell : cell.Replace("\"\"", "\"", StringComparison.Ordinal));
            }

            if (EndsLine(text, at))
                return at;
        }
    }

    // The quote that closes the cell which a quote opens.
    private static int Partner(ReadOnlySpan<byte> text, int open, byte separator, bool isFinal)
    {
        bool broken = false;
        for (int at = open + 1; at < text.Length; at++)
        {
            broken |= EndsLine(text, at);
            if (broken && at - open > LongestBrokenCell)
                return NotQuoted;
            if (text[at] != '"')
                continue;

            int next = at + 1;
            if (next < text.Length && text[next] == '"')
            {
                at++;
                continue;
            }

            while (next < text.Length && text[next] is (byte)' ' or (byte)'\t' && !Separates(text[next], separator))
                next++;
            return next == text.Length && !isFinal ? Undecided
                : EndsLine(text, next) || Separates(text[next], separator) ? at
                : NotQuoted;
        }

        return isFinal ? NotQuoted : Undecided;
    }

    private static bool EndsLine(ReadOnlySpan<byte> text, int at) =>
        at == text.Length || text[at] is (byte)'\r' or (byte)'\n';

    private static bool Separates(byte value, byte separator) => separator switch
    {
        Blanks => value is (byte)' ' or (byte)'\t',
        Unknown => value is (byte)',' or (byte)';' or (byte)'\t' or (byte)'|',
        _ => value == separator,
    };
}
