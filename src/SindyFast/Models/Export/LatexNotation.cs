namespace SindyFast;

/// <summary>LaTeX that needs only amsmath.</summary>
internal sealed class LatexNotation(SindyModel model) : MathNotation(model)
{
    private const int TermsInLine = 5;

    public string Write()
    {
        IEnumerable<string> rows = EquationText.Shown(Model)
            .Select(equation => $"  {LeftSide(equation)} &= " + string.Join(" \\\\\n    &\\quad", Lines(equation)))
            .Concat(ParameterValues().Select(parameter => $"  {parameter.Left} &= {parameter.Right}"));
        return $"\\begin{{align*}}\n{string.Join(" \\\\\n", rows)}\n\\end{{align*}}\n";
    }

    protected override string Digits(string digits) => digits;

    protected override string Letter(char letter) => GreekName(letter) is { } name ? $@"\{name}" : letter.ToString();

    protected override string Words(string text) => $@"\text{{{string.Concat(text.Select(Escape))}}}";

    protected override string Mark(char mark) =>
        mark switch { '·' => @" \cdot ", '×' => @" \times ", ',' => ", ", _ => @" \, " };

    protected override string Subscript(string stem, string index) => $"{stem}_{{{index}}}";

    // A stem that may already have a superscript is grouped, since TeX refuses a second.
    protected override string Superscript(string stem, string exponent) =>
        (stem.EndsWith(@"\prime}", StringComparison.Ordinal) ? $"{{{stem}}}" : stem) + $"^{{{exponent}}}";

    protected override string Dotted(string letter, int dots) => $@"\{(dots == 1 ? "dot" : "ddot")}{{{letter}}}";

    protected override string Primes(int count) => string.Concat(Enumerable.Repeat(@"\prime", count));

    protected override string Index(string text) => $"[{text}]";

    protected override string Fraction(string above, string below) => $@"\frac{{{above}}}{{{below}}}";

    protected override string Root(string text) => $@"\sqrt{{{text}}}";

    protected override string Bars(string text) => $@"\left|{text}\right|";

    protected override string Function(string name) => name == "sign" ? @"\operatorname{sign}" : $@"\{name}";

    protected override string Bracket(string text) => $@"\left({text}\right)";

    private IEnumerable<string> Lines(int equation) =>
        RightSide(equation).Chunk(TermsInLine).Select(line => string.Concat(line));

    private static string Escape(char letter) => letter switch
    {
        '#' or '$' or '%' or '&' or '_' or '{' or '}' => $@"\{letter}",
        '\\' => @"\textbackslash{}",
        '^' => @"\textasciicircum{}",
        '~' => @"\textasciitilde{}",
        '<' => @"\textless{}",
        '>' => @"\textgreater{}",
        '|' => @"\textbar{}",
        _ => GreekName(letter) is { } name ? $@"$\{name}$" : letter.ToString(),
    };
}
