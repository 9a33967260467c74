using System.Globalization;
using System.Text;

namespace SindyFast.IO;

/// <summary>Makes a file's text safe to show in a terminal.</summary>
internal static class Printable
{
    private const int LongestShown = 48;

    public static string Quote(ReadOnlySpan<char> text) => $"'{Shorten(text)}'";

    public static string Shorten(ReadOnlySpan<char> text)
    {
        if (text.Length <= LongestShown)
            return Escape(text);
        int kept = char.IsLowSurrogate(text[LongestShown]) ? LongestShown - 1 : LongestShown;
        return Escape(text[..kept]) + "...";
    }

    /// <summary>Spells out the characters that move the cursor, reorder text or show nothing.</summary>
    public static string Escape(ReadOnlySpan<char> text)
    {
        var shown = new StringBuilder(text.Length);
        foreach (char character in text)
        {
            if (character == '\t')
                shown.Append("\\t");
            else if (IsHidden(character))
                shown.Append(CultureInfo.InvariantCulture, $"\\u{(int)character:X4}");
            else
                shown.Append(character);
        }

        return shown.ToString();
    }

    public static string Count(long count, string noun) =>
        string.Create(CultureInfo.InvariantCulture, $"{count:N0} {noun}{(count == 1 ? "" : "s")}");

    public static string List(IEnumerable<string> names) => Names.List([.. names.Select(name => Shorten(name))]);

    public static bool IsHidden(char character) => char.GetUnicodeCategory(character)
        is UnicodeCategory.Control or UnicodeCategory.Format
        or UnicodeCategory.LineSeparator or UnicodeCategory.ParagraphSeparator;
}
