using static System.FormattableString;

namespace SindyFast;

/// <summary>A function file for MATLAB or Octave.</summary>
internal sealed class MatlabNotation(SindyModel model) : CodeNotation(model, Reserved)
{
    private const string Reserved = """
        arguments break case catch classdef continue do else elseif end end_try_catch end_unwind_protect endarguments
        endclassdef endenumeration endevents endfor endfunction endif endmethods endparfor endproperties endspmd endswitch
        endwhile enumeration events for function global if methods otherwise parfor persistent properties return spmd
        switch try until unwind_protect unwind_protect_cleanup while ans nargin nargout varargin varargout zeros
        """;

    protected override string Remark => "%";

    protected override string Pi => "pi";

    protected override IEnumerable<string> Program(IEnumerable<string> header, IEnumerable<string> body) =>
    [
        $"function result = {FunctionName}({string.Join(", ", Arguments)})",
        .. header,
        $"% Save this as {FunctionName}.m.",
        Invariant($"    result = zeros({Model.Equations.Count}, 1);"),
        .. body.Select(line => "    " + line),
        "end",
    ];

    protected override string Element(string array, int index) => Invariant($"{array}({index + 1})");

    protected override Formula Power(Formula left, Formula right) => Raise(left, "^", right);

    protected override Formula Call(Operation function, params string[] arguments) =>
        Invoke(Operations.NameOf(function), arguments);
}
