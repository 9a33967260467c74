using System.Text;
using static System.FormattableString;

namespace SindyFast.IO;

/// <summary>A column of a table.</summary>
/// <param name="Index">Its place in a row, from 0.</param>
/// <param name="Header">Its whole header, spelled as <see cref="Spell"/> does.</param>
/// <param name="Name">Its name as a variable. Empty if it has no header.</param>
/// <param name="Unit">The unit in its header, if there is one.</param>
internal sealed record Column(int Index, string Header, string Name, string? Unit)
{
    public const int Most = 100_000;

    /// <summary>What the column holds at the start of the file.</summary>
    public ColumnKind Kind { get; init; }

    /// <summary>Whether it holds the dates that go with the times of day in the next column.</summary>
    public bool IsDatePart { get; init; }

    /// <summary>What follows the number in each cell, such as " sec".</summary>
    public string Suffix { get; init; } = "";

    public static string DefaultName(int index) => Invariant($"x{index}");

    public static LimitExceededException TooMany(string place) => new(
        Invariant($"{place}: the table is past the limit of {Most:N0} columns. Give each sample its own row."));

    /// <summary>Names the columns. <paramref name="source"/> says where the headers are from, for a message.</summary>
    public static Column[] FromHeaders(IReadOnlyList<string> headers, string source)
    {
        Column[] columns = [.. headers.Select(FromHeader)];

        // Where only the brackets tell columns apart, as in V(in) and V(out), they are part of the name.
        Dictionary<string, int> uses = columns.CountBy(column => column.Name).ToDictionary();
        columns = [.. columns.Select(column => uses[column.Name] > 1 && column.Unit is not null
            ? column with { Name = column.Header, Unit = null }
            : column)];

        if (Names.FirstRepeated(columns.Select(column => column.Name).Where(name => name.Length > 0)) is { } repeated)
        {
            int[] places = [.. columns.Where(column => column.Name == repeated).Select(column => column.Index + 1)];
            throw new InvalidInputException(
                Invariant($"{source}: columns {places[0]} and {places[1]} are both named ")
                + $"{Printable.Quote(repeated)}. Give each its own name, there or with --names.");
        }

        return columns;
    }

    /// <summary>Turns spaces, which in a term mean a product, and hidden characters into underscores.</summary>
    public static string Spell(ReadOnlySpan<char> text)
    {
        var spelled = new StringBuilder(text.Length);
        bool gap = false;
        foreach (char character in text)
        {
            bool parts = char.IsWhiteSpace(character) || Printable.IsHidden(character);
            if (!parts)
                spelled.Append(gap && spelled.Length > 0 ? "_" : "").Append(character);
            gap = parts;
        }

        return spelled.ToString();
    }

    public static Column? Find(string typed, IReadOnlyList<Column> columns)
    {
        string spelled = Spell(typed);
        if (spelled.Length == 0)
            return null;
        return columns.FirstOrDefault(column => column.Name == spelled)
            ?? columns.FirstOrDefault(column => column.Header == spelled)
            ?? Only(column => Alike(column.Name, spelled) || Alike(column.Header, spelled))
            ?? Only(column => column.Name.Length == 0 && DefaultName(column.Index) == spelled);

        Column? Only(Func<Column, bool> matches) =>
            columns.Where(matches).DistinctBy(column => column.Name).ToArray() is [Column only] ? only : null;
    }

    public static bool Alike(string name, string other) => name.Equals(other, StringComparison.OrdinalIgnoreCase);

    public static string Unknown(string typed, IReadOnlyList<Column> columns, string kind)
    {
        // A unit would count against the nearest name, so it is dropped unless it is the only thing wrong.
        string[] known = Shown(columns);
        string bare = Printable.Shorten(FromHeader(typed, 0).Name);
        return Names.Unknown(known.Contains(bare) || bare.Length == 0 ? Printable.Shorten(typed) : bare, known, kind);
    }

    public static string List(IEnumerable<Column> columns) => Names.List(Shown(columns));

    public override string ToString() => Name.Length > 0 ? Printable.Quote(Name) : Invariant($"{Index + 1}");

    private static string[] Shown(IEnumerable<Column> columns) =>
        [.. columns.Select(column => Printable.Shorten(column.Name)).Where(name => name.Length > 0).Distinct()];

    public static Column FromHeader(string header, int index)
    {
        ReadOnlySpan<char> text = header.AsSpan().Trim();
        text = text is ['\'', _, .., '\''] ? text[1..^1] : text;
        string whole = Spell(text);

        // What pandas calls a nameless column when it saves one that it has read, and what loggers call the row number.
        if (text.StartsWith("Unnamed: ", StringComparison.Ordinal) || text is "#")
            return new Column(index, whole, "", null);

        int open = UnitStart(text);
        if (open > 0 && Spell(text[..open]) is { Length: > 0 } name)
        {
            // Digits that touch the name, as in x[0], are an index.
            ReadOnlySpan<char> unit = text[(open + 1)..^1].Trim();
            if (char.IsWhiteSpace(text[open - 1]) || unit.ContainsAnyExceptInRange('0', '9'))
                return new Column(index, whole, NotANumber(name), unit.IsEmpty ? null : Printable.Escape(unit));
        }

        // A quantity over its unit, as in t / s.
        int slash = text.IndexOf(" / ", StringComparison.Ordinal);
        if (slash > 0 && UnitNames.IsUnit(text[(slash + 3)..].ToString()) && Spell(text[..slash]) is [_, ..] quantity)
            return new Column(index, whole, NotANumber(quantity), Printable.Escape(text[(slash + 3)..].Trim()));

        return new Column(index, whole, NotANumber(whole), null);
    }

    // A variable named 1 could not be told from the constant term, nor 400 from a coefficient.
    private static string NotANumber(string name) => Notation.IsNumber(name) ? "x" + name : name;

    // The bracket that the last one closes, so that a unit may hold brackets of its own: k (W/(m K)).
    private static int UnitStart(ReadOnlySpan<char> text)
    {
        if (text is not [.., ')' or ']' or '\uFF09'])
            return -1;

        (char opening, char closing) = text[^1] switch
        {
            ')' => ('(', ')'),
            ']' => ('[', ']'),
            _ => ('\uFF08', '\uFF09'), // The full-width brackets of East Asian keyboards.
        };
        for (int at = text.Length - 1, depth = 0; at >= 0; at--)
        {
            depth += text[at] == closing ? 1 : text[at] == opening ? -1 : 0;
            if (depth == 0)
                return at;
        }

        return -1;
    }
}
