namespace SindyFast;

/// <summary>Shows where a mistake is in a text that the user wrote.</summary>
internal static class Excerpt
{
    private const int Margin = 36;

    /// <summary>Two indented lines: the text around a position, and a caret under it.</summary>
    public static string Around(string text, int position)
    {
        int from = Math.Max(0, position - Margin), to = Math.Min(text.Length, position + Margin);
        string before = (from > 0 ? "..." : "") + text[from..position];
        string after = text[position..to] + (to < text.Length ? "..." : "");
        string shown = string.Concat((before + after).Select(letter => char.IsControl(letter) ? ' ' : letter));
        return $"  {shown}\n  {new string(' ', before.Length)}^";
    }
}
