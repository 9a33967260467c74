namespace SindyFast;

/// <summary>What a node of an <see cref="ExpressionGraph"/> computes.</summary>
internal enum Operation
{
    Constant,
    Variable,
    Copy,
    Multiply,
    Sin,
    Cos,
}

/// <summary>One operation and its operands.</summary>
/// <param name="Operation">What is computed.</param>
/// <param name="Left">The first operand's node, or −1.</param>
/// <param name="Right">The second operand's node, or −1.</param>
/// <param name="Value">A constant's value, or a variable's index.</param>
internal readonly record struct Node(Operation Operation, int Left = -1, int Right = -1, double Value = 0);

/// <summary>The formulas of a library's terms. Equal subexpressions are one node, and operands come before their users.</summary>
internal sealed class ExpressionGraph
{
    private readonly List<Node> nodes = [];
    private readonly Dictionary<Node, int> indices = [];

    public int Count => nodes.Count;

    public Node this[int node] => nodes[node];

    public int Constant(double value) => Intern(new Node(Operation.Constant, Value: value));

    public int Variable(int index) => Intern(new Node(Operation.Variable, Value: index));

    public int Apply(Operation operation, int left, int right = -1)
    {
        if (operation == Operation.Multiply && IsConstant(left, 1))
            return right;
        return Intern(new Node(operation, left, right));
    }

    private bool IsConstant(int node, double value) => nodes[node] is { Operation: Operation.Constant } found && found.Value == value;

    private int Intern(Node node)
    {
        if (indices.TryAdd(node, nodes.Count))
            nodes.Add(node);
        return indices[node];
    }
}
