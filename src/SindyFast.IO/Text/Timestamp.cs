using System.Globalization;
using System.Text.RegularExpressions;

namespace SindyFast.IO;

/// <summary>A date, a time of day or both, as written. Which part of the date is the day may still be open.</summary>
/// <param name="Date">The three parts of the date, or null if there is none.</param>
/// <param name="FixedOrder">Their order, if the way that they are written shows it.</param>
/// <param name="Ticks">The time of day less the zone's offset, or null if there is none.</param>
/// <param name="HasSeconds">Whether it has seconds. Without them, 12:30 could be minutes and seconds.</param>
internal sealed partial record Timestamp(int[]? Date, DateOrder? FixedOrder, long? Ticks, bool HasSeconds)
{
    private const int Shortest = 4, Longest = 64;
    private const string Months = "JAN FEB MAR APR MAY JUN JUL AUG SEP OCT NOV DEC ";

    public static Timestamp? Parse(string cell)
    {
        if ((ParseIso(cell) ?? ParseCompact(cell)) is { } usual)
            return usual;

        // Most other cells are turned away here, which spares a plain file the start-up of the pattern.
        if (cell.Length is < Shortest or > Longest || !cell.AsSpan().ContainsAnyInRange('0', '9')
            || cell.AsSpan().IndexOfAny(":/-. ") < 0 || Pattern().Match(cell) is not { Success: true } match)
        {
            return null;
        }

        GroupCollection parts = match.Groups;
        (int[]? date, DateOrder? order) = parts["a"].Success ? ReadDate(parts) : default;
        long? ticks = parts["hour"].Success ? ReadTime(parts, date is not null) : null;
        if ((parts["a"].Success && date is null) || (parts["hour"].Success ? ticks is null : date is null))
            return null;
        return new Timestamp(date, order, ticks, parts["second"].Success || parts["fraction"].Success);
    }

    /// <summary>The instant in ticks if the date has the given order, or null if there is then no such date.</summary>
    public long? Instant(DateOrder order)
    {
        if (Date is not [int a, int b, int c])
            return Ticks;
        (int year, int month, int day) = (FixedOrder ?? order) switch
        {
            DateOrder.DayMonthYear => (c, b, a),
            DateOrder.MonthDayYear => (c, a, b),
            _ => (a, b, c),
        };
        year += year >= 100 ? 0 : year < 69 ? 2000 : 1900;
        return month is >= 1 and <= 12 && day >= 1 && day <= DateTime.DaysInMonth(year, month)
            ? new DateTime(year, month, day, 0, 0, 0, DateTimeKind.Utc).Ticks + (Ticks ?? 0)
            : null;
    }

    // 2024-01-31T14:05:00.25Z, with or without its fraction and its Z, is read many times faster than by the pattern.
    private static Timestamp? ParseIso(ReadOnlySpan<char> cell)
    {
        if (cell is not [_, _, _, _, '-', _, _, '-', _, _, 'T' or ' ', _, _, ':', _, _, ':', _, _, .. var rest])
            return null;
        rest = rest is [.., 'Z'] ? rest[..^1] : rest;
        int fraction = rest.IsEmpty ? 0 : rest[0] == '.' && rest.Length <= 8 ? Whole(rest[1..]) : -1;
        (int year, int month, int day) = (Whole(cell[..4]), Whole(cell[5..7]), Whole(cell[8..10]));
        (int hour, int minute, int second) = (Whole(cell[11..13]), Whole(cell[14..16]), Whole(cell[17..19]));
        if ((fraction | year | month | day | hour | minute | second) < 0 || hour > 23 || minute > 59 || second > 59)
            return null;
        for (int places = rest.Length; places < 8; places++)
            fraction *= 10;
        long ticks = new TimeSpan(hour, minute, second).Ticks + fraction;
        return new Timestamp([year, month, day], DateOrder.YearMonthDay, ticks, HasSeconds: true);

        static int Whole(ReadOnlySpan<char> digits) =>
            int.TryParse(digits, NumberStyles.None, CultureInfo.InvariantCulture, out int number) ? number : -1;
    }

    // 20240131, 20240131140500 or 20240131T140500Z, in the years that are not likely to be a count.
    private static Timestamp? ParseCompact(string cell)
    {
        if (cell is not (['1', '9', ..] or ['2', '0', ..]) || cell.Length is < 8 or > Longest
            || cell.AsSpan(0, 8).ContainsAnyExceptInRange('0', '9'))
        {
            return null;
        }

        string date = $"{cell[..4]}-{cell[4..6]}-{cell[6..8]}", time = cell[8..].TrimStart('T', '_', ' ');
        return cell.Length == 8 ? ParseIso($"{date} 00:00:00")! with { Ticks = null, HasSeconds = false }
            : time.Length == 4 ? ParseIso($"{date} {time[..2]}:{time[2..]}:00")
            : time.Length >= 6 ? ParseIso($"{date} {time[..2]}:{time[2..4]}:{time[4..]}")
            : null;
    }

    private static (int[]? Date, DateOrder? Order) ReadDate(GroupCollection parts)
    {
        string a = parts["a"].Value, b = parts["b"].Value, c = parts["c"].Value;
        int[] date = [Part(a), Part(b), Part(c)];
        DateOrder? order = char.IsLetter(a[0]) ? DateOrder.MonthDayYear
            : a.Length == 4 ? DateOrder.YearMonthDay
            : char.IsLetter(b[0]) ? DateOrder.DayMonthYear
            : null;
        return date.Contains(-1) ? default : (date, order);

        static int Part(string text) => char.IsDigit(text[0])
            ? int.Parse(text, CultureInfo.InvariantCulture)
            : Months.IndexOf(text[..3] + " ", StringComparison.OrdinalIgnoreCase) is >= 0 and var at ? (at / 4) + 1
            : -1;
    }

    private static long? ReadTime(GroupCollection parts, bool hasDate)
    {
        long hour = Number("hour"), minute = Number("minute"), second = Number("second");
        if (minute > 59 || second > 60 || (hasDate && hour > 24) || (parts["half"].Success && hour > 12))
            return null;

        // Only seconds have a fraction, so 12:30.5 is minutes and seconds.
        if (parts["fraction"].Success && !parts["second"].Success)
            (hour, minute, second) = (0, hour, minute);
        if (parts["half"].Success)
            hour = (hour % 12) + (parts["half"].Value is "P" or "p" ? 12 : 0);
        hour += 24 * Number("days");
        minute -= (parts["sign"].Value == "-" ? -1 : 1) * ((60 * Number("zoneHour")) + Number("zoneMinute"));
        long fraction = long.Parse(parts["fraction"].Value.PadRight(7, '0').AsSpan(0, 7), CultureInfo.InvariantCulture);
        return (((((hour * 60) + minute) * 60) + second) * TimeSpan.TicksPerSecond) + fraction;

        long Number(string name) =>
            parts[name].Success ? long.Parse(parts[name].ValueSpan, CultureInfo.InvariantCulture) : 0;
    }

    [GeneratedRegex(
        """
        ^(  ( (?<a>[0-9]{4}) (?<mark>[-/.]) (?<b>[0-9]{1,2}|[A-Za-z]{3}) \k<mark> (?<c>[0-9]{1,2})
            | (?<a>[0-9]{1,2}) (?<mark>[-/.]) (?<b>[0-9]{1,2}) \k<mark> (?<c>[0-9]{4}|[0-9]{2})
            | (?<a>[0-9]{1,2}) [-/\ ] (?<b>[A-Za-z]{3,9}) [-/\ ] (?<c>[0-9]{4}|[0-9]{2})
            | (?<a>[A-Za-z]{3,9}) \ (?<b>[0-9]{1,2}) ,?\ (?<c>[0-9]{4}) )
            ( \z | [T_] | ,?\ + )
          | (?<days>[0-9]{1,5}) \ days? ,?\  )?
         (  (?<hour>[0-9]{1,5}) : (?<minute>[0-9]{2}) ( : (?<second>[0-9]{2}) )?
            ( [.,] (?<fraction>[0-9]+) | (?<=:..:..) : (?<fraction>[0-9]{3}) )?
            ( \s? (?<half>[AaPp]) [Mm] )?
            \ ? ( Z | UTC | GMT )? ( (?<sign>[-+]) (?<zoneHour>[0-9]{2}) ( :? (?<zoneMinute>[0-9]{2}) )? )? )?
        \z
        """,
        RegexOptions.IgnorePatternWhitespace | RegexOptions.ExplicitCapture)]
    private static partial Regex Pattern();
}
