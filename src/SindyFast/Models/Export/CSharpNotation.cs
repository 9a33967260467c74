namespace SindyFast;

/// <summary>A C# class with one static method.</summary>
internal sealed class CSharpNotation(SindyModel model) : CodeNotation(model, Reserved)
{
    private const string Reserved = """
        abstract as async await base bool break byte case catch char checked class const continue decimal default delegate do
        double else enum event explicit extern false finally fixed float for foreach from goto if implicit in int interface
        internal is lock long namespace new null object operator out override params private protected public readonly ref
        return sbyte sealed short sizeof stackalloc static string struct switch this throw true try typeof uint ulong
        unchecked unsafe ushort using virtual void volatile while dynamic nint nuint var when with Math Sign
        """;

    private bool usesSign;

    protected override string Remark => "//";

    protected override string Pi => "Math.PI";

    protected override IEnumerable<string> Program(IEnumerable<string> header, IEnumerable<string> body)
    {
        IEnumerable<string> inputs = Arguments.Select(name => name == "t" ? "double t" : $"ReadOnlySpan<double> {name}");

        // Math.Sign gives an integer, which would divide as one, and it throws on NaN.
        string[] sign = ["", "    private static double Sign(double value) => value > 0 ? 1 : value < 0 ? -1 : value;"];
        return
        [
            .. header,
            "using System;",
            "",
            "public static class FittedModel",
            "{",
            $"    public static void {char.ToUpperInvariant(FunctionName[0])}{FunctionName[1..]}({string.Join(", ", inputs)}, Span<double> result)",
            "    {",
            .. body.Select(line => "        " + line),
            "    }",
            .. usesSign ? sign : [],
            "}",
        ];
    }

    protected override string Declare(string name, string value) => "double " + Assign(name, value);

    protected override Formula Power(Formula left, Formula right) => Invoke("Math.Pow", left.Text, right.Text);

    // The other functions' operations are named as the methods of Math are.
    protected override Formula Call(Operation function, params string[] arguments)
    {
        usesSign |= function == Operation.Sign;
        return Invoke(function == Operation.Sign ? "Sign" : $"Math.{function}", arguments);
    }
}
