namespace SindyFast.IO;

/// <summary>The variables that the first file gave, to which every later file is matched by name.</summary>
internal sealed class Agreement(Roles first, string firstFile)
{
    private readonly Dictionary<string, (string Unit, string File)> units = [];
    private readonly List<Column> spellings = [];
    private readonly HashSet<string> headers = [];
    private (string Unit, string File)? timeUnit;

    public string[] States { get; } = [.. first.States.Select(column => column.Name)];

    public string[] Controls { get; } = [.. first.Controls.Select(column => column.Name)];

    public Dictionary<string, string> Units => units.ToDictionary(pair => pair.Key, pair => pair.Value.Unit);

    /// <summary>The variables' columns, once for each header that any file gives them.</summary>
    public IReadOnlyList<Column> Spellings => spellings;

    /// <summary>A file's columns in the order of a sample's values.</summary>
    public Column[] Match(Roles roles, Table table)
    {
        Dictionary<string, Column> byName = roles.States.Concat(roles.Controls).ToDictionary(column => column.Name);
        HashSet<string> names = [.. States, .. Controls];
        var sample = new List<Column>();
        foreach (string name in States.Concat(Controls))
        {
            // A column that starts with no number here is read all the same, so that its first word is refused.
            Column column = byName.GetValueOrDefault(name)
                ?? Array.Find(roles.Text, text => text.Name == name)
                ?? byName.Values.FirstOrDefault(other => Column.Alike(other.Name, name) && !names.Contains(other.Name))
                ?? throw Differs(Printable.Quote(name), firstFile, table.File);
            byName.Remove(column.Name);
            sample.Add(column);
            if (headers.Add(column.Header))
                spellings.Add(column with { Name = name });
            if (column.Unit is not null && !units.TryAdd(name, (column.Unit, table.File)))
                CheckUnit(column, table, units[name]);
        }

        if (byName.Values.FirstOrDefault() is { } extra)
            throw Differs(extra.ToString(), table.File, firstFile);
        if (roles.Time is { Unit: { } unit } time)
            CheckUnit(time, table, timeUnit ??= (unit, table.File));
        return [.. sample];
    }

    private static void CheckUnit(Column column, Table table, (string Unit, string File) earlier)
    {
        if (!UnitNames.Same(column.Unit!, earlier.Unit))
        {
            throw new InvalidInputException(
                $"{table.File}: column {column} is in {Printable.Quote(column.Unit)}, but {earlier.File} has it in "
                + $"{Printable.Quote(earlier.Unit)}. Nothing is converted, so give all files the same units.");
        }
    }

    private static InvalidInputException Differs(string variable, string has, string lacks) => new(
        $"{has} has the variable {variable}, but {lacks} does not. "
        + "Give all files the same columns, or choose those that they share with --states.");
}
