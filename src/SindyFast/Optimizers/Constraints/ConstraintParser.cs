using System.Globalization;
using System.Text.RegularExpressions;
using static System.FormattableString;

namespace SindyFast;

/// <summary>
/// Reads the text of a constraint. Only round brackets recurse, so the limit on depth also bounds the stack.
/// <code>
/// constraint  = sum = sum { = sum }
/// sum         = product { (+ | -) product }
/// product     = signed { (* | /) signed | value }      a number multiplies what follows it, as in `2 x'[y]`
/// signed      = { + | - } value
/// value       = number | equation [ term ] | ( sum )
/// </code>
/// </summary>
internal sealed partial class ConstraintParser
{
    private const char End = '\0';
    private const string Example = "Write a coefficient as equation'[term], such as x'[x y].";

    private readonly string text;
    private int position;

    private ConstraintParser(string text) => this.text = text;

    // Text copied from a typeset page has its own minus sign.
    private char Next => position < text.Length ? (text[position] == '−' ? '-' : text[position]) : End;

    private bool AtName => char.IsLetter(Next) || Next == '_';

    [GeneratedRegex(@"\G([0-9]+\.?[0-9]*|\.[0-9]+)([eE][+-]?[0-9]+)?")]
    private static partial Regex Number { get; }

    /// <summary>The two or more sides that are to be equal.</summary>
    public static IReadOnlyList<LinearForm> Parse(string text)
    {
        if (text.Length > ExpressionParser.LongestText)
        {
            throw new LimitExceededException(Invariant(
                $"A constraint has {text.Length:N0} characters, past the limit of {ExpressionParser.LongestText:N0}. Shorten it, or give it in code."));
        }

        return new ConstraintParser(text).Sides();
    }

    public static InvalidInputException Mistake(string text, int position, string cause) =>
        new(Point(text, position, cause));

    private static string Point(string text, int position, string cause) =>
        Invariant($"A constraint has a mistake at position {position + 1}. {cause}\n{Excerpt.Around(text, position)}");

    private List<LinearForm> Sides()
    {
        Take(0);
        List<LinearForm> sides = [Sum(depth: 0)];
        while (Next == '=')
        {
            Take(text.AsSpan(position).StartsWith("==") ? 2 : 1);
            sides.Add(Sum(depth: 0));
        }

        if (position < text.Length || sides.Count == 1)
        {
            throw Mistake(Next switch
            {
                '<' or '>' or '!' or '≤' or '≥' => "A constraint is an equation: inequalities are not supported.",
                ')' or ']' => "This bracket closes nothing.",
                ',' => "Expected an operator. Decimals are written with a point, and each constraint is given on its own.",
                _ => position == text.Length
                    ? "Expected = and a right side."
                    : "Expected an operator: +, -, *, / or =.",
            });
        }

        return sides.All(side => side.IsNumber) ? throw Mistake(text, 0, $"It names no coefficient. {Example}") : sides;
    }

    private LinearForm Sum(int depth)
    {
        // A sign between two products is read as the sign of the second.
        LinearForm sum = Product(depth);
        for (int at = position; Next is '+' or '-'; at = position)
            sum = Finite(sum.Plus(Product(depth)), at);
        return sum;
    }

    private LinearForm Product(int depth)
    {
        LinearForm product = Signed(depth);
        for (int at = position; Next is '*' or '/' || (product.IsNumber && (AtName || Next == '(')); at = position)
        {
            bool divide = Next == '/';
            Take(Next is '*' or '/' ? 1 : 0);
            LinearForm factor = Signed(depth);
            if (!factor.IsNumber && (divide || !product.IsNumber))
                throw Mistake(
                    text, at, "A constraint must be linear: it cannot multiply two coefficients, or divide by one.");
            if (divide && factor.Constant == 0)
                throw Mistake(text, at, "This divides by zero.");
            product = divide ? product.Over(factor.Constant)
                : factor.IsNumber ? product.Times(factor.Constant)
                : factor.Times(product.Constant);
            Finite(product, at);
        }

        return product;
    }

    private LinearForm Signed(int depth)
    {
        int sign = 1;
        for (; Next is '+' or '-'; Take(1))
            sign *= Next == '-' ? -1 : 1;
        return (AtName ? Coefficient() : Next == '(' ? Bracketed(depth + 1) : Constant()).Times(sign);
    }

    private LinearForm Bracketed(int depth)
    {
        if (depth > ExpressionParser.DeepestNesting)
        {
            throw new LimitExceededException(Point(text, position, Invariant(
                $"It nests past the limit of {ExpressionParser.DeepestNesting} levels. Multiply the brackets out.")));
        }

        Take(1);
        LinearForm inner = Sum(depth);
        if (Next != ')')
            throw Mistake("Expected an operator or a closing bracket.");
        Take(1);
        return inner;
    }

    private LinearForm Constant()
    {
        Match digits = Number.Match(text, position);
        if (!digits.Success)
            throw Mistake($"Expected a number or a coefficient. {Example}");
        Take(digits.Length);
        return Finite(new LinearForm(double.Parse(digits.ValueSpan, CultureInfo.InvariantCulture), []), digits.Index);
    }

    // An equation's name runs up to its bracket, so it may hold spaces and points. A term's name runs up to the
    // matching bracket, so it may hold anything.
    private LinearForm Coefficient()
    {
        int equationAt = position;
        while (Next != End && !"[]()+-*/=<>".Contains(Next, StringComparison.Ordinal))
            position++;
        if (Next != '[')
            throw Mistake($"Expected [ and a term. {Example}");

        int opening = position, open = 0;
        do
        {
            if (position == text.Length)
                throw Mistake(text, opening, "This bracket is never closed.");
            open += Next == '[' ? 1 : Next == ']' ? -1 : 0;
            position++;
        }
        while (open > 0);

        string term = text[(opening + 1)..(position - 1)].TrimStart();
        if (term.Length == 0)
            throw Mistake(text, opening + 1, "Expected a term. The constant term is written 1.");
        string equation = text[equationAt..opening].TrimEnd().Replace('′', '\'').Replace('’', '\'');
        var mention = new Mention(equation, equationAt, term.TrimEnd(), position - 1 - term.Length, 1);
        Take(0);
        return new LinearForm(0, [mention]);
    }

    private LinearForm Finite(LinearForm form, int at) =>
        form.IsFinite ? form : throw Mistake(text, at, "This gives a number that is too large.");

    // Moves past some characters, and past the spaces after them.
    private void Take(int count) => position = text.Length - text.AsSpan(position + count).TrimStart().Length;

    private InvalidInputException Mistake(string cause) => Mistake(text, position, cause);
}
