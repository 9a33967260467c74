using System.Globalization;
using System.Text;
using static System.FormattableString;

namespace SindyFast;

/// <summary>
/// A model as one function in a programming language. Its identifiers are ours, made of ASCII letters, digits and
/// underscores. The user's names appear only in comments, on one line each.
/// </summary>
internal abstract class CodeNotation(SindyModel model, string keywords) : Notation(model)
{
    private const int LongestIdentifier = 40;
    private const int LongestFormula = 160;
    private const int LineWidth = 90;

    private readonly HashSet<string> taken =
    [
        .. keywords.Split([' ', '\r', '\n']), .. Operations.Functions,
        "t", "pi", "state", "controls", "result", "rhs", "predict"
    ];

    private readonly List<string> declarations = [];
    private readonly List<string> statements = [];

    /// <summary>The names of the function's inputs, in order.</summary>
    protected IEnumerable<string> Arguments
    {
        get
        {
            if (Model.Kind != ModelKind.Regression || Model.UsesTime)
                yield return "t";
            yield return "state";
            if (Model.Controls.Count > 0)
                yield return "controls";
        }
    }

    protected string FunctionName => Model.Kind == ModelKind.Regression ? "predict" : "rhs";

    /// <summary>What starts a comment.</summary>
    protected abstract string Remark { get; }

    protected abstract string Pi { get; }

    public string Write()
    {
        // In the order of the states, which is what a solver expects. A regression's equations need not name variables.
        Dictionary<string, int> places =
            Terms.Variables.All.Index().ToDictionary(entry => entry.Item, entry => entry.Index);
        int[] order =
        [
            .. Enumerable.Range(0, Model.Equations.Count)
                .OrderBy(equation => Model.Kind == ModelKind.Regression ? equation : places[Model.Equations[equation]]),
        ];
        foreach ((int place, int equation) in order.Index())
            WriteEquation(Element("result", place), Summands(equation));

        string meaning = Model.Kind switch
        {
            ModelKind.Continuous => "time derivative",
            ModelKind.Discrete => "next value",
            _ => "prediction",
        };
        string[] header =
        [
            "A model found by SindyFast.",
            "",
            $"state:    {Listed(Model.States)}",
            .. Model.Controls.Count > 0 ? [$"controls: {Listed(Model.Controls)}"] : (string[])[],
            $"result:   the {meaning} of {Listed(order.Select(equation => Model.Equations[equation]))}",
        ];
        IEnumerable<string> lines =
            Program(header.Select(line => $"{Remark} {line}".TrimEnd()), [.. declarations, .. statements]);
        return string.Join('\n', lines) + "\n";

        string Listed(IEnumerable<string> names) => EquationText.Visible(string.Join(
            ", ", names.Select(name => Model.Units.TryGetValue(name, out string? unit) ? $"{name} ({unit})" : name)));
    }

    /// <summary>The whole file's lines, given those of its opening comment and of the function's statements.</summary>
    protected abstract IEnumerable<string> Program(IEnumerable<string> header, IEnumerable<string> body);

    protected virtual string Element(string array, int index) => Invariant($"{array}[{index}]");

    protected virtual string Assign(string target, string value) => $"{target} = {value};";

    protected virtual string Declare(string name, string value) => Assign(name, value);

    // Compilers limit how deep an expression may be, so a long one is built in stages.
    protected override Formula Keep(Formula formula)
    {
        if (formula.Text.Length <= LongestFormula)
            return formula;
        string name = Identifier(Invariant($"part{statements.Count + 1}"));
        statements.Add(Declare(name, formula.Text));
        return new Formula(name);
    }

    protected override Formula Number(double value)
    {
        string text = value.ToString("R", CultureInfo.InvariantCulture).Replace('E', 'e');
        return new Formula(text.All(char.IsAsciiDigit) ? text + ".0" : text);
    }

    protected override Formula Symbol(Node node)
    {
        if (node.Operation is Operation.Time or Operation.Constant)
            return new Formula(node.Operation == Operation.Constant ? Pi : "t");

        int index = (int)node.Value, states = Model.States.Count;
        (string name, string value) = node.Operation == Operation.Variable
            ? (Terms.Variables.All[index], index < states ? Element("state", index) : Element("controls", index - states))
            : (Terms.Parameters[index].Name, Signed(Model.ParameterValues[index]).Text);
        string identifier = Identifier(name);
        declarations.Add(
            Declare(identifier, value) + (identifier == name ? "" : $"  {Remark} {EquationText.Visible(name)}"));
        return new Formula(identifier);
    }

    protected override Formula Custom(string name) =>
        throw new InvalidInputException(
            $"The term '{name}' is code, which cannot be exported. Write it as an expression, or export LaTeX.");

    protected override string Bracket(string text) => $"({text})";

    protected override Formula Product(Formula left, Formula right) => Join(left, " * ", right);

    protected override Formula Quotient(Formula left, Formula right) =>
        Join(Within(left, Binding.Signed), " / ", Within(right, Binding.Power));

    /// <summary>A power by an operator. Languages differ on how it groups, so both sides are whole.</summary>
    protected Formula Raise(Formula left, string symbol, Formula right) =>
        new(Within(left, Binding.Whole).Text + symbol + Within(right, Binding.Whole).Text, Binding.Power);

    protected static Formula Invoke(string function, params string[] arguments) =>
        new($"{function}({string.Join(", ", arguments)})");

    private void WriteEquation(string target, List<(bool Negative, string Text)> summands)
    {
        var line = new StringBuilder();
        foreach ((bool negative, string text) in summands)
        {
            if (line.Length > 0 && line.Length + text.Length > LineWidth)
            {
                statements.Add(Assign(target, line.ToString()));
                line.Clear().Append(target);
            }

            line.Append(Sign(negative, leading: line.Length == 0)).Append(text);
        }

        statements.Add(Assign(target, line.ToString()));
    }

    private string Identifier(string name)
    {
        string[] words = string.Concat(name.Replace("'", "_dot", StringComparison.Ordinal).Take(LongestIdentifier)
            .Select(letter => char.IsAsciiLetterOrDigit(letter) ? letter : '_')).Split('_',
            StringSplitOptions.RemoveEmptyEntries);
        string stem = string.Join('_', words is [[>= 'A', ..], ..] ? words : ["v", .. words]), identifier = stem;
        for (int suffix = 1; !taken.Add(identifier); suffix++)
            identifier = Invariant($"{stem}_{suffix}");
        return identifier;
    }
}
