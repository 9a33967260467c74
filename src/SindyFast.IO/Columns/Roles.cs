namespace SindyFast.IO;

/// <summary>What each column of one table is for, from the options, the headers and what the columns hold.</summary>
internal sealed class Roles
{
    private readonly Table table;
    private readonly List<string> notes;
    private readonly Dictionary<int, string> taken = [];

    /// <summary>Gives out the roles. When <paramref name="inspecting"/>, time and states may be absent.</summary>
    public Roles(Table table, ReadOptions options, List<string> notes, bool inspecting = false)
    {
        (this.table, this.notes) = (table, notes);
        Column? time = options.Time is null ? null : Take(options.Time, "--time");
        Column? trajectory = options.Trajectory is null ? null : Take(options.Trajectory, "--trajectory");
        Column? response = options.Response is null ? null : Take(options.Response, "--response");
        Controls = [.. options.Controls.Select(name => Take(name, "--controls"))];
        Column[]? states = options.States?.Select(name => Take(name, "--states")).ToArray();

        if (response is not null)
        {
            States = states is null
                ? [.. OtherNumbers().Append(response).OrderBy(column => column.Index)]
                : [.. states, response];
            return;
        }

        Trajectory = trajectory;
        if (options.Step is null)
            Time = time ?? GuessTime(inspecting);
        else if (states is null)
            SetTimeAside();
        States = states ?? OtherNumbers();
        if (States.Length == 0 && !inspecting)
        {
            throw new InvalidInputException(
                $"{table.File}: no column of numbers is left to be a state. {Choices} Name the states with --states.");
        }
    }

    /// <summary>The column that gives the rows their times, if any does.</summary>
    public Column? Time { get; }

    public Column? Trajectory { get; }

    public Column[] States { get; }

    public Column[] Controls { get; }

    /// <summary>Would-be states that were left out for holding no numbers.</summary>
    public Column[] Text { get; private set; } = [];

    private IEnumerable<Column> Free =>
        table.Columns.Where(column => !taken.ContainsKey(column.Index) && !column.IsDatePart);

    private string Choices => $"The columns are {Column.List(table.Columns)}.{Unnamed}";

    private string Unnamed => table.LacksNames ? " No header was found: name them with --names." : "";

    private Column Take(string typed, string option)
    {
        Column column = Column.Find(typed, table.Columns) ?? throw new InvalidInputException(
            $"{table.File}, {option}: {Column.Unknown(typed, table.Columns, "column")}{Unnamed}");
        if (option == "--time" && column.IsDatePart)
            column = table.Columns[column.Index + 1];
        if (taken.TryAdd(column.Index, option))
            return Named(column);

        throw new InvalidOptionException(taken[column.Index] == option
            ? $"{option} names the column {column} twice. Name it once."
            : $"The column {column} is named by both {taken[column.Index]} and {option}. Give it one role.");
    }

    // The header ,0,1 gives the name x0 to its second column, which the nameless first must then do without.
    private Column Named(Column column)
    {
        if (column.Name.Length > 0)
            return column;
        string name = Column.DefaultName(column.Index);
        return column with { Name = table.Columns.Any(other => other.Name == name) ? "index" : name };
    }

    private Column? GuessTime(bool optional)
    {
        const string Remedy = "Name the time column with --time, or give a fixed step with --dt.";
        Column[] surest = TimeNames.Surest(Free);
        Column[] stamps = [.. Free.Where(column => column.Kind == ColumnKind.Timestamp)];
        if (stamps.Length > 0 && (surest.Length == 0 || TimeNames.Likeness(surest[0]) < TimeLikeness.Symbol))
            surest = stamps.Intersect(surest).ToArray() is [Column named] ? [named] : stamps;
        if (surest is not [Column time])
        {
            string fault = surest.Length == 0
                ? $"{table.File}: no column is named like time or holds timestamps. {Remedy} {Choices}"
                : $"{table.File}: any of {Column.List(surest)} could be time. {Remedy}";
            notes.Add(optional ? fault : throw new InvalidInputException(fault));
            return null;
        }

        taken.Add(time.Index, "--time");
        bool hasRival = Free.Any(column => TimeNames.Likeness(column) > TimeLikeness.Doubtful);
        if (hasRival || (TimeNames.Likeness(time) < TimeLikeness.Symbol && time.Kind != ColumnKind.Timestamp))
            notes.Add($"{table.File}: column {time} was taken as time. If it is not, use --time or --dt.");
        return Named(time);
    }

    private void SetTimeAside()
    {
        foreach (Column column in TimeNames.Surest(Free))
        {
            if (TimeNames.Likeness(column) == TimeLikeness.Doubtful)
            {
                notes.Add($"{table.File}: column {column} was not taken for time. If it is, use --time, not --dt.");
                continue;
            }

            taken.Add(column.Index, "--dt");
            notes.Add($"{table.File}: column {column} is named like time, so it is a state only if --states says so.");
        }
    }

    private Column[] OtherNumbers()
    {
        // Only a first column is known to be nameless on purpose: the row index that pandas and R write.
        int first = table.Columns.TakeWhile(column => column is { Name: "", Kind: ColumnKind.Empty }).Count();
        foreach (Column column in Free.Where(column => column is { Name: "", Kind: not ColumnKind.Empty }))
        {
            if (column.Index > first && column is { Kind: ColumnKind.Number, Header: "" })
            {
                throw new InvalidInputException(
                    $"{table.File}: column {column} has numbers but no name. Name it in the header or with --names, "
                    + "or list the other columns in --states.");
            }

            notes.Add($"{table.File}: column {column} has no name, so it was left out.");
        }

        Column[] named = [.. Free.Where(column => column.Name.Length > 0)];
        Text = Array.FindAll(named, column => column.Kind != ColumnKind.Number);
        if (Text.Length > 0)
            notes.Add($"{table.File}: left out for holding no numbers: {Column.List(Text)}.");
        return Array.FindAll(named, column => column.Kind == ColumnKind.Number);
    }
}
