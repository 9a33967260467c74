namespace SindyFast;

/// <summary>A coefficient as a constraint's text names it, with the places of its two names in that text.</summary>
internal readonly record struct Mention(string Equation, int EquationAt, string Term, int TermAt, double Weight);

/// <summary>A number plus multiples of coefficients: the value of any part of a constraint's text.</summary>
internal sealed record LinearForm(double Constant, Mention[] Mentions)
{
    public bool IsNumber => Mentions.Length == 0;

    public bool IsFinite => double.IsFinite(Constant) && Mentions.All(mention => double.IsFinite(mention.Weight));

    public LinearForm Plus(LinearForm other) =>
        new(LinearConstraint.Total([Constant, other.Constant]), [.. Mentions, .. other.Mentions]);

    public LinearForm Times(double factor) => Map(number => number * factor);

    public LinearForm Over(double divisor) => Map(number => number / divisor);

    private LinearForm Map(Func<double, double> change) =>
        new(change(Constant), [.. Mentions.Select(mention => mention with { Weight = change(mention.Weight) })]);
}
