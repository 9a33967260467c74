using static System.FormattableString;

namespace SindyFast;

/// <summary>
/// The candidate terms of the equations. Whatever the order of concatenation, terms are named and ordered as in
/// PySINDy: <c>1</c>, <c>x</c>, <c>y</c>, <c>x^2</c>, <c>x y</c>, …, then <c>sin(x)</c>, <c>cos(x)</c>, <c>sin(y)</c>, …
/// </summary>
public sealed record Library
{
    private Library()
    {
    }

    internal int Degree { get; private init; }

    internal bool HasConstant { get; private init; }

    internal int Frequencies { get; private init; }

    /// <summary>The terms of both libraries. A term that is in both appears once.</summary>
    /// <param name="left">One library.</param>
    /// <param name="right">The other.</param>
    public static Library operator +(Library left, Library right)
    {
        ArgumentNullException.ThrowIfNull(left);
        ArgumentNullException.ThrowIfNull(right);
        return new Library
        {
            Degree = Math.Max(left.Degree, right.Degree),
            HasConstant = left.HasConstant || right.HasConstant,
            Frequencies = Math.Max(left.Frequencies, right.Frequencies),
        };
    }

    /// <summary>Every product of the variables up to a total degree.</summary>
    /// <param name="degree">The highest total degree, 0 or more.</param>
    /// <param name="constant">Whether to include the term <c>1</c>.</param>
    public static Library Polynomial(int degree, bool constant = true) =>
        new() { Degree = OptionRange.AtLeast(degree, 0, "The degree"), HasConstant = constant };

    /// <summary>The sine and cosine of 1 to <paramref name="frequencies"/> times each variable.</summary>
    /// <param name="frequencies">The highest multiple, 0 or more.</param>
    public static Library Fourier(int frequencies) =>
        new() { Frequencies = OptionRange.AtLeast(frequencies, 0, "The number of Fourier frequencies") };

    /// <summary>Describes the library in words.</summary>
    public override string ToString() =>
        Invariant($"degree {Degree}{(HasConstant ? "" : " with no constant")}")
        + (Frequencies > 0 ? Invariant($", Fourier terms up to {Frequencies}") : "");

    /// <summary>The number of terms in so many variables, as a double so that it cannot overflow.</summary>
    internal double CountTerms(int features) =>
        Monomial.Count(features, Degree) - (HasConstant ? 0 : 1) + (2.0 * Frequencies * features);
}
