using System.Globalization;
using System.Text;
using System.Text.Unicode;

namespace SindyFast.IO;

/// <summary>Brings text to UTF-8, or to bytes that agree with it in all that a number is made of.</summary>
internal static class Encodings
{
    public const string Fallback = "windows-1252";

    private const int BytesJudged = 4096;

    public static Encoding? Named(string name)
    {
        string digits = name.StartsWith("cp", StringComparison.OrdinalIgnoreCase) ? name[2..] : name;
        try
        {
            return ushort.TryParse(digits, NumberStyles.None, CultureInfo.InvariantCulture, out ushort page) && page > 0
                ? CodePagesEncodingProvider.Instance.GetEncoding(page) ?? Encoding.GetEncoding(page)
                : CodePagesEncodingProvider.Instance.GetEncoding(name)
                    ?? Encoding.GetEncoding(Column.Alike(name, "utf8") ? "utf-8" : name);
        }
        catch (Exception error) when (error is ArgumentException or NotSupportedException)
        {
            return null;
        }
    }

    /// <summary>The text, and the name of its encoding unless neither the file nor the user has told it.</summary>
    public static (PeekStream Text, string? Encoding) ToUtf8(PeekStream bytes, string? given, string file)
    {
        ReadOnlySpan<byte> start = bytes.Peek(BytesJudged).Span;
        Encoding? encoding = Marked(start) ?? (given is null ? Unmarked(start) : Named(given));
        PeekStream text = encoding is null or UTF8Encoding
            ? bytes
            : new PeekStream(Encoding.CreateTranscodingStream(bytes, encoding, Encoding.UTF8, leaveOpen: true));
        if (IsBinary(text.Peek(BytesJudged).Span))
            throw new InvalidInputException($"{file} is binary or damaged, and in no known format. {Signature.Export}");
        if (text.Peek(BytesJudged).Span.StartsWith(Encoding.UTF8.Preamble))
            text.Skip(Encoding.UTF8.Preamble.Length);
        return (text, encoding?.WebName);
    }

    /// <summary>Decodes each cell alone, since files are often pieced together from several programs' output.</summary>
    public static string Decode(ReadOnlySpan<byte> cell) =>
        Utf8.IsValid(cell) ? Encoding.UTF8.GetString(cell) : Named(Fallback)!.GetString(cell);

    private static Encoding? Marked(ReadOnlySpan<byte> start) => start switch
    {
        [0xEF, 0xBB, 0xBF, ..] => Encoding.UTF8,
        [0xFF, 0xFE, 0, 0, ..] => Encoding.UTF32,
        [0, 0, 0xFE, 0xFF, ..] => new UTF32Encoding(bigEndian: true, byteOrderMark: true),
        [0xFF, 0xFE, ..] => Encoding.Unicode,
        [0xFE, 0xFF, ..] => Encoding.BigEndianUnicode,
        _ => null,
    };

    // A table is mostly ASCII, which in a wider encoding has its NULs in fixed places.
    private static Encoding? Unmarked(ReadOnlySpan<byte> start)
    {
        if (!start.Contains((byte)0))
            return null;
        int[] zeros = new int[4];
        for (int at = 0; at < start.Length; at++)
            zeros[at % 4] += start[at] == 0 ? 1 : 0;
        int half = start.Length / 8;
        return (zeros[0] > half, zeros[1] > half, zeros[2] > half, zeros[3] > half) switch
        {
            (false, true, false, true) => Encoding.Unicode,
            (true, false, true, false) => Encoding.BigEndianUnicode,
            (false, true, true, true) => Encoding.UTF32,
            (true, true, true, false) => new UTF32Encoding(bigEndian: true, byteOrderMark: false),
            _ => null,
        };
    }

    // Loggers leave NULs in text, and terminals leave escapes, but other control characters are rare there.
    private static bool IsBinary(ReadOnlySpan<byte> start)
    {
        int controls = 0;
        foreach (byte value in start)
            controls += value is (> 0 and < 8) or (> 13 and < 26) ? 1 : 0;
        return controls > start.Length / 32 || start.Count((byte)0) > start.Length * 0.7;
    }
}
