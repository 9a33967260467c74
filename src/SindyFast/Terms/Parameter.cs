using static System.FormattableString;

namespace SindyFast;

/// <summary>An unknown number inside terms, such as <c>a</c> in <c>tanh(a*t)</c>, which the fit estimates.</summary>
public sealed record Parameter
{
    /// <summary>A parameter with no bounds.</summary>
    /// <param name="name">Its name in the terms: a letter, then letters, digits or underscores.</param>
    /// <param name="start">The value that the search starts from.</param>
    public Parameter(string name, double start) => (Name, Start) = (name, start);

    /// <summary>Its name in the terms.</summary>
    public string Name { get; init => field = Usable(value); }

    /// <summary>The value that the search starts from. A library refuses a start outside the bounds.</summary>
    public double Start { get; init => field = Finite(value, Name); }

    /// <summary>The least value allowed.</summary>
    public double Lower
    {
        get;
        init => field = value < double.PositiveInfinity
            ? value
            : throw OptionRange.Refusal($"The lower bound of '{Name}'", "a number or minus infinity", value);
    } = double.NegativeInfinity;

    /// <summary>The greatest value allowed.</summary>
    public double Upper
    {
        get;
        init => field = value > double.NegativeInfinity
            ? value
            : throw OptionRange.Refusal($"The upper bound of '{Name}'", "a number or infinity", value);
    } = double.PositiveInfinity;

    // Not in the setters, where the outcome of a `with` would hang on the order of its assignments.
    internal Parameter RequireStartWithinBounds() => Lower <= Start && Start <= Upper
        ? this
        : throw OptionRange.Refusal($"The start of '{Name}'", Invariant($"within its bounds, {Lower} to {Upper}"), Start);

    private static double Finite(double start, string name) => OptionRange.Finite(start, $"The start of '{name}'");

    private static string Usable(string name)
    {
        if (!Symbols.IsIdentifier(OptionRange.Given(name, "A parameter's name")))
        {
            throw new InvalidOptionException(
                $"'{name}' cannot name a parameter. Use a letter, then letters, digits or underscores.");
        }

        if (name is Symbols.Time or Symbols.Pi || Operations.FunctionNamed(name) is not null)
            throw new InvalidOptionException($"'{name}' already has a meaning in a term. Give the parameter another name.");
        return name;
    }
}
