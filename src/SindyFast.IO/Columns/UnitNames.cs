namespace SindyFast.IO;

/// <summary>Recognises common units, which tells a row of units from a row of names.</summary>
internal static class UnitNames
{
    private const string Prefixes = "fpnu\u00B5\u03BCmcdhkMG";

    private static readonly HashSet<string> Symbols =
        [.. "s m g l L V A W J N K C F T H S Hz Pa bar rad mol M eV Wh Ah Nm B Ohm ohm \u03A9 \u2126".Split(' ')];

    private static readonly HashSet<string> Words = new(
        ("% \u00B0 \u00B0c \u00B0f \u2103 deg degc degf degree degrees celsius kelvin rpm ppm ppb psi atm torr mmhg "
            + "in ft lb lbf mph au a.u. arb. unit units count counts volt volts amp amps ampere watt watts "
            + "meter meters metre metres radian radians percent").Split(' '),
        StringComparer.OrdinalIgnoreCase);

    private static readonly char[] Joints = " /*^()\u00B7\u00B2\u00B3-0123456789".ToCharArray();

    public static bool IsUnit(string text) =>
        IsBracketed(text) || text.Split(Joints, StringSplitOptions.RemoveEmptyEntries).All(IsSimple);

    /// <summary>A unit without the brackets around it.</summary>
    public static string Bare(string text) => IsBracketed(text) ? text[1..^1].Trim() : text;

    /// <summary>Whether two files mean one unit. Letter case counts, since mV is not MV.</summary>
    public static bool Same(string unit, string other) => unit == other || (IsSeconds(unit) && IsSeconds(other));

    public static bool IsSeconds(string unit) => unit.ToLowerInvariant() is "s" or "sec" or "secs" or "second" or "seconds";

    private static bool IsBracketed(string text) =>
        text is ['[', .., ']'] || (text is ['(', .., ')'] && !text.Contains(")/(", StringComparison.Ordinal));

    private static bool IsSimple(string word) =>
        Symbols.Contains(word) || (Prefixes.Contains(word[0]) && Symbols.Contains(word[1..]))
        || Words.Contains(word) || TimeNames.IsTimeUnit(word.ToLowerInvariant());
}
