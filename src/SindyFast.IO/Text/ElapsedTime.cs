namespace SindyFast.IO;

/// <summary>
/// Turns a column's timestamps into the time since its first. While the order of day and month is open, a timestamp is
/// read only if every order that remains gives it the same time.
/// </summary>
internal sealed class ElapsedTime
{
    private readonly Column column;
    private readonly bool joinsDate;
    private readonly Timestamp first;
    private readonly DateOrder[] orders;
    private readonly long ticksPerUnit;

    public ElapsedTime(Column column, bool joinsDate, IEnumerable<string[]> rows, DateOrder? given)
    {
        (this.column, this.joinsDate) = (column, joinsDate);
        string[] cells = [.. rows.Select(TextOf)];
        Timestamp[] stamps = [.. cells.Select(Timestamp.Parse).OfType<Timestamp>()];
        first = stamps.FirstOrDefault() ?? new Timestamp(null, null, 0, true);
        ticksPerUnit = column.Unit == "d" ? TimeSpan.TicksPerDay : TimeSpan.TicksPerSecond;

        // Dates with points start with the day, unless they go on as 24.01.05, 24.01.06, which could also be years.
        bool onlyLastPartMoves = first.Date is [int a, int b, int c]
            && stamps.Select(stamp => stamp.Date).FirstOrDefault(date => date?.SequenceEqual(first.Date) == false)
                is [int nextA, int nextB, _] && (nextA, nextB) == (a, b) && c < 100;
        DateOrder[] possible = given is { } order ? [order]
            : Array.Find(cells, cell => cell.Length > 0)?.Split(' ')[0].Count('.') == 2 && !onlyLastPartMoves
                ? [DateOrder.DayMonthYear]
            : Enum.GetValues<DateOrder>();
        int[] failures = [.. possible.Select(each => stamps.Count(stamp => stamp.Instant(each) is null))];
        orders = [.. possible.Where((_, index) => failures[index] == failures.Min())];
    }

    public string Note =>
        $"column {column} holds timestamps, so time is in {(column.Unit == "d" ? "days" : "seconds")} from the first."
        + (first is { Date: null, HasSeconds: false } ? " They were read as hours and minutes." : "");

    /// <summary>A row's timestamp, or an empty string if it is missing.</summary>
    public string TextOf(IReadOnlyList<string> row)
    {
        string cell = column.Index < row.Count ? row[column.Index] : "";
        return Cells.IsMissing(cell) ? ""
            : !joinsDate ? cell
            : Cells.IsMissing(row[column.Index - 1]) ? ""
            : $"{row[column.Index - 1]} {cell}";
    }

    /// <summary>Reads a timestamp. Returns what is wrong with it, or null.</summary>
    public string? Read(string cell, out double time)
    {
        time = double.NaN;
        if (Timestamp.Parse(cell) is not { } stamp || (stamp.Date is null) != (first.Date is null))
            return $"{Printable.Quote(cell)} is not a timestamp like those before it. Correct it, or remove the row.";

        long? elapsed = null;
        foreach (DateOrder order in orders)
        {
            long? ticks = stamp.Instant(order) - first.Instant(order);
            if (ticks is not null && elapsed is not null && ticks != elapsed)
            {
                return $"in {Printable.Quote(cell)} the day cannot be told from the month or the year. "
                    + "Give their order with --date-order dmy, mdy or ymd.";
            }

            elapsed ??= ticks;
        }

        if (elapsed is null)
            return $"{Printable.Quote(cell)} is not a date. Correct it, or give its order with --date-order.";
        time = (double)elapsed / ticksPerUnit;
        return null;
    }
}
