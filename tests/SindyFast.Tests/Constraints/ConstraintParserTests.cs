using System.Globalization;
using static SindyFast.Tests.ConstraintRows;

namespace SindyFast.Tests;

public class ConstraintParserTests
{
    [Theory]
    [InlineData("2*px'[y^2] = py'[x y]", "2 px[y^2], -1 py[x y] = 0")]
    [InlineData("py'[x] + px'[y] = 0.05", "1 px[y], 1 py[x] = 0.05")]
    [InlineData(" 1.5e1 - px' [ x ] == -py'[1]/4 + .5 ", "-1 px[x], 0.25 py[1] = -14.5")]
    [InlineData("2(px'[x] - 3*(py'[y] + 1)) = --px'[x]*-1", "3 px[x], -6 py[y] = 6")]
    [InlineData("2 px'[x] = 1/4 py'[x] - 3px'[y]", "2 px[x], 3 px[y], -0.25 py[x] = 0")]
    [InlineData("px'[x] = py'[y] = 1", "1 px[x], -1 py[y] = 0; 1 py[y] = 1")]
    [InlineData("px′[y*x] = −2", "1 px[x y] = -2")]
    [InlineData("px[x] = 1", "1 px[x] = 1")]
    [InlineData("0.1*px'[x] + 0.2*px'[x] + px'[y] = 0.3*px'[x]", "1 px[y] = 0")]
    [InlineData("px'[x] + 0.1 + 0.2 = px'[x] + 0.3", "")]
    public void Text_becomes_rows(string text, string rows) =>
        Assert.Equal(rows, Describe(Constraint.Parse(text), Duffing));

    [Theory]
    [InlineData("x'[x'] = 1", "1 x[x'] = 1")]
    [InlineData("x''[x x'] = 1", "1 x'[x x'] = 1")]
    [InlineData("flow rate'[x a[0]] = x'[a[0]^2]", "-1 x[a[0]^2], 1 flow rate[x a[0]] = 0")]
    [InlineData("2e'[e] = 2e1", "2 e[e] = 20")]
    public void Names_may_hold_primes_spaces_and_brackets(string text, string rows) =>
        Assert.Equal(
            rows, Describe(Constraint.Parse(text), Shape(new FitOptions(), "x", "x'", "a[0]", "flow rate", "e")));

    [Fact]
    public void A_states_own_prime_is_not_taken_for_the_derivative()
    {
        ModelShape shape = Shape(new FitOptions { Targets = ["x'"] }, "x", "x'");
        Assert.Contains("Did you mean 'x'''?", Assert.Throws<InvalidInputException>(() =>
            Describe(Constraint.Parse("x'[x] = 1"), shape)).Message);
    }

    [Theory]
    [InlineData("y[x] = 2")]
    [InlineData("y'[x] = 2")]
    public void A_regression_needs_no_prime(string text) =>
        Assert.Equal(
            "1 y[x] = 2", Describe(Constraint.Parse(text), Shape(new FitOptions { Response = "y" }, "x", "y")));

    [Theory]
    [InlineData("", 0, "Expected a number or a coefficient")]
    [InlineData("px'[x]", 6, "Expected = and a right side")]
    [InlineData("px'[x] = ", 9, "Expected a number or a coefficient")]
    [InlineData("px'[x] >= 0", 7, "inequalities")]
    [InlineData("px'[x] = 0,5", 10, "Decimals are written with a point")]
    [InlineData("px'[x] py'[x] = 0", 7, "Expected an operator")]
    [InlineData("px'[x] = 1 2", 11, "Expected an operator")]
    [InlineData("px'[x] = a", 10, "Expected [ and a term")]
    [InlineData("px'(x) = 1", 3, "Expected [ and a term")]
    [InlineData("px'[x = 1", 3, "never closed")]
    [InlineData("px'[ ] = 1", 4, "Expected a term")]
    [InlineData("(px'[x] = 1", 8, "closing bracket")]
    [InlineData("px'[x]) = 1", 6, "closes nothing")]
    [InlineData("px'[x] * py'[x] = 1", 7, "must be linear")]
    [InlineData("1/px'[x] = 1", 1, "must be linear")]
    [InlineData("px'[x]/(1 - 1) = 1", 6, "divides by zero")]
    [InlineData("px'[x] = 1e999", 9, "too large")]
    [InlineData("1e200*px'[x]*1e200 = 1", 12, "too large")]
    [InlineData("1 = 1", 0, "names no coefficient")]
    [InlineData("px'[x] = pyy'[x]", 9, "Did you mean 'py''?")]
    [InlineData("px'[x] = py'[ x^2 z]", 14, "Did you mean 'x^2 y'?")]
    public void A_mistake_is_shown_at_its_position(string text, int position, string cause)
    {
        string[] lines = Assert.Throws<InvalidInputException>(() =>
            Describe(Constraint.Parse(text), Duffing)).Message.Split('\n');
        Assert.Contains(cause, lines[0]);
        Assert.Contains($"position {position + 1}.", lines[0]);
        Assert.Equal(["  " + text, new string(' ', position + 2) + "^"], lines[1..]);
    }

    [Fact]
    public void A_long_text_is_shown_around_the_mistake_without_control_characters()
    {
        string padding = string.Concat(Enumerable.Repeat("px'[x]\t+\n", 50));
        string[] lines = Assert.Throws<InvalidInputException>(() =>
            Constraint.Parse($"{padding}?{padding}")).Message.Split('\n');
        Assert.Equal('?', lines[1][lines[2].Length - 1]);
        Assert.InRange(lines[1].Length, 1, 80);
        Assert.DoesNotContain('\t', lines[1]);
    }

    [Theory]
    [InlineData("px'[x] = px'[x] + 1", "contradicts itself")]
    [InlineData("1e308*px'[x] = -1e308*px'[x]", "too large")]
    [InlineData("px'[x] + 1e308 = -1e308", "too large")]
    public void A_constraint_that_no_model_can_meet_is_named(string text, string cause)
    {
        string message = Assert.Throws<InvalidInputException>(() => Describe(Constraint.Parse(text), Duffing)).Message;
        Assert.Contains(cause, message);
        Assert.Contains(text, message);
    }

    [Fact]
    public void Length_and_depth_are_refused_just_past_their_limits()
    {
        static string Nested(int depth) => $"{new string('(', depth)}px'[x]{new string(')', depth)} = 1";

        Assert.Equal("1 px[x] = 1", Describe(Constraint.Parse(Nested(64).PadLeft(4096, '+')), Duffing));
        Assert.Contains(
            "limit of 64", Assert.Throws<LimitExceededException>(() => Constraint.Parse(Nested(65))).Message);
        Assert.Contains("limit of 4,096", Assert.Throws<LimitExceededException>(() =>
            Constraint.Parse(Nested(1).PadLeft(4097))).Message);
    }

    [Fact]
    public void Numbers_are_read_and_written_alike_in_every_culture()
    {
        var commas = (CultureInfo)CultureInfo.InvariantCulture.Clone();
        (commas.NumberFormat.NumberDecimalSeparator, commas.NumberFormat.NumberGroupSeparator) = (",", ".");
        CultureInfo.CurrentCulture = commas;
        Assert.Equal("1.5 px[x] = 0.25", Describe(
            Constraint.Parse(Constraint.Linear([new("px", "x", 1.5)], 0.25).ToString()), Duffing));
    }
}
