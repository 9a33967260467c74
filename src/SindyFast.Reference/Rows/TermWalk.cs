namespace SindyFast.Reference;

/// <summary>Evaluates one term by walking its formula, a row at a time.</summary>
internal sealed class TermWalk
{
    private readonly ExpressionGraph graph;
    private readonly Samples samples;
    private readonly int[] steps;

    public TermWalk(TermSet terms, int term, Samples samples)
    {
        (graph, this.samples, steps) = (terms.Graph, samples, terms.Graph.Closure([terms.Nodes[term]]));
        Parameters =
            [.. from step in steps where graph[step].Operation == Operation.Parameter select (int)graph[step].Value];
    }

    /// <summary>The parameters that the term holds.</summary>
    public int[] Parameters { get; }

    /// <summary>The term's column of Θ(α).</summary>
    public double[] Column(double[] alpha) => [.. Jets(alpha, -1, -1).Select(jet => jet.Value)];

    /// <summary>The term in each row, with its derivatives by parameters a and b.</summary>
    public IEnumerable<Jet> Jets(double[] alpha, int a, int b)
    {
        // Operands come before their users, so the last step is the term.
        var values = new Jet[steps[^1] + 1];
        for (int row = 0; row < samples.Times.Length; row++)
        {
            foreach (int step in steps)
            {
                (Operation operation, int left, int right, double number) = graph[step];
                values[step] = operation switch
                {
                    Operation.Constant => new Jet(number),
                    Operation.Variable => new Jet(samples.Variables[(int)number][row]),
                    Operation.Time => new Jet(samples.Times[row]),
                    Operation.Parameter => new Jet(alpha[(int)number], number == a ? 1 : 0, number == b ? 1 : 0),
                    Operation.Custom => new Jet(Call(step, values)),
                    Operation.Add => values[left] + values[right],
                    Operation.Subtract => values[left] + -values[right],
                    Operation.Multiply => values[left] * values[right],
                    Operation.Divide => values[left] / values[right],
                    Operation.Negate => -values[left],
                    Operation.Power => values[left].Power(values[right]),
                    Operation.IntegerPower => values[left].Power(new Jet(number)),
                    Operation.Min =>
                        Either(Math.Min(values[left].Value, values[right].Value), values[left], values[right]),
                    Operation.Max =>
                        Either(Math.Max(values[left].Value, values[right].Value), values[left], values[right]),
                    _ => values[left].Apply(operation),
                };
            }

            yield return values[^1];
        }
    }

    private static Jet Either(double value, Jet left, Jet right) =>
        value == left.Value ? left : right with { Value = value };

    private double Call(int step, Jet[] values)
    {
        (TermFunction function, int[] operands) = graph.CallAt(step);
        double[] inputs = [.. operands.Select(operand => values[operand].Value)], result = new double[1];
        function(new TermInputs(inputs, [.. Vectors.Indices(inputs.Length)], stride: 1, rows: 1), result);
        return result[0];
    }
}
