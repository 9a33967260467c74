namespace SindyFast;

/// <summary>Adds the derivatives of formulas by their parameters to the graph that holds them.</summary>
/// <remarks>
/// Where a term is finite and its slope is not, as for x^a at x = 0, the chain rule would give 0 · ∞. Its products are
/// therefore <see cref="Operation.Chain"/>, which gives 0 there: the limit wherever one exists.
/// </remarks>
internal sealed class Differentiation(ExpressionGraph graph)
{
    // Stands for a derivative that is zero everywhere, and for an absent operand.
    private const int None = -1;

    private readonly Dictionary<int, int> slopes = [];

    /// <summary>The derivative of a node by each parameter that it holds, in the order of the parameters.</summary>
    public IEnumerable<(int Parameter, int Node)> Of(int root)
    {
        int[] closure = graph.Closure([root]);
        IEnumerable<int> held = closure.Where(index => graph[index].Operation == Operation.Parameter);
        foreach (int parameter in held.OrderBy(index => graph[index].Value))
        {
            slopes.Clear();
            slopes[parameter] = graph.Constant(1);
            foreach (int index in closure)
            {
                int left = slopes.GetValueOrDefault(graph[index].Left, None);
                int right = slopes.GetValueOrDefault(graph[index].Right, None);
                if (left != None || right != None)
                    slopes[index] = Slope(index, left, right);
            }

            int slope = slopes.GetValueOrDefault(root, None);
            yield return ((int)graph[parameter].Value, slope == None ? graph.Constant(0) : slope);
        }
    }

    // f is the node, u and v are its operands, and du and dv are their derivatives.
    private int Slope(int f, int du, int dv)
    {
        (Operation operation, int u, int v, _) = graph[f];
        return operation switch
        {
            Operation.Add => Sum(du, dv),
            Operation.Subtract => Sum(du, Negative(dv)),
            Operation.Negate => Negative(du),
            Operation.Multiply => Sum(Product(du, v), Product(u, dv)),
            Operation.Sign => None,
            _ => Sum(
                du == None ? None : graph.Apply(Operation.Chain, ByLeft(f), du),
                dv == None ? None : graph.Apply(Operation.Chain, ByRight(f), dv)),
        };
    }

    private int ByLeft(int f)
    {
        (Operation operation, int u, int v, double exponent) = graph[f];
        int one = graph.Constant(1);
        return operation switch
        {
            Operation.Divide => Quotient(one, v),
            Operation.Power => Product(v, graph.Apply(Operation.Power, u, graph.Apply(Operation.Subtract, v, one))),
            Operation.IntegerPower => Product(
                graph.Constant(exponent), graph.Apply(Operation.Power, u, graph.Constant(exponent - 1))),
            Operation.Sin => graph.Apply(Operation.Cos, u),
            Operation.Cos => Negative(graph.Apply(Operation.Sin, u)),
            Operation.Tan => Sum(one, Product(f, f)),
            Operation.Sinh => graph.Apply(Operation.Cosh, u),
            Operation.Cosh => graph.Apply(Operation.Sinh, u),
            Operation.Tanh => graph.Apply(Operation.Subtract, one, Product(f, f)),
            Operation.Exp => f,
            Operation.Log => Quotient(one, u),
            Operation.Sqrt => Quotient(graph.Constant(0.5), f),
            Operation.Abs => graph.Apply(Operation.Sign, u),
            Operation.Min => Exceeds(v, u),
            Operation.Max => Exceeds(u, v),
            _ => throw new InvalidOperationException($"{operation} has no derivative."),
        };
    }

    private int ByRight(int f)
    {
        (Operation operation, int u, int v, _) = graph[f];
        return operation switch
        {
            Operation.Divide => Negative(Quotient(f, v)),
            Operation.Power => Product(f, graph.Apply(Operation.Log, graph.Apply(Operation.Abs, u))),
            Operation.Min => Exceeds(u, v),
            _ => Exceeds(v, u),
        };
    }

    // 1 where left is the larger, 0 where right is, and ½ on a tie.
    private int Exceeds(int left, int right) => Product(
        graph.Constant(0.5),
        Sum(graph.Constant(1), graph.Apply(Operation.Sign, graph.Apply(Operation.Subtract, left, right))));

    private int Sum(int left, int right) =>
        left == None ? right : right == None ? left : graph.Apply(Operation.Add, left, right);

    private int Product(int left, int right) =>
        left == None || right == None ? None : graph.Apply(Operation.Multiply, left, right);

    private int Quotient(int left, int right) => graph.Apply(Operation.Divide, left, right);

    private int Negative(int node) => node == None ? None : graph.Apply(Operation.Negate, node);
}
