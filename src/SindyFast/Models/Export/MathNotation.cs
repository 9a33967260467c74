using System.Globalization;

namespace SindyFast;

/// <summary>A model as typeset mathematics. This decides the layout, and a markup language supplies the elements.</summary>
internal abstract class MathNotation(SindyModel model) : Notation(model)
{
    private const string GreekLetters = "αβγδεζηθικλμνξπρστυφχψωΓΔΘΛΞΠΣΦΨΩ";

    private static readonly string[] GreekNames =
    [
        "alpha", "beta", "gamma", "delta", "epsilon", "zeta", "eta", "theta", "iota", "kappa", "lambda", "mu", "nu",
        "xi", "pi", "rho", "sigma", "tau", "upsilon", "phi", "chi", "psi", "omega",
        "Gamma", "Delta", "Theta", "Lambda", "Xi", "Pi", "Sigma", "Phi", "Psi", "Omega",
    ];

    /// <summary>The name of a Greek letter, or null for another character.</summary>
    protected static string? GreekName(char letter) =>
        GreekLetters.IndexOf(letter, StringComparison.Ordinal) is >= 0 and int index ? GreekNames[index] : null;

    protected string LeftSide(int equation) =>
        Name(Model.Equations[equation], Model.Kind == ModelKind.Continuous ? 1 : 0)
        + (Model.Kind == ModelKind.Discrete ? Index(Letter('k') + Sign(negative: false, leading: false) + Digits("1")) : "");

    /// <summary>The terms of a right side, each with its sign.</summary>
    protected IEnumerable<string> RightSide(int equation) =>
        Summands(equation).Select((summand, index) => Sign(summand.Negative, leading: index == 0) + summand.Text);

    /// <summary>Each parameter's name and value.</summary>
    protected IEnumerable<(string Left, string Right)> ParameterValues() => Model.Parameters.Select(parameter =>
        (Name(parameter.Key), Sign(parameter.Value < 0, leading: true) + Coefficient(Math.Abs(parameter.Value)).Text));

    protected abstract string Digits(string digits);

    /// <summary>A Latin or Greek letter.</summary>
    protected abstract string Letter(char letter);

    /// <summary>Any text, upright and escaped.</summary>
    protected abstract string Words(string text);

    /// <summary>One of <c>· × ,</c>, or a space between factors.</summary>
    protected abstract string Mark(char mark);

    protected abstract string Subscript(string stem, string index);

    protected abstract string Superscript(string stem, string exponent);

    /// <summary>One or two dots over a letter.</summary>
    protected abstract string Dotted(string letter, int dots);

    protected abstract string Primes(int count);

    protected abstract string Index(string text);

    protected abstract string Fraction(string above, string below);

    protected abstract string Root(string text);

    protected abstract string Bars(string text);

    protected abstract string Function(string name);

    protected override Formula Number(double value) => Scientific(value.ToString("R", CultureInfo.InvariantCulture));

    protected override Formula Coefficient(double size) => Scientific(EquationText.Rounded(size));

    protected override Formula Symbol(Node node) => node.Operation switch
    {
        Operation.Variable => Factor(Terms.Variables.All[(int)node.Value]),
        Operation.Parameter => new(Name(Terms.Parameters[(int)node.Value].Name)),
        Operation.Time => new(Letter('t')),
        _ => new(Letter('π')),
    };

    protected override Formula Custom(string name) =>
        new(Words(EquationText.Visible(name)), Symbols.IsIdentifier(name) ? Binding.Whole : Binding.Sum);

    protected override Formula Product(Formula left, Formula right) =>
        Join(left, Mark(right.Numeric ? '·' : ' '), right);

    protected override Formula Quotient(Formula left, Formula right) =>
        new(Fraction(left.Text, right.Text), Binding.Power, Numeric: true);

    protected override Formula Power(Formula left, Formula right)
    {
        Formula stem = Within(left, Binding.Whole);
        return new Formula(Superscript(stem.Text, right.Text), Binding.Power, stem.Numeric);
    }

    // A function binds less than a power, so that the square of sin(x) cannot be read as the sine of a square.
    protected override Formula Call(Operation function, params string[] arguments) => function switch
    {
        Operation.Abs => new Formula(Bars(arguments[0])),
        Operation.Sqrt => new Formula(Root(arguments[0]), Binding.Power),
        _ => new Formula(Function(Operations.NameOf(function)) + Bracket(string.Join(Mark(','), arguments)), Binding.Power),
    };

    // A column of the caller's Θ is a variable too, so a name may read as a sum or as a number.
    private Formula Factor(string variable) => new(
        Name(variable) + (Model.Kind == ModelKind.Discrete ? Index(Letter('k')) : ""),
        EquationText.IsSum(variable) ? Binding.Sum : Binding.Whole,
        Numeric: char.IsAsciiDigit(variable[0]));

    private Formula Scientific(string number)
    {
        if (number.Split('e', 'E') is not [string digits, string power])
            return new Formula(Digits(number), Numeric: true);
        string tens =
            Superscript(Digits("10"), Sign(power[0] == '-', leading: true) + Digits(power.TrimStart('+', '-', '0')));
        return new Formula(Digits(digits) + Mark('×') + tens, Binding.Product, Numeric: true);
    }

    // x, theta and x_1 become letters, with dots for their derivatives. Any other name stays text, with primes.
    protected string Name(string name, int derivatives = 0)
    {
        string bare = name.TrimEnd('\''), head = bare.TrimEnd([.. "0123456789"]), index = bare[head.Length..];
        derivatives += name.Length - bare.Length;
        head = index.Length > 0 && head.EndsWith('_') ? head[..^1] : head;
        char? letter = head is [char only] && (char.IsAsciiLetter(only) || GreekName(only) is not null) ? only
            : Array.IndexOf(GreekNames, head) is >= 0 and int greek ? GreekLetters[greek]
            : null;

        bool dotted = letter is not null && derivatives is 1 or 2;
        string text = letter is null ? Words(EquationText.Visible(bare))
            : dotted ? Dotted(Letter(letter.Value), derivatives)
            : Letter(letter.Value);
        text = letter is not null && index.Length > 0 ? Subscript(text, Digits(index)) : text;
        return dotted || derivatives == 0 ? text : Superscript(text, Primes(derivatives));
    }
}
