namespace SindyFast;

/// <summary>How tightly a formula holds together, and so where it needs brackets.</summary>
internal enum Binding
{
    Sum,
    Signed,
    Product,
    Power,
    Whole,
}

/// <summary>A formula in some notation.</summary>
/// <param name="Text">The formula.</param>
/// <param name="Binding">Its loosest operator.</param>
/// <param name="Numeric">Whether it starts with a number or a fraction, which cannot simply follow another factor.</param>
internal readonly record struct Formula(string Text, Binding Binding = Binding.Whole, bool Numeric = false);

/// <summary>
/// Writes a model's terms from their graph. No text of the user's passes through but names, which a notation escapes.
/// </summary>
internal abstract class Notation(SindyModel model)
{
    private readonly Dictionary<int, Formula> formulas = [];

    // A product that ends in a run of one variable, as (the rest or −1, the run's length), so that x·x·x reads as x³.
    private readonly Dictionary<int, (int Stem, int Length)> runs = [];

    protected SindyModel Model => model;

    protected TermSet Terms => model.Shape.Terms;

    /// <summary>An equation's right side, one term at a time: whether each is subtracted, and the rest of it.</summary>
    protected List<(bool Negative, string Text)> Summands(int equation)
    {
        (int Term, double Value)[] kept = [.. model.KeptTerms(equation)];
        WriteTerms(kept.Select(entry => entry.Term));

        List<(bool, string)> summands = [];
        foreach ((int term, double value) in kept)
        {
            Formula size = Coefficient(Math.Abs(value)), formula = formulas[Terms.Nodes[term]];
            summands.Add((value < 0, Terms.Nodes[term] == Terms.One ? size.Text
                : size == Coefficient(1) ? Within(formula, Binding.Product).Text
                : Product(size, Within(formula, Binding.Product)).Text));
        }

        return kept.Length > 0 ? summands : [(false, Number(0).Text)];
    }

    /// <summary>A term with no coefficient.</summary>
    protected Formula FormulaOf(int term)
    {
        WriteTerms([term]);
        return formulas[Terms.Nodes[term]];
    }

    protected Formula Within(Formula formula, Binding least) =>
        formula.Binding >= least ? formula : new Formula(Bracket(formula.Text));

    /// <summary>Two factors side by side. A sign before the first is a sign before the whole.</summary>
    protected static Formula Join(Formula left, string symbol, Formula right) =>
        new(left.Text + symbol + right.Text, left.Binding == Binding.Signed ? Binding.Signed : Binding.Product, left.Numeric);

    protected Formula Signed(double value) => Signed(value, Number(Math.Abs(value)));

    /// <summary>A chance to name a formula and use the name in its place.</summary>
    protected virtual Formula Keep(Formula formula) => formula;

    /// <summary>A number that is not negative, exactly.</summary>
    protected abstract Formula Number(double value);

    protected virtual Formula Coefficient(double size) => Number(size);

    /// <summary>A variable, a parameter, time or π.</summary>
    protected abstract Formula Symbol(Node node);

    protected abstract Formula Custom(string name);

    /// <summary>A plus or a minus, with the space that it takes between two operands or before one.</summary>
    protected virtual string Sign(bool negative, bool leading) =>
        leading ? (negative ? "-" : "") : (negative ? " - " : " + ");

    protected abstract string Bracket(string text);

    protected abstract Formula Product(Formula left, Formula right);

    protected abstract Formula Quotient(Formula left, Formula right);

    protected abstract Formula Power(Formula left, Formula right);

    protected abstract Formula Call(Operation function, params string[] arguments);

    private void WriteTerms(IEnumerable<int> terms)
    {
        foreach (int node
            in Terms.Graph.Closure(terms.Select(term => Terms.Nodes[term])).Where(node => !formulas.ContainsKey(node)))
            formulas[node] = Keep(Write(node));
    }

    private Formula Write(int index)
    {
        Node node = Terms.Graph[index];
        Formula left = formulas.GetValueOrDefault(node.Left), right = formulas.GetValueOrDefault(node.Right);
        return node.Operation switch
        {
            Operation.Constant when Math.Abs(node.Value) == Math.PI => Signed(node.Value, Symbol(node)),
            Operation.Constant => Signed(node.Value),
            Operation.Variable or Operation.Parameter or Operation.Time => Symbol(node),
            Operation.Custom => Custom(Terms.Names[Terms.Nodes.Index().First(term => term.Item == index).Index]),
            Operation.Add or Operation.Subtract => new Formula(
                left.Text + Sign(node.Operation == Operation.Subtract, leading: false) + Within(right, Binding.Product).Text,
                Binding.Sum,
                left.Numeric),
            Operation.Negate => Signed(-1, left),
            Operation.Multiply => Multiply(index, node, left, right),
            Operation.Divide => Quotient(left, right),
            Operation.Power => Power(left, right),
            Operation.IntegerPower => Power(left, Signed(node.Value)),
            Operation.Min or Operation.Max => Call(node.Operation, left.Text, right.Text),
            _ => Call(node.Operation, left.Text),
        };
    }

    private Formula Multiply(int index, Node node, Formula left, Formula right)
    {
        if (Terms.Graph[node.Right].Operation != Operation.Variable)
            return Product(Within(left, Binding.Signed), Within(right, Binding.Power));

        (int stem, int length) = runs[index] = node.Left == node.Right ? (-1, 2)
            : runs.TryGetValue(node.Left, out (int Stem, int Length) run) && Terms.Graph[node.Left].Right == node.Right
                ? (run.Stem, run.Length + 1)
            : (node.Left, 1);
        Formula power = length == 1 ? right : Power(right, Number(length));
        return stem < 0 ? power : Product(Within(formulas[stem], Binding.Signed), power);
    }

    private Formula Signed(double sign, Formula size) =>
        sign < 0
            ? new Formula(Sign(negative: true, leading: true) + Within(size, Binding.Product).Text, Binding.Signed)
            : size;
}
