using static System.FormattableString;

namespace SindyFast;

/// <summary>
/// The candidate terms of the equations. Whatever the order of concatenation, terms are named and ordered as in
/// PySINDy: <c>1</c>, <c>x</c>, <c>y</c>, <c>x^2</c>, <c>x y</c>, …, then <c>sin(x)</c>, <c>cos(x)</c>, <c>sin(y)</c>, …
/// Expressions and terms given as code come last, in the order given.
/// </summary>
public sealed record Library
{
    private Library()
    {
    }

    internal int Degree { get; private init; }

    internal bool HasConstant { get; private init; }

    internal int Frequencies { get; private init; }

    internal IReadOnlyList<WrittenTerm> Written { get; private init; } = [];

    internal IReadOnlyList<Parameter> Parameters { get; private init; } = [];

    /// <summary>The terms of both libraries. A term that is in both appears once, and parameters are shared by name.</summary>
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
            Written = Join(left.Written.Concat(right.Written), term => term.Name, "term"),
            Parameters = Join(left.Parameters.Concat(right.Parameters), parameter => parameter.Name, "parameter"),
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

    /// <summary>One term written as a formula, such as <c>tanh(a*t - b)</c>. The text is also its name.</summary>
    /// <param name="term">The formula. It is read when a fit gives it the variables' names.</param>
    /// <param name="parameters">The unknown numbers in it.</param>
    public static Library Expression(string term, params IEnumerable<Parameter> parameters) =>
        Expressions([term], parameters);

    /// <summary>
    /// Terms written as formulas of variables, parameters, time <c>t</c> and <c>pi</c>, with <c>+ - * / ^</c> and
    /// sin, cos, tan, sinh, cosh, tanh, exp, log, sqrt, abs, sign, min and max. Each text is also its term's name.
    /// </summary>
    /// <param name="terms">The formulas. They are read when a fit gives them the variables' names.</param>
    /// <param name="parameters">The unknown numbers in them. Terms that use one name share one value.</param>
    public static Library Expressions(IEnumerable<string> terms, params IEnumerable<Parameter> parameters)
    {
        ArgumentNullException.ThrowIfNull(terms);
        ArgumentNullException.ThrowIfNull(parameters);
        return Of(terms.Select(term => new WrittenTerm(term, [], null)), parameters);
    }

    /// <summary>
    /// A term given as code. To open a saved model that uses it, hand this library to <c>SindyModel.FromJson</c>.
    /// </summary>
    /// <param name="name">The term's name.</param>
    /// <param name="variables">The variables that it reads. <c>t</c> is time, unless a variable has that name.</param>
    /// <param name="function">The code.</param>
    public static Library Custom(string name, IEnumerable<string> variables, TermFunction function)
    {
        ArgumentNullException.ThrowIfNull(variables);
        ArgumentNullException.ThrowIfNull(function);
        return Of([new WrittenTerm(name, OptionRange.List([.. variables], "A term's variables"), function)], []);
    }

    /// <summary>Whether both libraries have the same terms and parameters, in the same order.</summary>
    /// <param name="other">The other library.</param>
    public bool Equals(Library? other) => ReferenceEquals(this, other) || (other is not null
        && (Degree, HasConstant, Frequencies) == (other.Degree, other.HasConstant, other.Frequencies)
        && Written.SequenceEqual(other.Written) && Parameters.SequenceEqual(other.Parameters));

    /// <inheritdoc/>
    public override int GetHashCode() =>
        HashCode.Combine(Degree, HasConstant, Frequencies, Written.Count, Parameters.Count);

    /// <summary>Describes the library in words.</summary>
    public override string ToString() =>
        Invariant($"degree {Degree}{(HasConstant ? "" : " with no constant")}")
        + (Frequencies > 0 ? Invariant($", Fourier terms up to {Frequencies}") : "")
        + (Written.Count > 0 ? $", plus {Names.List([.. Written.Select(term => term.Name)])}" : "");

    internal static Library Of(IEnumerable<WrittenTerm> terms, IEnumerable<Parameter> parameters) => new()
    {
        Written = Join(terms.Select(term => term with { Name = TermName(term.Name) }), term => term.Name, "term"),
        Parameters = Join(
            parameters.Select(parameter => OptionRange.Given(parameter, "A parameter").RequireStartWithinBounds()),
            parameter => parameter.Name,
            "parameter"),
    };

    internal Library WithDegree(int degree) => this with { Degree = degree };

    internal Library StartingFrom(IReadOnlyDictionary<string, double> values) =>
        this with { Parameters = [.. Parameters.Select(parameter => parameter with { Start = values[parameter.Name] })] };

    /// <summary>The number of terms in so many variables, as a double so that it cannot overflow.</summary>
    internal double CountTerms(int features) =>
        Monomial.Count(features, Degree) - (HasConstant ? 0 : 1) + (2.0 * Frequencies * features) + Written.Count;

    private static string TermName(string text)
    {
        ExpressionParser.RequireLengthWithinLimit(OptionRange.Given(text, "A term"));
        return string.IsNullOrWhiteSpace(text)
            ? throw new InvalidOptionException("A term is empty. Write one such as sin(a*x).")
            : text.Trim();
    }

    private static T[] Join<T>(IEnumerable<T> items, Func<T, string> nameOf, string kind)
    {
        T[] distinct = [.. items.Distinct()];
        return Names.FirstRepeated(distinct.Select(nameOf)) is { } repeated
            ? throw new InvalidOptionException(
                $"The {kind} '{repeated}' is given twice, in different ways. Give it once, or use two names.")
            : distinct;
    }
}
