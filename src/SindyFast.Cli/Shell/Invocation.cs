using System.Globalization;

namespace SindyFast.Cli;

/// <summary>One run of a command: what was typed, and where to answer. An option that was not given reads as null.</summary>
internal sealed class Invocation(
    IReadOnlyList<string> words,
    IReadOnlyList<string> files,
    IReadOnlyDictionary<string, string[]> values,
    Terminal terminal,
    CancellationToken cancellation)
{
    /// <summary>The whole command line, from the command's name on.</summary>
    public IReadOnlyList<string> Words => words;

    public IReadOnlyList<string> Files => files;

    public Terminal Terminal => terminal;

    public CancellationToken Cancellation => cancellation;

    public static double ParseNumber(Flag flag, string text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double number) && double.IsFinite(number)
            ? number
            : throw new InvalidOptionException(
                $"{flag} needs a finite number such as 0.5 or 1e-3, but has {Printable.Quote(text)}."
                + (text.Contains(',', StringComparison.Ordinal) ? " Write a decimal point, and no thousands mark." : ""));

    /// <summary>Reads a whole number, which may be written as 1e6.</summary>
    public static long ParseWhole(Flag flag, string text, long limit = int.MaxValue)
    {
        if (!double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double number)
            || !double.IsInteger(number))
            throw new InvalidOptionException($"{flag} needs a whole number, but has {Printable.Quote(text)}.");
        return Math.Abs(number) <= limit
            ? (long)number
            : throw new LimitExceededException(Invariant($"{flag} {Printable.Shorten(text)} is past the limit of {limit:N0}."));
    }

    /// <summary>Reads the name of one of an enum's values, in any letter case.</summary>
    public static T ParseChoice<T>(Flag flag, string text)
        where T : struct, Enum =>
        text.All(char.IsAsciiLetterOrDigit) && text is [>= 'A', ..] && Enum.TryParse(text, ignoreCase: true, out T choice)
            ? choice
            : throw new InvalidOptionException(
                $"{flag} must be one of {string.Join(", ", Enum.GetNames<T>()).ToLowerInvariant()}, "
                + $"but is {Printable.Quote(text)}.");

    /// <summary>The same call, as if an option had been given.</summary>
    public Invocation With(Flag flag, params string[] given) =>
        new(words, files, new Dictionary<string, string[]>(values) { [flag.Name] = given }, terminal, cancellation);

    /// <summary>The same call, answering elsewhere.</summary>
    public Invocation With(Terminal other) => new(words, files, values, other, cancellation);

    public bool Has(Flag flag) => values.ContainsKey(flag.Name);

    /// <summary>Every value of an option that repeats.</summary>
    public string[] All(Flag flag) => values.GetValueOrDefault(flag.Name) ?? [];

    public string? Text(Flag flag) => All(flag) is [.., string last] ? last : null;

    public double? Number(Flag flag) => Text(flag) is { } text ? ParseNumber(flag, text) : null;

    public int? Whole(Flag flag) => Text(flag) is { } text ? (int)ParseWhole(flag, text) : null;

    public T? Choice<T>(Flag flag)
        where T : struct, Enum => Text(flag) is { } text ? ParseChoice<T>(flag, text) : null;

    /// <summary>The items of a list such as <c>x,y</c>. A comma in brackets, as in a unit, separates nothing.</summary>
    public string[]? List(Flag flag)
    {
        if (!Has(flag))
            return null;
        var items = new List<string>();
        foreach (string text in All(flag))
        {
            for (int at = 0, start = 0, depth = 0; at <= text.Length; at++)
            {
                if (at == text.Length || (text[at] == ',' && depth <= 0))
                {
                    items.Add(text[start..at].Trim());
                    start = at + 1;
                }
                else
                {
                    depth += text[at] is '(' or '[' ? 1 : text[at] is ')' or ']' ? -1 : 0;
                }
            }
        }

        return items.Contains("")
            ? throw new InvalidOptionException(
                $"{flag} has an empty item. Look for a stray comma, and write no space after one.")
            : [.. items];
    }

    /// <summary>Refuses the first of some options that was given, with a reason that follows its name.</summary>
    public void Refuse(string reason, params ReadOnlySpan<Flag> flags)
    {
        foreach (Flag flag in flags)
        {
            if (Has(flag))
                throw new InvalidOptionException($"{flag} {reason}");
        }
    }

    /// <summary>Changes some settings if an option was given. If they refuse its value, the error names the option.</summary>
    public T Apply<T>(T settings, Flag flag, Func<T, Flag, T> change)
    {
        try
        {
            return Has(flag) ? change(settings, flag) : settings;
        }
        catch (InvalidOptionException error) when (!error.Message.StartsWith(flag.Name, StringComparison.Ordinal))
        {
            throw new InvalidOptionException($"{flag}: {error.Message}");
        }
    }
}
