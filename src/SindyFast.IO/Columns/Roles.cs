namespace SindyFast.IO;

/// <summary>What each column of one table is for, from the options, the headers and the first row of data.</summary>
internal sealed class Roles
{
    private const string Title = "If a title stands above the header, remove it or start it with #.";

    private readonly Table table;
    private readonly List<string> notes;
    private readonly Dictionary<Column, string> taken = [];

    public Roles(Table table, ReadOptions options, List<string> notes)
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
            Time = time ?? GuessTime();
        else if (states is null)
            SetTimeAside();
        States = states ?? OtherNumbers();
        if (States.Length == 0)
            throw NoStates();
    }

    /// <summary>The column that gives the rows their times, if any does.</summary>
    public Column? Time { get; }

    public Column? Trajectory { get; }

    public Column[] States { get; }

    public Column[] Controls { get; }

    /// <summary>Would-be states that start with no number. They are left out if they never hold one.</summary>
    public Column[] Text { get; private set; } = [];

    private IEnumerable<Column> Free => table.Columns.Where(column => !taken.ContainsKey(column));

    private string Choices => $"The columns are {Column.List(table.Columns)}.";

    private Column Take(string typed, string option)
    {
        Column column = Column.Find(typed, table.Columns) ?? throw new InvalidInputException(
            $"{table.File}, {option}: {Column.Unknown(typed, table.Columns, "column")}{Hint()}");
        if (taken.TryAdd(column, option))
            return column;

        throw new InvalidOptionException(taken[column] == option
            ? $"{option} names the column {column} twice. Name it once."
            : $"The column {column} is named by both {taken[column]} and {option}. Give it one role.");
    }

    private Column GuessTime()
    {
        const string Remedy = "Name the time column with --time, or give a fixed step with --dt.";
        Column[] surest = TimeNames.Surest(Free);
        if (surest is not [Column time])
        {
            throw new InvalidInputException(surest.Length == 0
                ? $"{table.File}: no column is named like time. {Remedy} {Choices}{Hint()}"
                : $"{table.File}: any of {Column.List(surest)} could be time. {Remedy}");
        }

        taken.Add(time, "--time");
        bool hasRival = Free.Any(column => TimeNames.Likeness(column) > TimeLikeness.Doubtful);
        if (hasRival || TimeNames.Likeness(time) < TimeLikeness.Symbol)
            notes.Add($"{table.File}: column {time} was taken as time. If it is not, use --time or --dt.");
        return time;
    }

    private void SetTimeAside()
    {
        foreach (Column column in TimeNames.Surest(Free))
        {
            if (TimeNames.Likeness(column) == TimeLikeness.Doubtful)
            {
                notes.Add($"{table.File}: column {column} was not taken for time. If it is time, use --time, not --dt.");
                continue;
            }

            taken.Add(column, "--dt");
            notes.Add($"{table.File}: column {column} is named like time, so it is a state only if --states says so.");
        }
    }

    private Column[] OtherNumbers()
    {
        foreach (Column column in Free.Where(column => column.Name.Length == 0 && !table[column].IsEmpty))
        {
            // Only a first column is known to be nameless on purpose: the row index that pandas and R write.
            if (column.Index > 0 && Cells.LooksNumeric(table[column]))
                throw table.Refusal(column, $"it has numbers but no name. Name it in the header. {Title}");
            notes.Add($"{table.File}: column {column} has no name, so it was left out.");
        }

        ILookup<bool, Column> named = Free.Where(column => column.Name.Length > 0)
            .ToLookup(column => Cells.LooksNumeric(table[column]));
        Text = [.. named[false]];
        return [.. named[true]];
    }

    private InvalidInputException NoStates() => Text is [Column first, ..]
        ? table.NotANumber(first)
        : new InvalidInputException(
            $"{table.File}: no column is left to be a state. {Choices} Name the states with --states.");

    // Why a column that the user can see in the file may not have been found.
    private string Hint()
    {
        if (table.Columns is [Column only] && table[only].Contains(' ') && Cells.LooksNumeric(table[only]))
            return $" The row {Cells.Fault(table[only])}";
        return table.Columns.Any(column => Cells.LooksNumeric(table[column])) ? "" : $" {Title}";
    }
}
