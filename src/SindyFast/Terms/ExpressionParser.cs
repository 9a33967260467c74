using System.Globalization;
using static System.FormattableString;

namespace SindyFast;

/// <summary>
/// Reads one expression into a graph. Only nesting recurses, so the limit on depth also bounds the stack.
/// <code>
/// sum     = product { (+ | -) product }
/// product = signed { (* | /) signed | power }      neighbours multiply, as in `2 x y`
/// signed  = { + | - } power
/// power   = value [ (^ | **) signed ]
/// value   = number | name | function ( sum { , sum } ) | ( sum )
/// </code>
/// </summary>
internal sealed class ExpressionParser
{
    public const int LongestText = 4096;
    public const int DeepestNesting = 64;

    private readonly string text;
    private readonly Symbols symbols;
    private readonly ExpressionGraph graph;
    private int position;
    private int depth;

    private ExpressionParser(string text, Symbols symbols, ExpressionGraph graph) =>
        (this.text, this.symbols, this.graph) = (text, symbols, graph);

    private char Next => position == text.Length ? '\0' : text[position] == '−' ? '-' : text[position];

    // A variable may be named `2nd`, but one named `2` does not hide the number.
    private int NameLength =>
        symbols.NameLength(text.AsSpan(position)) is int length && length > NumberLength() ? length : 0;

    /// <summary>The node of the whole expression.</summary>
    public static int Parse(string text, Symbols symbols, ExpressionGraph graph)
    {
        RequireLengthWithinLimit(text);
        var parser = new ExpressionParser(text, symbols, graph);
        parser.Advance(0);
        int node = parser.Sum();
        return parser.position == text.Length ? node
            : throw parser.Mistake(
                parser.Next == ')' ? "This bracket closes nothing." : "Expected an operator: +, -, *, / or ^.");
    }

    public static void RequireLengthWithinLimit(string text)
    {
        if (text.Length > LongestText)
        {
            throw new LimitExceededException(Invariant(
                $"A term has {text.Length:N0} characters, past the limit of {LongestText:N0} characters in an expression. Shorten it."));
        }
    }

    private int Sum()
    {
        int node = Product();
        while (Next is '+' or '-')
        {
            Operation operation = Next == '+' ? Operation.Add : Operation.Subtract;
            Advance(1);
            node = graph.Apply(operation, node, Product());
        }

        return node;
    }

    private int Product()
    {
        int node = Signed();
        for (bool divided = false; ;)
        {
            if (Next is '*' or '/')
            {
                divided = Next == '/';
                Advance(1);
            }
            else if (Next is '+' or '-' || (Next != '(' && NameLength == 0))
            {
                return node;
            }
            else if (divided)
            {
                throw Mistake(
                    "This factor could be above or below the division. Write * before it, or bracket the divisor.");
            }

            node = graph.Apply(divided ? Operation.Divide : Operation.Multiply, node, Signed());
        }
    }

    private int Signed()
    {
        bool negative = false;
        for (; Next is '+' or '-' && NameLength == 0; Advance(1))
            negative ^= Next == '-';
        int node = Power();
        return negative ? graph.Apply(Operation.Negate, node) : node;
    }

    private int Power()
    {
        int node = Value();
        int length = Next == '^' ? 1 : text.AsSpan(position).StartsWith("**") ? 2 : 0;
        if (length == 0)
            return node;

        Descend(length);
        node = graph.Apply(Operation.Power, node, Signed());
        depth--;
        return node;
    }

    private int Value()
    {
        if (NameLength is > 0 and int length)
            return Named(text.Substring(position, length));
        if (NumberLength() is > 0 and int digits)
        {
            double number = double.Parse(text.AsSpan(position, digits), NumberStyles.Float, CultureInfo.InvariantCulture);
            if (!double.IsFinite(number))
                throw Mistake("This number is too large.");
            Advance(digits);
            return graph.Constant(number);
        }

        if (Next != '(')
            throw Mistake("Expected a number, a name or an opening bracket.");
        Descend(1);
        int node = Sum();
        Close("Expected an operator or a closing bracket.");
        return node;
    }

    private int Named(string name)
    {
        int start = position;
        bool known = symbols.TryFind(name, out Node meaning);
        bool touchesBracket = text.AsSpan(start + name.Length).StartsWith('(');
        Advance(name.Length);
        if (Operations.FunctionNamed(name) is { } function && (!known || touchesBracket))
        {
            return Next == '('
                ? Call(function)
                : throw Mistake($"'{name}' is a function, so its argument goes in brackets.");
        }

        if (known && !touchesBracket)
            return graph.Intern(meaning);

        position = start;
        if (known)
            throw Mistake($"'{name}' is not a function. To multiply, write * before the bracket.");
        if (touchesBracket)
        {
            string meant = (name == "ln" ? "log" : Names.Nearest(name, Operations.Functions)) is { } close
                ? $" Did you mean '{close}'?"
                : "";
            throw Mistake(
                $"There is no function named '{name}'.{meant} The functions are {string.Join(", ", Operations.Functions)}.");
        }

        string suggestion = Names.Nearest(name, symbols.Names) is { } nearest ? $" Did you mean '{nearest}'?" : "";
        throw Mistake(
            $"'{name}' is an unknown name, or a parameter with no start.{suggestion} The known names are {Names.List(symbols.Names)}. If it is a parameter, give it a start.");
    }

    private int Call(Operation function)
    {
        string name = Operations.NameOf(function);
        Descend(1);
        int node = Sum();
        if (function is not (Operation.Min or Operation.Max))
        {
            Close(
                Next == ','
                    ? $"'{name}' takes one argument. Decimals are written with a point."
                    : "Expected an operator or a closing bracket.");
            return graph.Apply(function, node);
        }

        if (Next != ',')
            throw Mistake($"Expected a comma: '{name}' takes two or more arguments.");
        while (Next == ',')
        {
            Advance(1);
            node = graph.Apply(function, node, Sum());
        }

        Close("Expected an operator, a comma or a closing bracket.");
        return node;
    }

    private void Descend(int length)
    {
        if (++depth > DeepestNesting)
        {
            throw new LimitExceededException(Point(Invariant(
                $"It nests past the limit of {DeepestNesting} levels in an expression. Simplify it.")));
        }

        Advance(length);
    }

    private void Close(string otherwise)
    {
        if (Next != ')')
            throw Mistake(otherwise);
        depth--;
        Advance(1);
    }

    private void Advance(int length)
    {
        position += length;
        while (char.IsWhiteSpace(Next))
            position++;
    }

    private int NumberLength()
    {
        int whole = DigitsEnd(position), end = At(whole) == '.' ? DigitsEnd(whole + 1) : whole;
        if (whole == position && end <= position + 1)
            return 0;
        int exponent = At(end + 1) is '+' or '-' ? end + 2 : end + 1;
        return (At(end) is 'e' or 'E' && char.IsAsciiDigit(At(exponent)) ? DigitsEnd(exponent) : end) - position;

        char At(int index) => index < text.Length ? text[index] : '\0';

        int DigitsEnd(int index)
        {
            while (char.IsAsciiDigit(At(index)))
                index++;
            return index;
        }
    }

    private InvalidInputException Mistake(string cause) => new(Point(cause));

    private string Point(string cause) =>
        Invariant($"A term cannot be read at position {position + 1}. {cause}\n{Excerpt.Around(text, position)}");
}
