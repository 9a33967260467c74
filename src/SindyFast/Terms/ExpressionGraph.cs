using static System.FormattableString;

namespace SindyFast;

/// <summary>One operation and its operands.</summary>
/// <param name="Operation">What is computed.</param>
/// <param name="Left">The first operand's node, or −1.</param>
/// <param name="Right">The second operand's node, or −1.</param>
/// <param name="Value">A constant's value, a whole exponent, or the index of a variable, a parameter or a call.</param>
internal readonly record struct Node(Operation Operation, int Left = -1, int Right = -1, double Value = 0);

/// <summary>
/// The formulas of a library's terms. Equal subexpressions are one node, and operands come before their users.
/// </summary>
internal sealed class ExpressionGraph
{
    private const int LargestIntegerPower = 16;
    private const int MostNodes = 1_000_000;

    private readonly List<Node> nodes = [];
    private readonly Dictionary<Node, int> indices = [];
    private readonly List<(TermFunction Function, int[] Operands)> calls = [];

    public int Count => nodes.Count;

    public Node this[int node] => nodes[node];

    public int Constant(double value) => Intern(new Node(Operation.Constant, Value: value));

    public int Variable(int index) => Intern(new Node(Operation.Variable, Value: index));

    public int Call(TermFunction function, int[] operands)
    {
        calls.Add((function, operands));
        return Intern(new Node(Operation.Custom, Value: calls.Count - 1));
    }

    /// <summary>What a <see cref="Operation.Custom"/> node calls, and on which nodes.</summary>
    public (TermFunction Function, int[] Operands) CallAt(int node) => calls[(int)nodes[node].Value];

    public int Apply(Operation operation, int left, int right = -1) => operation switch
    {
        Operation.Multiply when ValueOf(left) == 1 => right,
        Operation.Multiply or Operation.Power when ValueOf(right) == 1 => left,
        Operation.Negate when ValueOf(left) is double value and not 0 => Constant(-value),
        Operation.Power when ValueOf(right) is double exponent and not 0 && double.IsInteger(exponent)
            && Math.Abs(exponent) <= LargestIntegerPower => Intern(new Node(Operation.IntegerPower, left, Value: exponent)),
        _ => Intern(new Node(operation, left, right)),
    };

    public int Intern(Node node)
    {
        if (indices.TryGetValue(node, out int index))
            return index;
        if (nodes.Count == MostNodes)
        {
            throw new LimitExceededException(Invariant(
                $"The terms and their derivatives are past the limit of {MostNodes:N0} operations. Use fewer or shorter terms."));
        }

        indices.Add(node, nodes.Count);
        nodes.Add(node);
        return nodes.Count - 1;
    }

    /// <summary>Some nodes and all that they are computed from, operands first.</summary>
    public int[] Closure(IEnumerable<int> roots)
    {
        var found = new HashSet<int>();
        var pending = new Stack<int>(roots);
        while (pending.TryPop(out int index))
        {
            if (index < 0 || !found.Add(index))
                continue;
            pending.Push(nodes[index].Left);
            pending.Push(nodes[index].Right);
            foreach (int operand in nodes[index].Operation == Operation.Custom ? CallAt(index).Operands : [])
                pending.Push(operand);
        }

        int[] closure = [.. found];
        Array.Sort(closure);
        return closure;
    }

    private double? ValueOf(int node) => nodes[node].Operation == Operation.Constant ? nodes[node].Value : null;
}
