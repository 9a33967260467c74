namespace SindyFast.IO;

/// <summary>
/// What the columns of a data file mean. A column headed <c>Temperature 1 (degC)</c> may be named by that header, as
/// <c>Temperature 1</c> or as <c>Temperature_1</c>.
/// </summary>
public sealed record ReadOptions
{
    /// <summary>The time column. Without this or <see cref="Step"/>, a column named like time is used.</summary>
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

    /// <summary>Checks what no property can check alone, since <c>with</c> sets them one at a time.</summary>
    internal void CheckTogether()
    {
        if (Time is not null && Step is not null)
            throw new InvalidOptionException("Give a time column (--time) or a fixed step (--dt), but not both.");
    }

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
            throw new InvalidOptionException($"{option} holds {Printable.Quote(repeated)} twice. Name each column once.");
        return [.. names];
    }
}
