namespace SindyFast.IO;

/// <summary>
/// How to read data files, and what their columns mean. A column headed <c>Temperature 1 (degC)</c> may be named by
/// that header, as <c>Temperature 1</c> or as <c>Temperature_1</c>, in any letter case.
/// </summary>
public sealed record ReadOptions
{
    /// <summary>The time column. Without this or <see cref="Step"/>, one named like time or of timestamps.</summary>
    public string? Time { get; init => field = OneName(value, nameof(Time)); }

    /// <summary>The fixed time from one row to the next, in place of a time column.</summary>
    public double? Step { get; init => field = value is { } step ? OptionRange.Positive(step, nameof(Step)) : null; }

    /// <summary>A column of numbers or text. A new trajectory starts wherever it changes.</summary>
    public string? Trajectory { get; init => field = OneName(value, nameof(Trajectory)); }

    /// <summary>The states, in order. By default they are all columns of numbers that have no other role.</summary>
    public IReadOnlyList<string>? States { get; init => field = SomeNames(value, nameof(States)); }

    /// <summary>The controls, which enter the library but get no equation.</summary>
    public IReadOnlyList<string> Controls
    {
        get;
        init => field = AnyNames(OptionRange.Given(value, nameof(Controls)), nameof(Controls));
    } = [];

    /// <summary>The response of a plain regression. It is read as a state, and the rows get no times.</summary>
    public string? Response { get; init => field = OneName(value, nameof(Response)); }

    /// <summary>A name for each column of a file that has no header. The default is <c>x0</c>, <c>x1</c>, ….</summary>
    public IReadOnlyList<string>? Names { get; init => field = SomeNames(value, nameof(Names)); }

    /// <summary>The ASCII character between cells. A space stands for any run of spaces and tabs.</summary>
    public char? Separator
    {
        get;
        init => field = value is not { } mark || mark == '\t' || (mark is >= ' ' and <= '~' && !IsPartOfCell(mark))
            ? value
            : throw new InvalidOptionException(
                $"{Printable.Quote([mark])} cannot separate cells. Use a tab, a space or ASCII punctuation.");
    }

    /// <summary>The decimal mark, a point or a comma. The other one may then mark thousands.</summary>
    public char? DecimalMark
    {
        get;
        init => field = value is null or '.' or ','
            ? value
            : throw new InvalidOptionException("The decimal mark must be a point or a comma.");
    }

    /// <summary>How to read a date such as 01/02/2024.</summary>
    public DateOrder? DateOrder
    {
        get;
        init => field = value is { } order ? OptionRange.Defined(order, nameof(DateOrder)) : null;
    }

    /// <summary>The encoding of text that has no byte-order mark, such as <c>windows-1251</c> or <c>932</c>.</summary>
    public string? Encoding
    {
        get;
        init => field = value is null || Encodings.Named(value) is not null
            ? value
            : throw new InvalidOptionException(
                $"There is no encoding named {Printable.Quote(value)}. Use one such as utf-8, windows-1251 or gbk.");
    }

    /// <summary>The sheet of a workbook, or the arrays of an .npz or .mat file, which are put side by side.</summary>
    public IReadOnlyList<string>? Tables { get; init => field = SomeNames(value, nameof(Tables)); }

    /// <summary>How many lines of text, or rows of a sheet, to pass over before looking for the table.</summary>
    public int SkipLines { get; init => field = OptionRange.AtLeast(value, 0, nameof(SkipLines)); }

    /// <summary>
    /// The fewest samples that a stretch beside a missing sample must have to be kept. Derivatives need 3, and
    /// smoothing needs a whole window.
    /// </summary>
    public int MinRows { get; init => field = OptionRange.AtLeast(value, 1, nameof(MinRows)); } = 3;

    /// <summary>The most threads that parse text. The default is one for each core.</summary>
    public int? Threads
    {
        get;
        init => field = value is { } threads ? OptionRange.AtLeast(threads, 1, nameof(Threads)) : null;
    }

    /// <summary>Checks what no property can check alone, since <c>with</c> sets them one at a time.</summary>
    internal void CheckTogether()
    {
        if (Time is not null && Step is not null)
            throw new InvalidOptionException("Give a time column (--time) or a fixed step (--dt), but not both.");
    }

    private static bool IsPartOfCell(char mark) => char.IsAsciiLetterOrDigit(mark) || mark is '"' or '.' or '+' or '-';

    private static string? OneName(string? name, string option) =>
        name is not null && Column.Spell(name).Length == 0
            ? throw new InvalidOptionException($"{option} must name a column, but is empty.")
            : name;

    private static IReadOnlyList<string>? SomeNames(IReadOnlyList<string>? names, string option) => names switch
    {
        null => null,
        [] => throw new InvalidOptionException($"{option} must name at least one column, or be left out."),
        _ => AnyNames(names, option),
    };

    private static IReadOnlyList<string> AnyNames(IReadOnlyList<string> names, string option)
    {
        if (names.Any(name => name is null || Column.Spell(name).Length == 0))
            throw new InvalidOptionException($"{option} holds an empty name. Look for a stray comma.");
        if (SindyFast.Names.FirstRepeated(names) is { } repeated)
            throw new InvalidOptionException($"{option} holds {Printable.Quote(repeated)} twice. Name it once.");
        return [.. names];
    }
}
