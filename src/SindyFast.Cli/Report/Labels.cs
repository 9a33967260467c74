namespace SindyFast.Cli;

/// <summary>A model's names, typeset for axes and tables.</summary>
internal sealed class Labels(SindyModel model)
{
    public MathMLNotation Notation { get; } = new(model);

    public string Variable(int variable)
    {
        string name = model.Shape.Terms.Variables.All[variable];
        return Notation.Variable(name) + (model.Units.TryGetValue(name, out string? unit) ? $" ({Html.Text(unit)})" : "");
    }

    public string Left(int equation) => Notation.Left(equation);

    public string Term(int term) => Notation.Term(term);
}
