using static System.FormattableString;

namespace SindyFast;

/// <summary>The checks by which option records validate themselves. Each returns the value that it accepts.</summary>
internal static class OptionRange
{
    public static double NotNegative(double value, string name) =>
        double.IsFinite(value) && value >= 0 ? value : throw Refusal(name, "a finite number, 0 or more", value);

    public static double Positive(double value, string name) =>
        double.IsNormal(value) && value > 0 ? value : throw Refusal(name, "a finite number above 0", value);

    public static double Finite(double value, string name) =>
        double.IsFinite(value) ? value : throw Refusal(name, "a finite number", value);

    public static int AtLeast(int value, int least, string name) =>
        value >= least ? value : throw Refusal(name, Invariant($"{least} or more"), value);

    public static T Defined<T>(T value, string name)
        where T : struct, Enum =>
        Enum.IsDefined(value) ? value : throw Refusal(name, $"one of {string.Join(", ", Enum.GetNames<T>())}", value);

    public static T Given<T>(T? value, string name)
        where T : class =>
        value ?? throw new InvalidOptionException($"{name} must not be null.");

    /// <summary>A copy, so that the caller's later changes to the list do not reach the options.</summary>
    public static IReadOnlyList<T> List<T>(IReadOnlyList<T>? items, string name)
    {
        T[] copy = [.. Given(items, name)];
        return copy.Any(item => item is null) ? throw new InvalidOptionException($"{name} must not hold a null.")
            : copy.Length == 0 ? Array.Empty<T>()
            : copy.AsReadOnly();
    }

    public static IReadOnlyList<string>? Distinct(IReadOnlyList<string>? names, string name)
    {
        IReadOnlyList<string>? copy = names is null ? null : List(names, name);
        return Names.FirstRepeated(copy ?? []) is { } repeated
            ? throw new InvalidOptionException($"{name} name '{repeated}' twice.")
            : copy;
    }

    public static InvalidOptionException Refusal(string name, string range, IFormattable value) =>
        new(Invariant($"{name} must be {range}, but is {value}."));
}
