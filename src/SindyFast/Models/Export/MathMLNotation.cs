using System.Net;

namespace SindyFast;

/// <summary>MathML Core for an HTML page, which browsers typeset with no script and no download.</summary>
internal sealed class MathMLNotation(SindyModel model) : MathNotation(model)
{
    private const string PrimeStart = "<mo lspace=\"0\" rspace=\"0\">";

    /// <summary>One equation. Browsers break no lines inside a <c>math</c> element, so each term has its own.</summary>
    public string Equation(int equation, int mostTerms = int.MaxValue) => string.Join(
        "<wbr/>",
        RightSide(equation).Take(mostTerms)
            .Select((term, index) => index == 0 ? Equality(LeftSide(equation), term) : Formula(term)));

    public string Left(int equation) => Formula(LeftSide(equation));

    public string Variable(string name) => Formula(Name(name));

    public string Term(int term) => Formula(FormulaOf(term).Text);

    /// <summary>Each parameter with its value.</summary>
    public IEnumerable<string> Parameters() =>
        ParameterValues().Select(parameter => Equality(parameter.Left, parameter.Right));

    protected override string Sign(bool negative, bool leading) =>
        leading && !negative ? "" : $"<mo form=\"{(leading ? "prefix" : "infix")}\">{(negative ? '−' : '+')}</mo>";

    protected override string Digits(string digits) => $"<mn>{digits}</mn>";

    protected override string Letter(char letter) => $"<mi>{letter}</mi>";

    protected override string Words(string text) => $"<mtext>{WebUtility.HtmlEncode(text)}</mtext>";

    protected override string Mark(char mark) => mark == ' ' ? "<mspace width=\"0.17em\"></mspace>" : $"<mo>{mark}</mo>";

    protected override string Subscript(string stem, string index) => Pair("msub", stem, index);

    // A prime is raised already in the fonts that browsers use, and would float as a superscript.
    protected override string Superscript(string stem, string exponent) =>
        exponent.StartsWith(PrimeStart, StringComparison.Ordinal)
            ? $"<mrow>{stem}{exponent}</mrow>"
            : Pair("msup", stem, exponent);

    protected override string Dotted(string letter, int dots) =>
        $"<mover accent=\"true\">{letter}<mo>{(dots == 1 ? '˙' : '¨')}</mo></mover>";

    protected override string Primes(int count) => $"{PrimeStart}{new string('′', count)}</mo>";

    protected override string Index(string text) => Fenced('[', text, ']');

    protected override string Fraction(string above, string below) => Pair("mfrac", above, below);

    protected override string Root(string text) => $"<msqrt>{text}</msqrt>";

    protected override string Bars(string text) => Fenced('|', text, '|');

    protected override string Function(string name) => $"<mi>{name}</mi>";

    protected override string Bracket(string text) => Fenced('(', text, ')');

    private static string Formula(string text) => $"<math displaystyle=\"true\">{text}</math>";

    private static string Equality(string left, string right) => Formula($"{left}<mo>=</mo>{right}");

    private static string Pair(string element, string first, string second) =>
        $"<{element}><mrow>{first}</mrow><mrow>{second}</mrow></{element}>";

    // Browsers set a bracket that may stretch wider, so only one round a fraction may.
    private static string Fenced(char open, string text, char close)
    {
        string start = text.Contains("<mfrac>", StringComparison.Ordinal) ? "<mo>" : "<mo stretchy=\"false\">";
        return $"<mrow>{start}{open}</mo>{text}{start}{close}</mo></mrow>";
    }
}
