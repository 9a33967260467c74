namespace SindyFast;

/// <summary>A constraint written as text. Its form is checked at once, and its names when a fit supplies them.</summary>
internal sealed record ParsedConstraint : Constraint
{
    private readonly string text;
    private readonly IReadOnlyList<LinearForm> sides;

    public ParsedConstraint(string text) => (this.text, sides) = (text, ConstraintParser.Parse(text));

    public bool Equals(ParsedConstraint? other) => text == other?.text;

    public override int GetHashCode() => text.GetHashCode(StringComparison.Ordinal);

    public override string ToString() => text.Trim();

    internal override IEnumerable<ConstraintRow> Resolve(ModelShape shape) =>
        sides.Zip(sides.Skip(1), (left, right) => left.Plus(right.Times(-1))).SelectMany(difference => LinearConstraint.Collect(
            difference.Mentions.Select(mention => (IndexOf(mention, shape), mention.Weight)), 0 - difference.Constant,
            ToString()));

    private int IndexOf(Mention mention, ModelShape shape)
    {
        // In x''[y] the last prime is the derivative, and the rest name the state x'. It is optional where it cannot
        // be taken for part of a name.
        string prime = LinearConstraint.Prime(shape), name = mention.Equation;
        string[] written = [.. shape.Equations.Select(equation => equation + prime)];
        int equation = Array.IndexOf(written, name);
        if (equation < 0 && name.EndsWith('\'') != (prime.Length > 0))
            equation = Array.IndexOf(written, prime.Length > 0 ? name + prime : name[..^1]);
        if (equation < 0)
            throw ConstraintParser.Mistake(text, mention.EquationAt, Names.Unknown(name, written, "equation"));

        int term = shape.Terms.Find(mention.Term);
        return term >= 0
            ? (equation * shape.Terms.Count) + term
            : throw ConstraintParser.Mistake(text, mention.TermAt, Names.Unknown(mention.Term, shape.Terms.Names, "term"));
    }
}
