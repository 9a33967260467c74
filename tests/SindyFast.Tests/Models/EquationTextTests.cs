namespace SindyFast.Tests;

public sealed class EquationTextTests
{
    [Theory]
    [InlineData(""" "x": 1.00004 """, "x")]
    [InlineData(""" "x": -0.99996 """, "-x")]
    [InlineData(""" "sin(x)": 64.0512 """, "64.05 sin(x)")]
    [InlineData(""" "1": 1, "x": -2.5, "x^2": 1 """, "1 - 2.5 x + x^2")]
    [InlineData(""" "1": -1 """, "-1")]
    [InlineData(""" "x": 0.0000123449, "x^2": 9999.7, "x^3": 0.00025 """, "1.234e-5 x + 1e4 x^2 + 0.00025 x^3")]
    [InlineData("", "0")]
    [InlineData(""" "pi + x": 2 """, "2 (pi + x)")]
    [InlineData(""" "pi + x": -1 """, "-(pi + x)")]
    [InlineData(""" "pi + x": 1, "-x": 1 """, "pi + x + (-x)")]
    [InlineData(""" "(pi + x)": 2, "exp(-x)": 3, "x^-2": 4 """, "2 (pi + x) + 3 exp(-x) + 4 x^-2")]
    [InlineData(""" "1/x": 2, "2/x": -1 """, "2 (1/x) - 2/x")]
    public void An_equation_reads_as_a_person_would_write_it(string terms, string expected) =>
        Assert.Equal("x' = " + expected, Written.Model($$""" "x": { {{terms}} } """).ToString());

    [Theory]
    [InlineData("continuous", "y' = 2 x")]
    [InlineData("discrete", "y[k+1] = 2 x")]
    [InlineData("regression", "y = 2 x")]
    public void The_left_side_shows_the_kind(string kind, string expected) =>
        Assert.Equal(expected, Written.Model(""" "y": {"x": 2} """, $""" "kind": "{kind}", "states": ["x", "y"] """).ToString());

    [Fact]
    public void Parameters_follow_the_equations() => Assert.Equal(
        ["x' = 3 tanh(a*t - b)", "where a = 0.8", "      b = 3.142"],
        Written.Model(""" "x": {"tanh(a*t - b)": 3} """, """ "parameters": {"a": 0.8, "b": 3.14159} """)
            .ToString().Split(Environment.NewLine));

    [Fact]
    public void A_second_order_model_is_one_equation() =>
        Assert.Equal("x'' = -4 x - 0.1 x'",
            Written.Model(""" "x": {"x'": 1}, "x'": {"x": -4, "x'": -0.1} """, """ "library": {"degree": 1} """).ToString());

    [Fact]
    public void A_name_cannot_break_the_line_or_command_the_terminal() =>
        Assert.Equal(@"a\u000a\u001b[2Jb' = 0", Written.Model(""" "a\n\u001b[2Jb": {} """).ToString());
}
