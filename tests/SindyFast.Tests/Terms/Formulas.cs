using CsCheck;

namespace SindyFast.Tests;

/// <summary>Expressions in the variables x and y, time, and the parameters a and b: how to make them and evaluate them.</summary>
internal static class Formulas
{
    public static readonly Variables Plane = new(["x", "y"], []);

    private static readonly Gen<string> Leaf = Gen.OneOf("x", "y", "t", "a", "b", "a", "b", "2", "0.5", "pi");

    /// <summary>How many cases a seeded test tries: $SINDYFAST_FUZZ times its usual number.</summary>
    public static int Cases(int usual) =>
        usual * (int.TryParse(Environment.GetEnvironmentVariable("SINDYFAST_FUZZ"), out int times) ? times : 1);

    /// <summary>The same values in every run. CsCheck's own seed fixes only the first.</summary>
    public static IEnumerable<T> Seeded<T>(Gen<T> generator, int usual)
    {
        var random = new PCG(1, 2);
        return Enumerable.Range(0, Cases(usual)).Select(index => generator.Generate(random, null, out _));
    }

    /// <summary>Expressions that are defined for all real values, bar a pole here and there.</summary>
    public static Gen<string> Expression(int depth) => depth == 0 ? Leaf : Gen.Select(
        Gen.OneOf(
            "L + R", "L - R", "L - (R)", "(L)*(R)", "L*R", "(L) (R)", "(L)/(R)", "(L)/(2 + abs(R))*x", "-L", "(L)^2", "(L)^-3",
            "(1 + abs(L))^tanh(R)",
            "sin(L)", "cos(L)", "tan(L)", "sinh(sin(L))", "cosh(cos(L))", "tanh(L)", "exp(-abs(L))", "log(1 + (L)^2)",
            "sqrt(1 + abs(L))",
            "sign(L)", "min(L, R)", "max(L, R)", "L"),
        Expression(depth - 1),
        Expression(depth - 1),
        (form, left, right) => form.Replace("L", left).Replace("R", right));

    /// <summary>The expression as term 0, and then a term that uses both parameters.</summary>
    public static TermSet Terms(string text) =>
        new(Library.Expressions([text, "0*a*b"], new Parameter("a", 1), new Parameter("b", 1)), Plane, [0, 1]);

    public static double Value(TermSet terms, int node, double x, double y = 0, double t = 0, double a = 0, double b = 0)
    {
        var program = new TermProgram(terms.Graph, [node]);
        double[] row = new double[program.Columns];
        foreach ((int variable, int column) in program.Inputs)
            row[column] = variable == 0 ? x : y;
        if (program.TimeColumn >= 0)
            row[program.TimeColumn] = t;
        program.Run(row, [a, b]);
        return row[0];
    }

    /// <summary>The values on a tile, in which every variable and time has the same column.</summary>
    public static double[] Column(TermSet terms, int node, double[] values, double a = 0, double b = 0)
    {
        var program = new TermProgram(terms.Graph, [node]);
        var tile = new Tile(program.Columns, values.Length);
        tile.Values.Fill(double.NaN);
        foreach (int column in program.Inputs.Select(input => input.Column).Append(program.TimeColumn)
            .Where(column => column >= 0))
            values.CopyTo(tile[column]);
        program.Run(tile, [a, b]);
        return tile[0].ToArray();
    }
}
