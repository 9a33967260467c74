namespace SindyFast.IO;

/// <summary>Chooses the arrays of a file that make its table.</summary>
internal static class ArrayChoice
{
    // An array that is shorter than the table and has no more items than this is taken for settings.
    private const int MostSettings = 32;

    public static NumberArray[] Choose(
        List<NumberArray> arrays, IReadOnlyList<string>? wanted, string file, List<string> notes)
    {
        if (wanted is not null)
            return [.. wanted.SelectMany(name => Find(arrays, name, file))];

        List<NumberArray> usable = arrays.FindAll(array => array.Fault is null);
        if (usable.Count == 0)
        {
            throw arrays.Count == 0
                ? new InvalidInputException($"{file} is empty: it holds no variables.")
                : Refusal(arrays[0], file);
        }

        long longest = usable.Max(Longest);
        NumberArray[] chosen = [.. usable.Where(array => Longest(array) == longest || array.Count > MostSettings)];
        if (chosen.Any(array => Longest(array) != longest) || chosen.Count(array => array.Axes().Length > 1) > 1)
        {
            throw new InvalidInputException(
                $"{file}: the arrays {Printable.List(chosen.Select(Describe))} do not make just one table. "
                + "List those to read side by side with --table.");
        }

        if (chosen.Length < arrays.Count)
        {
            notes.Add($"{file}: left out for being no columns of real numbers as long as the rest: "
                + $"{Printable.List(arrays.Except(chosen).Select(array => array.Name))}.");
        }

        return chosen;
    }

    public static string Describe(NumberArray array) => $"{array.Name} ({string.Join('x', array.Shape)})".TrimStart();

    private static long Longest(NumberArray array) => array.Shape.DefaultIfEmpty(1).Max();

    // A struct's name stands for all of its fields.
    private static NumberArray[] Find(List<NumberArray> arrays, string name, string file)
    {
        NumberArray? array = arrays.Find(each => each.Name == name)
            ?? arrays.Find(each => Column.Alike(each.Name, name));
        if (array is not null)
            return array.Fault is null ? [array] : throw Refusal(array, file);
        if (arrays.FindAll(each => each.Name.StartsWith(name + ".", StringComparison.Ordinal)) is [_, ..] fields)
            return Choose(fields, null, file, []);

        string[] known = [.. arrays.Select(each => Printable.Shorten(each.Name))];
        throw new InvalidInputException($"{file}: {Names.Unknown(Printable.Shorten(name), known, "array")}");
    }

    private static InvalidInputException Refusal(NumberArray array, string file) => new(
        $"{file}: the array {(array.Name.Length > 0 ? Printable.Quote(array.Name) + " " : "")}{array.Fault}. "
        + "Save real numbers, with one row for each sample.");
}
