namespace SindyFast.Tests;

public sealed class TermProgramTests
{
    private static readonly double[] Awkward =
    [
        0, 1, -1, 0.5, 0.4999, -3, 19.9, 710.4, -710.4, 709.7, -745, 1e308, 1e-310, Math.PI, Math.PI / 2,
        double.NaN, double.PositiveInfinity, double.NegativeInfinity,
        .. new[] { 1e-17, 1e-9, 1e-3, 1, 30, 750, 1e7, 1e15 }.SelectMany(size => Written.Numbers(500, -size, size)),
    ];

    public static TheoryData<string, Func<double, double>> Functions => new()
    {
        { "sin(x)", Math.Sin },
        { "cos(x)", Math.Cos },
        { "tan(x)", Math.Tan },
        { "sinh(x)", Math.Sinh },
        { "cosh(x)", Math.Cosh },
        { "tanh(x)", Math.Tanh },
        { "exp(x)", Math.Exp },
        { "log(x)", Math.Log },
        { "sqrt(x)", Math.Sqrt },
        { "abs(x)", Math.Abs },
        { "sign(x)", x => double.IsNaN(x) ? x : Math.Sign(x) },
        { "min(x, 1)", x => Math.Min(x, 1) },
        { "max(x, 1)", x => Math.Max(x, 1) },
        { "x^5", x => Math.Pow(x, 5) },
        { "x^-2", x => Math.Pow(x, -2) },
        { "x^17", x => Math.Pow(x, 17) },
        { "x^2.5", x => Math.Pow(x, 2.5) },
        { "2^x", x => Math.Pow(2, x) },
    };

    [Theory]
    [MemberData(nameof(Functions), DisableDiscoveryEnumeration = true)]
    public void A_function_keeps_its_digits_at_every_size(string text, Func<double, double> exact)
    {
        TermSet terms = Formulas.Terms(text);
        foreach ((double x, double value) in Awkward.Zip(Formulas.Column(terms, terms.Nodes[0], Awkward)))
        {
            double expected = exact(x);
            Assert.True(
                expected.Equals(value)
                    || (double.IsFinite(expected) && Math.Abs(value - expected) <= (3e-15 * Math.Abs(expected)) + 1e-322),
                $"{text} at {x} is {value}, not {expected}");
        }
    }

    [Fact]
    public void A_function_gives_the_same_bits_in_every_tile_and_column()
    {
        double[] values = Written.Numbers(517, 0, 5);
        foreach (string text in Functions.Select(row => row.Data.Item1))
        {
            TermSet terms = Formulas.Terms(text);
            double[] first = Formulas.Column(terms, terms.Nodes[0], values);
            for (int column = 1; column < 9; column++)
            {
                var program = new TermProgram(terms.Graph, [.. Enumerable.Repeat(terms.One, column), terms.Nodes[0]]);
                var tile = new Tile(program.Columns, values.Length + (3 * column)) { Rows = values.Length };
                values.CopyTo(tile[program.Inputs[0].Column]);
                program.Run(tile);
                Assert.Equal(first, tile[column].ToArray());
            }
        }
    }

    [Fact]
    public void A_tile_agrees_with_single_rows() =>
        Assert.All(Formulas.Seeded(Formulas.Expression(2), 600).Index(), entry =>
    {
        TermSet terms = Formulas.Terms(entry.Item);
        double[] values = Written.Numbers(1 + (entry.Index % 40), 0.1, 1.5);
        foreach (int node in terms.Derivatives.Select(derivative => derivative.Node).Append(terms.Nodes[0]))
        {
            Assert.Equal(
                values.Select(value => Formulas.Value(terms, node, value, value, value, 0.7, -1.3)),
                Formulas.Column(terms, node, values, 0.7, -1.3),
                (row, tile) => row.Equals(tile) || Math.Abs(row - tile) <= 1e-9 * (1 + Math.Abs(row)));
        }
    });

    [Fact]
    public void Derivatives_agree_with_differences()
    {
        int compared = 0, skipped = 0;
        foreach (string text in Formulas.Seeded(Formulas.Expression(3), 1500))
        {
            TermSet terms = Formulas.Terms(text);
            foreach ((_, int parameter, int node) in terms.Derivatives.Where(derivative => derivative.Term == 0))
            {
                // Near a pole or a jump, two step sizes disagree, and differences are no evidence.
                double coarse = Difference(1e-4), fine = Difference(
                    1e-5), tolerance = 1e-6 * (1 + Math.Abs(fine) + Math.Abs(At(terms.Nodes[0], 0)));
                if (!(Math.Abs(coarse - fine) < tolerance))
                {
                    skipped++;
                    continue;
                }

                compared++;
                Assert.True(
                    Math.Abs(At(node, 0) - fine) < tolerance, $"{text} by parameter {parameter} is {At(node, 0)}, not {fine}");

                double Difference(double step) => (At(terms.Nodes[0], step) - At(terms.Nodes[0], -step)) / (2 * step);

                double At(int of, double shift) =>
                    Formulas.Value(
                        terms, of, 0.813, -1.279, 0.347, 0.691 + (parameter == 0 ? shift : 0),
                        -0.427 + (parameter == 1 ? shift : 0));
            }
        }

        Assert.InRange(skipped, 0, compared / 20);
    }

    [Theory]
    [InlineData("x^a", 0, 0)]
    [InlineData("a + x^a", 0, 1)]
    [InlineData("(a*x)^0.5", 0, 0)]
    [InlineData("sqrt(a*x)", 0, 0)]
    [InlineData("exp(-a/x)", 0, 0)]
    [InlineData("1/(1 + exp(a*x))", 1000, 0)]
    [InlineData("x^a/(1 + x^a)", 0, 0)]
    [InlineData("sign(a*x)", 1, 0)]
    [InlineData("(x - a)^2", 1.5, 0)]
    public void A_derivative_is_finite_where_its_term_is(string text, double x, double expected)
    {
        TermSet terms = Formulas.Terms(text);
        Assert.Equal(expected, Formulas.Value(terms, terms.Derivatives[0].Node, x, a: 1.5));
        Assert.All(
            Formulas.Column(terms, terms.Derivatives[0].Node, [.. Enumerable.Repeat(x, 19)], a: 1.5),
            slope => Assert.Equal(expected, slope));
    }

    [Fact]
    public void Code_reads_its_variables_in_the_order_named()
    {
        Library library = Library.Custom("f", ["y", "t", "x"], (inputs, values) =>
        {
            for (int row = 0; row < values.Length; row++)
                values[row] = (100 * inputs[0][row]) + (10 * inputs[1][row]) + inputs[inputs.Count - 1][row];
        });
        var terms = new TermSet(library, Formulas.Plane, [0, 1]);
        Assert.Equal(231, Formulas.Value(terms, terms.Nodes[0], x: 1, y: 2, t: 3));
        Assert.Equal([111, 222, 333], Formulas.Column(terms, terms.Nodes[0], [1, 2, 3]));
    }
}
