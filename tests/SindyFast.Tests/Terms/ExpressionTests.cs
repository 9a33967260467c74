using CsCheck;

namespace SindyFast.Tests;

public sealed class ExpressionTests
{
    [Theory]
    [InlineData("-a^2", -25)]
    [InlineData("(-a)^2", 25)]
    [InlineData("2^x^2", 512)]
    [InlineData("2**-y", 4)]
    [InlineData("-2^2", -4)]
    [InlineData("x - y - 1", 4)]
    [InlineData("12/x/y", -2)]
    [InlineData("12/x*y", -8)]
    [InlineData("1 + 2 x^2 y", -35)]
    [InlineData("2x - -y", 4)]
    [InlineData("2(x + 1) (y − 1)", -24)]
    [InlineData("x -y", 5)]
    [InlineData("1.5e1 + .5 + 2.E-1*a", 16.5)]
    [InlineData("y^7 + y^-2 + y^0 + y^17", -131198.75)]
    [InlineData("cos(pi) + sin (0)", -1)]
    [InlineData("a*t - b", 24)]
    [InlineData("min(x, y, a) + max(x, y)", 1)]
    [InlineData("sign(y) * abs(y) + sign(0) + sqrt(9) + log(exp(0))", 1)]
    public void An_expression_has_its_usual_value(string text, double expected)
    {
        TermSet terms = Formulas.Terms(text);
        Assert.Equal(expected, Formulas.Value(terms, terms.Nodes[0], x: 3, y: -2, t: 7, a: 5, b: 11), 1e-14);
    }

    [Theory]
    [InlineData("t", "t^2", 9)]
    [InlineData("pi", "2*pi", 6)]
    [InlineData("x'", "x' abs(x')", 9)]
    [InlineData("min", "min(min, 5) + min", 6)]
    [InlineData("flow rate", "2*flow rate^2", 18)]
    [InlineData("U.x", "U.x-1", 2)]
    [InlineData("2nd", "2*2nd", 6)]
    [InlineData("2", "2*2", 4)]
    [InlineData("θ", "θ/2", 1.5)]
    [InlineData("=cmd()", "abs(=cmd())", 3)]
    public void A_variable_may_have_any_name(string name, string text, double expected)
    {
        var terms = new TermSet(Library.Expression(text), new Variables([name], []), [0]);
        Assert.Equal(expected, Formulas.Value(terms, terms.Nodes[0], 3));
        Assert.False(terms.UsesTime);
    }

    [Theory]
    [InlineData("sin(x", 5, "closing bracket")]
    [InlineData("x + y)", 5, "closes nothing")]
    [InlineData("x + * y", 4, "Expected a number")]
    [InlineData("x 2", 2, "Expected an operator")]
    [InlineData("x $ y", 2, "Expected an operator")]
    [InlineData("2*tnah(x)", 2, "Did you mean 'tanh'?")]
    [InlineData("ln(x)", 0, "Did you mean 'log'?")]
    [InlineData("sin(X)", 4, "Did you mean 'x'?")]
    [InlineData("x*omega", 2, "a parameter with no start")]
    [InlineData("sin x", 4, "brackets")]
    [InlineData("x(y + 1)", 0, "'x' is not a function")]
    [InlineData("exp(0,5)", 5, "one argument")]
    [InlineData("max(x)", 5, "two or more")]
    [InlineData("1/2 x", 4, "above or below")]
    [InlineData("1e999", 0, "too large")]
    public void A_mistake_is_shown_at_its_position(string text, int position, string cause)
    {
        string[] lines = Assert.Throws<InvalidInputException>(() => Formulas.Terms(text)).Message.Split('\n');
        Assert.Contains(cause, lines[0]);
        Assert.Equal(["  " + text, new string(' ', position + 2) + "^"], lines[1..]);
    }

    [Fact]
    public void The_caret_stays_under_a_mistake_in_a_long_text()
    {
        string[] lines = Assert.Throws<InvalidInputException>(
            () => Formulas.Terms(Repeat("x +\n", 200) + "?" + Repeat("+x", 200))).Message.Split('\n');
        Assert.Equal('?', lines[1][lines[2].IndexOf('^')]);
        Assert.InRange(lines[1].Length, 0, 80);
    }

    [Theory]
    [InlineData("(", ")")]
    [InlineData("abs(", ")")]
    [InlineData("1^", "")]
    public void Nesting_is_limited_to_64_levels(string open, string close)
    {
        TermSet deepest = Formulas.Terms(Repeat(open, 64) + "x" + Repeat(close, 64));
        Assert.Equal(1, Formulas.Value(deepest, deepest.Nodes[0], 1));
        Assert.Contains("limit of 64 levels",
            Assert.Throws<LimitExceededException>(() => Formulas.Terms(Repeat(open, 65) + "x" + Repeat(close, 65))).Message);
    }

    [Fact]
    public void Length_is_limited_to_4096_characters() =>
        Assert.Contains(
            "limit of 4,096", Assert.Throws<LimitExceededException>(() => Library.Expression(new string('(', 4097))).Message);

    [Theory]
    [InlineData("a+", 2049, 2047)]
    [InlineData("a*", 2, 4094)]
    [InlineData("--", 2, null)]
    public void The_longest_flat_chain_needs_little_stack(string link, double value, int? slope)
    {
        TermSet terms = null;
        var thread = new Thread(() => terms = Formulas.Terms(Repeat(link, 2047) + "+x"), maxStackSize: 128 * 1024);
        thread.Start();
        thread.Join();
        Assert.Equal(value, Formulas.Value(terms, terms.Nodes[0], 2, a: 1));
        Assert.Equal(slope, terms.Derivatives[0] is (0, 0, int node) ? (int)Formulas.Value(terms, node, 2, a: 1) : null);
    }

    [Fact]
    public void Any_text_gives_a_term_or_a_typed_error()
    {
        Gen<string> token = Gen.OneOf(
            Gen.OneOf("x", "y", "a", "t", "1", "0", ".", "e", "1e9", "+", "-", "*", "/", "^", "(", ")", ",", " ", "'", "sin(",
                "min(", "sqrt("),
            Gen.OneOf("x", "+a", "*b", "^2", " y"),
            Formulas.Expression(1),
            Gen.Char.Select(letter => letter.ToString()));
        bool[] outcomes =
            [.. Formulas.Seeded(token.Array[0, 8], 5000).Select(tokens => Reads(string.Concat(tokens))).Distinct()];
        Assert.Equal(2, outcomes.Length);

        static bool Reads(string text)
        {
            try
            {
                return Formulas.Terms(text).Count > 0;
            }
            catch (SindyException)
            {
                return false;
            }
        }
    }

    private static string Repeat(string text, int times) => string.Concat(Enumerable.Repeat(text, times));
}
