using static System.FormattableString;

namespace SindyFast;

/// <summary>A Python module. Its function also takes a column for each of many samples.</summary>
internal sealed class PythonNotation(SindyModel model) : CodeNotation(model, Reserved)
{
    private const string Reserved = """
        False None True and as assert async await break class continue def del elif else except finally for from global if
        import in is lambda nonlocal not or pass raise return try while with yield np float
        """;

    protected override string Remark => "#";

    protected override string Pi => "np.pi";

    protected override IEnumerable<string> Program(IEnumerable<string> header, IEnumerable<string> body) =>
    [
        .. header,
        "import numpy as np",
        "",
        "",
        $"def {FunctionName}({string.Join(", ", Arguments)}):",
        .. Arguments.Select(name => $"    {name} = np.asarray({name}, dtype=float)"),
        Invariant($"    result = np.empty(({Model.Equations.Count},) + state.shape[1:])"),
        .. body.Select(line => "    " + line),
        "    return result",
    ];

    protected override string Assign(string target, string value) => $"{target} = {value}";

    protected override Formula Power(Formula left, Formula right) => Raise(left, "**", right);

    protected override Formula Call(Operation function, params string[] arguments) => Invoke(
        "np." + function switch
        {
            Operation.Min => "minimum",
            Operation.Max => "maximum",
            _ => Operations.NameOf(function),
        },
        arguments);
}
