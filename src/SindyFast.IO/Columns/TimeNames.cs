namespace SindyFast.IO;

/// <summary>How surely a header names time. Of a table's columns, only the surest counts.</summary>
internal enum TimeLikeness
{
    None,

    /// <summary>A bare <c>T</c>, which is as often a temperature, or a first column in seconds.</summary>
    Doubtful,

    /// <summary>A unit of time or the like, such as <c>Year</c> or <c>t_ms</c>.</summary>
    Likely,

    /// <summary>The symbol <c>t</c>.</summary>
    Symbol,

    /// <summary>The word "time".</summary>
    Word,
}

/// <summary>Recognises a time column by its header.</summary>
internal static class TimeNames
{
    public static TimeLikeness Likeness(Column column)
    {
        string name = column.Name.ToLowerInvariant();
        string? unit = column.Unit?.ToLowerInvariant();
        if (column.Name == "t")
            return unit is not null && IsTemperatureUnit(unit) ? TimeLikeness.None : TimeLikeness.Symbol;
        if (column.Name == "T")
            return unit is null ? TimeLikeness.Doubtful : IsTimeUnit(unit) ? TimeLikeness.Likely : TimeLikeness.None;

        return name.Split(['_', '/', '-', '.'], StringSplitOptions.RemoveEmptyEntries) switch
        {
            ["time"] => TimeLikeness.Word,
            ["time", var last] when IsTimeUnit(last) => TimeLikeness.Word,
            ["time", "in", var last] when IsTimeUnit(last) => TimeLikeness.Word,

            // A capital, as in T_s or T_min, is a temperature.
            ["t", var last] when column.Name[0] == 't' && IsTimeUnit(last) => TimeLikeness.Likely,
            ["elapsed"] or ["elapsed", "time"] or ["time", "elapsed" or "stamp"] => TimeLikeness.Likely,
            ["times" or "timestamp" or "elapsedtime" or "datetime" or "tout" or "tspan"] => TimeLikeness.Likely,
            ["date" or "zeit" or "temps" or "tiempo" or "tijd"] => TimeLikeness.Likely,
            [var only] when IsSpelledTimeUnit(only) => TimeLikeness.Likely,

            // LabVIEW's name for it.
            ["x", "value"] when column.Name == "X_Value" => TimeLikeness.Likely,
            _ when column is { Index: 0, Unit: not (null or "S") } && UnitNames.IsSeconds(column.Unit) => TimeLikeness.Doubtful,
            _ => TimeLikeness.None,
        };
    }

    public static bool IsSurelyTime(string header) =>
        Likeness(Column.FromHeader(header, 0)) > TimeLikeness.Doubtful && !IsTimeUnit(header.ToLowerInvariant());

    /// <summary>The columns that are most surely time. There are several where they are equally so.</summary>
    public static Column[] Surest(IEnumerable<Column> columns)
    {
        var surest = new List<Column>();
        TimeLikeness best = TimeLikeness.Doubtful;
        foreach (Column column in columns)
        {
            TimeLikeness likeness = Likeness(column);
            if (likeness > best)
                (surest, best) = ([], likeness);
            if (likeness == best)
                surest.Add(column);
        }

        return [.. surest];
    }

    public static bool IsTimeUnit(string unit) => IsSpelledTimeUnit(unit) || unit
        is "s" or "sec" or "secs" or "second" or "ms" or "us" or "\u00B5s" or "\u03BCs" or "ns" or "ps" or "fs"
        or "sekunden" or "msec" or "min" or "h" or "hr" or "d" or "yr";

    // Not "second", which may only follow a column named "first".
    private static bool IsSpelledTimeUnit(string unit) => unit
        is "milliseconds" or "seconds" or "minute" or "minutes" or "hour" or "hours" or "day" or "days"
        or "week" or "weeks" or "month" or "months" or "year" or "years";

    private static bool IsTemperatureUnit(string unit) =>
        unit.StartsWith('\u00B0') || unit.StartsWith("deg", StringComparison.Ordinal) || unit is "k" or "c" or "f";
}
