using System.Text.Unicode;

namespace SindyFast.IO;

/// <summary>A record near the start of a file.</summary>
internal sealed class HeadLine(ReadOnlyMemory<byte> text, int offset, FileLine place)
{
    private string[]? cells;
    private byte splitAt;

    public int Offset => offset;

    public FileLine Place => place;

    public bool IsComment { get; } = Records.IsComment(text.Span);

    /// <summary>Whether it is a command to a plotting program, as in an .xvg file, and so names no columns.</summary>
    public bool IsCommand => text.Span is [(byte)'@', ..];

    /// <summary>The text, without the mark of a comment.</summary>
    public ReadOnlySpan<byte> Content => IsComment ? Records.Uncomment(text.Span) : text.Span;

    public override string ToString() => Encodings.Decode(text.Span).Trim();

    public string[] Split(byte separator)
    {
        if (cells is null || splitAt != separator)
        {
            var found = new List<string>();
            Records.Next(Content, separator, isFinal: true, found);
            (cells, splitAt) = (found.Count <= Column.Most ? [.. found] : throw Column.TooMany($"{place}"), separator);
        }

        return cells;
    }
}

/// <summary>The start of a text, from which its layout is worked out. Blank lines are left out.</summary>
internal sealed class Head
{
    private const int FirstBytes = 256 << 10, AmpleBytes = 2 << 20, MostBytes = 3 * Records.LongestLine;
    private const int MostRows = 4096, AmpleRows = 64, FewestRows = 3, CommentsKept = 8;

    public Head(PeekStream text, FileLine first, int skipLines)
    {
        for (int size = FirstBytes; ; size = Math.Min(4 * size, MostBytes))
        {
            ReadOnlyMemory<byte> bytes = text.Peek(size);
            int rows = Scan(bytes, bytes.Length < size, first, skipLines);
            if (bytes.Length < size || rows >= (size < AmpleBytes ? AmpleRows : FewestRows))
                break;
            if (size == MostBytes)
            {
                throw new LimitExceededException(
                    $"{Printable.Escape(first.File)}: no table starts within the limit of 48 MiB. Trim its top.");
            }
        }

        // LabVIEW's settings can look like rows. They end at its line of names.
        if (Lines is [var title, ..] && title.Content.StartsWith("LabVIEW Measurement"u8))
            Lines.RemoveRange(0, Math.Max(0, Lines.FindIndex(line => line.Content.StartsWith("X_Value"u8))));
    }

    public List<HeadLine> Lines { get; } = [];

    public bool IsUtf8 { get; private set; }

    private int Scan(ReadOnlyMemory<byte> bytes, bool isFinal, FileLine place, int skipLines)
    {
        Lines.Clear();
        int at = 0, rows = 0, comments = 0;
        while (at < bytes.Length && rows < MostRows)
        {
            int length = Records.Next(bytes.Span[at..], Records.Unknown, isFinal);
            if ((length < 0 ? bytes.Length - at : length) > Records.LongestLine)
                throw Records.TooLong(place);
            if (length < 0)
                break;

            ReadOnlyMemory<byte> record = bytes.Slice(at, length);
            if (place.Line > skipLines && !Records.IsBlank(record.Span))
            {
                Lines.Add(new HeadLine(record, at, place));
                (rows, comments) = Lines[^1].IsComment ? (rows, comments + 1) : (rows + 1, 0);
                if (comments > CommentsKept)
                    Lines.RemoveAt(Lines.Count - 1 - CommentsKept);
            }

            (at, place) = (at + length, place.After(Records.Height(record.Span)));
        }

        IsUtf8 = Utf8.IsValid(bytes.Span[..at]);
        return rows;
    }
}
