namespace SindyFast.Cli;

/// <summary>How a set of points is drawn.</summary>
/// <param name="Color">The colour, as CSS writes it.</param>
/// <param name="Size">A line's thickness or a dot's radius, in pixels.</param>
/// <param name="IsLine">Whether the points are joined.</param>
internal sealed record Ink(string Color, double Size, bool IsLine)
{
    // Blue, vermilion and grey stay apart under the common kinds of colour blindness.
    private const string Grey = "#98a1ad", Blue = "#0b63b6", Vermilion = "#d9531e";

    public static Ink DataLine { get; } = new("#b3bac4", 3.4, IsLine: true);

    public static Ink DenseLine { get; } = new("#6b7685", 1, IsLine: true);

    public static Ink DataDots { get; } = new(Grey, 1.5, IsLine: false);

    public static Ink FewDots { get; } = new("#7b8593", 2.8, IsLine: false);

    public static Ink ModelLine { get; } = new(Blue, 1.3, IsLine: true);

    public static Ink ModelDots { get; } = new(Blue, 1.4, IsLine: false);

    public static Ink Marked { get; } = new(Blue, 3.4, IsLine: false);

    public static Ink Trimmed { get; } = new(Vermilion, 1.6, IsLine: false);

    public static Ink Chosen { get; } = new(Vermilion, 5, IsLine: false);

    public static Ink Guide { get; } = new("#1c2430", 0.7, IsLine: true);

    /// <summary>Dots for measurements, larger where they are few.</summary>
    public static Ink Samples(int count) => count <= 150 ? FewDots : DataDots;

    /// <summary>An entry of a legend.</summary>
    public string Key(string text) =>
        $"<span class=\"key\"><i class=\"{(IsLine ? "dash" : "dot")}\" style=\"background:{Color}\"></i>{Html.Text(text)}</span>";
}
