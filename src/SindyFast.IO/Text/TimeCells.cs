namespace SindyFast.IO;

/// <summary>Recognises the ways of writing time that pass for plain numbers or words.</summary>
internal static class TimeCells
{
    // With fewer, a counter could avoid the values from 60 to 99 by chance.
    private const int FewestClockTimes = 20;

    /// <summary>Finds dates such as 20240131 in a time column, and MATLAB's durations such as 0.5 sec.</summary>
    public static Column Reclassify(Column column, IEnumerable<string> cells)
    {
        if (column is { Kind: ColumnKind.Number, Unit: null }
            && cells.All(cell => Timestamp.Parse(cell)?.Instant(DateOrder.YearMonthDay) is not null))
        {
            return column with { Kind = ColumnKind.Timestamp };
        }

        return column.Kind == ColumnKind.Text && cells.First().Split(' ') is [var number, var unit]
            && Notation.IsNumber(number) && TimeNames.IsTimeUnit(unit)
            ? column with { Kind = ColumnKind.Number, Unit = unit, Suffix = " " + unit }
            : column;
    }

    /// <summary>Whether numbers pass from one minute to the next as hhmmss would, and never as a count would.</summary>
    public static bool MayBeClock(IEnumerable<string> cells)
    {
        IEnumerable<string> wholes = cells.Select(cell => cell.Split('.', ',')[0]);
        return wholes.All(whole => whole is [_, .., < '6', _, < '6', _] and { Length: <= 6 } && whole.All(char.IsAsciiDigit))
            && wholes.Distinct().Count() >= FewestClockTimes && wholes.DistinctBy(whole => whole[..^2]).Count() > 1
            && wholes.Any(whole => !whole.EndsWith("00", StringComparison.Ordinal));
    }
}
