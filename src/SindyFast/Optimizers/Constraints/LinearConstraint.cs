using System.Text;
using static System.FormattableString;

namespace SindyFast;

/// <summary>A weighted sum of named coefficients, and the value that it must have.</summary>
internal sealed record LinearConstraint : Constraint
{
    // A sum that is this small beside its parts is their rounding, as in 0.1 + 0.2 − 0.3.
    private const double Rounding = 1e-15;

    private readonly Coefficient[] weights;
    private readonly double value;

    public LinearConstraint(Coefficient[] weights, double value)
    {
        if (weights.Length == 0)
            throw new InvalidOptionException("A constraint needs at least one coefficient.");
        foreach ((string equation, string term, double weight) in weights)
        {
            OptionRange.Given(equation, "A constraint's equation");
            OptionRange.Given(term, "A constraint's term");
            OptionRange.Finite(weight, $"The weight of {equation}'[{term}] in a constraint");
        }

        (this.weights, this.value) = (weights, OptionRange.Finite(value, "A constraint's value"));
    }

    /// <summary>What follows an equation's name where one of its coefficients is written.</summary>
    public static string Prime(ModelShape shape) => shape.Kind == ModelKind.Regression ? "" : "'";

    /// <summary>Adds numbers, and gives exactly 0 where they cancel but for rounding.</summary>
    public static double Total(IEnumerable<double> parts)
    {
        (double sum, double rounding) = (0, 0);
        foreach (double part in parts)
            (sum, rounding) = (sum + part, rounding + (Rounding * Math.Abs(part)));
        return Math.Abs(sum) <= rounding && double.IsFinite(sum) ? 0 : sum;
    }

    /// <summary>The row of a sum that may name a coefficient twice, or none if it comes to 0 = 0.</summary>
    public static ConstraintRow[] Collect(IEnumerable<(int Index, double Weight)> weights, double value, string text)
    {
        (int Index, double Weight)[] merged =
        [
            .. weights.GroupBy(part => part.Index, part => part.Weight)
                .Select(parts => (Index: parts.Key, Weight: Total(parts)))
                .Where(total => total.Weight != 0)
                .OrderBy(total => total.Index),
        ];
        if (!double.IsFinite(value) || merged.Any(total => !double.IsFinite(total.Weight)))
            throw new InvalidInputException(
                $"The numbers in the constraint \"{text}\" are too large. Divide both sides by a common factor.");
        if (merged.Length == 0 && value != 0)
            throw new InvalidInputException(Invariant(
                $"The constraint \"{text}\" contradicts itself: it comes to 0 = {value}. Correct or remove it."));
        int[] indices = [.. merged.Select(total => total.Index)];
        return merged.Length == 0 ? [] : [new(indices, [.. merged.Select(total => total.Weight)], value, text)];
    }

    public bool Equals(LinearConstraint? other) =>
        other is not null && value == other.value && weights.SequenceEqual(other.weights);

    public override int GetHashCode() => HashCode.Combine(weights[0], value);

    public override string ToString() => Write("'");

    internal override IEnumerable<ConstraintRow> Resolve(ModelShape shape) =>
        Collect(
            weights.Select(part => (shape.IndexOf(part.Equation, part.Term), part.Value)), value, Write(Prime(shape)));

    private string Write(string prime)
    {
        var text = new StringBuilder();
        foreach ((string equation, string term, double weight) in weights)
        {
            text.Append(text.Length == 0 ? (weight < 0 ? "-" : "") : (weight < 0 ? " - " : " + "));
            text.Append(Math.Abs(weight) == 1 ? "" : Invariant($"{Math.Abs(weight)}*"));
            text.Append(equation).Append(prime).Append('[').Append(term).Append(']');
        }

        return Invariant($"{text} = {value}");
    }
}
