namespace SindyFast.Cli;

/// <summary>How data files are read, and what their columns mean.</summary>
internal static class DataOptions
{
    public static readonly Flag
        Time = new("--time", "COL", "The time column. By default, one named like time or holding timestamps"),
        Step = new("--dt", "STEP", "A fixed time step, in place of a time column"),
        Trajectory = new("--trajectory", "COL", "A new trajectory starts where this column changes"),
        States = new("--states", "A,B", "The states. By default, all other columns of numbers") { Repeats = true },
        Controls = new("--controls", "U,V", "Inputs that enter the terms but get no equation") { Repeats = true },
        Response = new("--response", "COL", "Regress this column on the others, with no time and no derivative"),
        ColumnNames = new("--names", "A,B", "Column names for a file that has none [default: x0,x1,...]"),
        Separator = new("--separator", "CHAR", "What separates cells: comma, semicolon, tab, space or one character"),
        Decimal = new("--decimal", "point|comma", "The decimal mark"),
        Dates = new("--date-order", "dmy|mdy|ymd", "How to read a date such as 01/02/2024"),
        Encoding = new("--encoding", "NAME", "The text's encoding, such as windows-1251"),
        Table = new("--table", "NAME", "The sheet of a workbook, or arrays A,B of an .npz or .mat file") { Repeats = true },
        SkipLines = new("--skip-lines", "N", "Lines to pass over before the table");

    private enum Mark
    {
        Point,
        Comma,
    }

    private enum Order
    {
        Dmy,
        Mdy,
        Ymd,
    }

    /// <summary>The options that say how a file is written. Each settles what the reader would otherwise detect.</summary>
    public static Flag[] Format => [ColumnNames, Separator, Decimal, Dates, Encoding, Table, SkipLines];

    public static Flag[] Flags => [Time, Step, Trajectory, States, Controls, Response, .. Format];

    public static ReadOptions Read(Invocation call)
    {
        if (call.Has(Response))
            call.Refuse("cannot apply to a regression (--response), which has no time. Leave out one or the other.", Step);

        ReadOptions options =
            ReadFormat(call) with { Threads = MachineOptions.ReadThreads(call), MinRows = RowOptions.FewestRows(call) };
        options = call.Apply(options, Step, (read, flag) => read with { Step = call.Number(flag) });
        options = call.Apply(options, States, (read, flag) => read with { States = call.List(flag) });
        options = call.Apply(options, Controls, (read, flag) => read with { Controls = call.List(flag)! });
        return call.Apply(options, Response, (read, flag) => read with { Response = call.Text(flag) });
    }

    /// <summary>The <see cref="Format"/>, and the columns of time and trajectory.</summary>
    public static ReadOptions ReadFormat(Invocation call)
    {
        ReadOptions options = call.Apply(new ReadOptions(), Time, (read, flag) => read with { Time = call.Text(flag) });
        options = call.Apply(options, Trajectory, (read, flag) => read with { Trajectory = call.Text(flag) });
        options = call.Apply(options, ColumnNames, (read, flag) => read with { Names = call.List(flag) });
        options = call.Apply(options, Separator, (read, flag) => read with { Separator = ParseSeparator(call.Text(flag)!) });
        options = call.Apply(options, Decimal, (read, flag) => read with { DecimalMark = ParseMark(call.Text(flag)!) });
        options = call.Apply(options, Dates, (read, flag) => read with { DateOrder = ParseOrder(call.Text(flag)!) });
        options = call.Apply(options, Encoding, (read, flag) => read with { Encoding = call.Text(flag) });
        options = call.Apply(options, Table, (read, flag) => read with { Tables = call.List(flag) });
        return call.Apply(options, SkipLines, (read, flag) => read with { SkipLines = call.Whole(flag)!.Value });
    }

    private static char ParseSeparator(string text) => text.ToLowerInvariant() switch
    {
        "comma" => ',',
        "semicolon" => ';',
        "tab" or "\\t" => '\t',
        "space" => ' ',
        [char only] => only,
        _ => throw new InvalidOptionException(
            $"{Separator} must be comma, semicolon, tab, space or one character, but is {Printable.Quote(text)}."),
    };

    private static char ParseMark(string text) =>
        text is "." or "," ? text[0] : Invocation.ParseChoice<Mark>(Decimal, text) == Mark.Point ? '.' : ',';

    private static DateOrder ParseOrder(string text) => Invocation.ParseChoice<Order>(Dates, text) switch
    {
        Order.Dmy => DateOrder.DayMonthYear,
        Order.Mdy => DateOrder.MonthDayYear,
        _ => DateOrder.YearMonthDay,
    };
}
