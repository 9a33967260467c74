namespace SindyFast.Tests;

public sealed class LibraryTests
{
    private static readonly Parameter A = new("a", 1);

    [Fact]
    public void Terms_are_polynomial_then_Fourier_then_as_typed_and_appear_once() => Assert.Equal(
        [
            "1", "x", "y", "x^2", "x y", "y^2", "sin(x)", "cos(x)", "sin(y)", "cos(y)",
            "sin(2 x)", "cos(2 x)", "sin(2 y)", "cos(2 y)", "x / y", "abs(x)"
        ],
        Of(Library.Expressions(["x / y", "sin(x)"]) + Library.Fourier(2) + Library.Polynomial(2)
            + Library.Expressions([" abs(x)", "x / y"])).Names);

    [Theory]
    [InlineData("y x", "x y")]
    [InlineData(" x*y ", "x y")]
    [InlineData("x y x", "x^2 y")]
    [InlineData("y * x**2", "x^2 y")]
    [InlineData("x^1", "x")]
    [InlineData("x^10 x^10", "x^20")]
    [InlineData("sin(y*2)", "sin(2 y)")]
    [InlineData("tanh(t a-x)", "tanh(a*t - x)")]
    [InlineData("tanh(x - a*t)", null)]
    [InlineData("2 x", null)]
    [InlineData("x + y", null)]
    [InlineData("x z", null)]
    [InlineData("", null)]
    public void A_term_is_found_whatever_its_spacing_and_order(string typed, string expected)
    {
        TermSet terms = Of(Library.Polynomial(20) + Library.Fourier(2) + Library.Expression("tanh(a*t - x)", A));
        Assert.Equal(expected, terms.Names.ElementAtOrDefault(terms.Find(typed)));
    }

    [Fact]
    public void An_unknown_term_is_refused_with_the_nearest() =>
        Assert.Contains("Did you mean 'sin(x)'?",
            Assert.Throws<InvalidInputException>(() => Of(Library.Fourier(1)).IndexOf("sni(x)")).Message);

    [Fact]
    public void Terms_share_a_parameter_by_name()
    {
        TermSet terms =
            Of(Library.Expression("sin(a*t)", A) + Library.Expressions(["abs(y)", "b + a"], new Parameter("b", 2), A));
        Assert.Equal(["a", "b"], terms.Parameters.Select(parameter => parameter.Name));
        Assert.Equal(
            [(0, 0), (2, 0), (2, 1)], terms.Derivatives.Select(derivative => (derivative.Term, derivative.Parameter)));
        Assert.Equal((true, false, true), (terms.UsesTime, terms.Reads(0), terms.Reads(1)));
    }

    [Fact]
    public void Libraries_are_equal_by_value()
    {
        Library library = Library.Polynomial(2) + Library.Expression("a*x", A);
        Assert.Single(
            new HashSet<Library> { library, Library.Expression("a*x", new Parameter("a", 1)) + Library.Polynomial(2) });
        Assert.NotEqual(library, Library.Polynomial(2) + Library.Expression("a*y", A));
        Assert.NotEqual(library, Library.Polynomial(2) + Library.Expression("a*x", A with { Lower = 0 }));
    }

    [Fact]
    public void A_library_that_makes_no_sense_is_refused()
    {
        Refused("'a' is given twice", () => Library.Expression("a*x", A) + Library.Expression("a*y", A with { Start = 2 }));
        Refused("'a' is in no term", () => Of(Library.Expression("x", A)));
        Refused("'a' is in no term", () => Of(Library.Polynomial(1) + Library.Expressions([], A)));
        Refused("both a variable and a parameter", () => Of(Library.Expression("x", new Parameter("x", 1))));
        Refused("within its bounds, 2 to", () => Library.Expression("a", A with { Lower = 2 }));
        Refused("start of 'a' must be a finite", () => A with { Start = double.NaN });
        Refused("upper bound of 'a'", () => A with { Upper = double.NaN });
        Refused("cannot name a parameter", () => new Parameter("2a", 1));
        Refused("already has a meaning", () => new Parameter("t", 1));
        Refused("empty", () => Library.Expression(" "));
        Refused("already has a term named 'x'", () => Of(Library.Polynomial(1) + Library.Custom("x", [], (_, _) => { })));
        Refused("no terms", () => Of(Library.Polynomial(0, constant: false)));

        static void Refused(string cause, Func<object> make) => Assert.Contains(
            cause, Assert.Throws<InvalidOptionException>(make).Message);
    }

    [Theory]
    [InlineData(500)]
    [InlineData(int.MaxValue)]
    public void Too_many_terms_are_refused(int degree) =>
        Assert.Contains(
            "limit of 20,000 terms", Assert.Throws<LimitExceededException>(() => Of(Library.Polynomial(degree))).Message);

    private static TermSet Of(Library library) => new(library, Formulas.Plane, [0, 1]);
}
