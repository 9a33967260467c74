using System.Globalization;

namespace SindyFast;

/// <summary>The names that stand for values in an expression. A variable may take the name of time or of π.</summary>
internal sealed class Symbols
{
    public const string Time = "t";
    public const string Pi = "pi";

    private readonly Dictionary<string, Node> meanings = new(StringComparer.Ordinal);

    // Variables such as `flow rate` or `U.x`, longest first. They are recognised by their whole text.
    private readonly string[] irregular;

    public Symbols(Variables variables, IReadOnlyList<Parameter> parameters)
    {
        for (int index = 0; index < variables.All.Count; index++)
            meanings[variables.All[index]] = new Node(Operation.Variable, Value: index);
        for (int index = 0; index < parameters.Count; index++)
        {
            if (!meanings.TryAdd(parameters[index].Name, new Node(Operation.Parameter, Value: index)))
            {
                throw new InvalidOptionException(
                    $"'{parameters[index].Name}' names both a variable and a parameter. Rename the parameter.");
            }
        }

        meanings.TryAdd(Time, new Node(Operation.Time));
        meanings.TryAdd(Pi, new Node(Operation.Constant, Value: Math.PI));
        irregular = [.. variables.All.Where(name => !IsIdentifier(name)).OrderByDescending(name => name.Length)];
    }

    public IReadOnlyList<string> Names => [.. meanings.Keys];

    public static bool IsIdentifier(string name) => name.Length > 0 && IdentifierLength(name) == name.Length;

    public bool TryFind(string name, out Node meaning) => meanings.TryGetValue(name, out meaning);

    /// <summary>The length of the name, known or not, that the text starts with, or 0.</summary>
    public int NameLength(ReadOnlySpan<char> text)
    {
        int length = IdentifierLength(text);
        foreach (string name in irregular)
        {
            if (name.Length > length && text.StartsWith(name, StringComparison.Ordinal)
                && !(text.Length > name.Length && Continues(name[^1]) && Continues(text[name.Length])))
            {
                return name.Length;
            }
        }

        return length;
    }

    private static int IdentifierLength(ReadOnlySpan<char> text)
    {
        int length = !text.IsEmpty && (char.IsLetter(text[0]) || text[0] == '_') ? 1 : 0;
        while (length > 0 && length < text.Length && Continues(text[length]))
            length++;
        return length;
    }

    private static bool Continues(char next) =>
        char.IsLetterOrDigit(next) || next is '_' or '\''
        || char.GetUnicodeCategory(next) == UnicodeCategory.NonSpacingMark;
}
