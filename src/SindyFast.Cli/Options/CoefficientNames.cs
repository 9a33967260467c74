namespace SindyFast.Cli;

/// <summary>Reads the coefficients that options name, written as in a constraint: <c>equation'[term]</c>.</summary>
/// <param name="options">Say what the equations are.</param>
/// <param name="variableName">Gives the variable's name for a column as the user spelled it.</param>
internal sealed class CoefficientNames(ProblemOptions options, Func<string, string> variableName)
{
    private string Example => options.Response is null ? "x'[x y]" : "y[x^2]";

    /// <summary>The coefficients of a saved model that were fitted.</summary>
    public IEnumerable<Coefficient> Of(SindyModel model) =>
        model.Coefficients.Where(coefficient => options.Order == 2
            ? coefficient.Equation is [.. string position, '\''] && IsTarget(position)
            : IsTarget(coefficient.Equation));

    /// <summary>Reads <c>x'[x y]</c>.</summary>
    public (string Equation, string Term) ParseCoefficient(Flag flag, string text) =>
        Split(text) is ({ } equation, { } term) ? (equation, term) : throw Malformed(flag, text, Example);

    /// <summary>Reads <c>x'[x y]=2</c>.</summary>
    public Coefficient ParseValued(Flag flag, string text) =>
        text.LastIndexOf('=') is > 0 and int sign && Split(text[..sign]) is ({ } equation, { } term)
            ? new Coefficient(equation, term, Invocation.ParseNumber(flag, text[(sign + 1)..]))
            : throw Malformed(flag, text, $"{Example}=2");

    /// <summary>Reads <c>x'=2</c>, <c>[x y]=2</c> or <c>x'[x y]=2</c>.</summary>
    public ThresholdRule ParseRule(Flag flag, string text)
    {
        int sign = text.LastIndexOf('=');
        if (sign <= 0)
            throw Malformed(flag, text, "x'=0.5 for an equation, [x y]=0.5 for a term, or x'[x y]=0.5");
        (string? equation, string? term) = Split(text[..sign]);
        return new ThresholdRule(Invocation.ParseNumber(flag, text[(sign + 1)..])) { Equation = equation, Term = term };
    }

    private static InvalidOptionException Malformed(Flag flag, string text, string form) =>
        new($"{flag} is written as {form}, but has {Printable.Quote(text)}. "
            + "Put it in double quotes, so that the shell keeps it whole.");

    // A name may hold brackets of its own, as x[0] does, so the term is in the pair that closes last.
    private (string? Equation, string? Term) Split(string text)
    {
        text = text.Trim();
        for (int at = text.Length - 1, depth = 0; text.EndsWith(']') && at >= 0; at--)
        {
            depth += text[at] == ']' ? 1 : text[at] == '[' ? -1 : 0;
            if (depth == 0)
                return (at == 0 ? null : Equation(text[..at].TrimEnd()), Term(text[(at + 1)..^1]));
        }

        return (Equation(text), null);
    }

    private string Equation(string written) =>
        (written.EndsWith('\'') ? Variable(written[..^1]) : null) ?? Variable(written) ?? variableName(written.TrimEnd('\''));

    private bool IsTarget(string state) => options.Targets?.Contains(state) ?? true;

    private string Term(string written) => Variable(written) ?? written;

    private string? Variable(string written)
    {
        try
        {
            return RowOptions.WithVelocities(options, variableName)(written);
        }
        catch (InvalidInputException)
        {
            return null;
        }
    }
}
