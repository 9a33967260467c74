using System.Numerics.Tensors;
using System.Runtime.CompilerServices;

namespace SindyFast;

/// <summary>
/// Chosen nodes of a graph as a list of steps over numbered columns. The caller fills the columns of the variables, and
/// output k ends in column k. One program serves a whole tile in SIMD and a single row in scalars.
/// </summary>
internal sealed class TermProgram
{
    private readonly Step[] steps;

    /// <param name="graph">The formulas.</param>
    /// <param name="outputs">The nodes wanted.</param>
    /// <param name="reserved">How many columns after the outputs are left to the caller.</param>
    public TermProgram(ExpressionGraph graph, IReadOnlyList<int> outputs, int reserved = 0)
    {
        const int unneeded = -2, unplaced = -1;
        int[] columns = new int[graph.Count];
        Array.Fill(columns, unneeded);
        for (int output = outputs.Count - 1; output >= 0; output--)
            columns[outputs[output]] = output;
        for (int index = graph.Count - 1; index >= 0; index--)
        {
            foreach (int operand in (ReadOnlySpan<int>)[graph[index].Left, graph[index].Right])
            {
                if (columns[index] != unneeded && operand >= 0)
                    columns[operand] = Math.Max(columns[operand], unplaced);
            }
        }

        var listed = new List<Step>();
        var inputs = new List<(int, int)>();
        Columns = outputs.Count + reserved;
        for (int index = 0; index < graph.Count; index++)
        {
            if (columns[index] == unneeded)
                continue;
            if (columns[index] == unplaced)
                columns[index] = Columns++;

            Node node = graph[index];
            if (node.Operation == Operation.Variable)
                inputs.Add(((int)node.Value, columns[index]));
            else
                listed.Add(new Step(node.Operation, columns[index], ColumnOf(node.Left), ColumnOf(node.Right), node.Value));
        }

        for (int output = 0; output < outputs.Count; output++)
        {
            if (columns[outputs[output]] != output)
                listed.Add(new Step(Operation.Copy, output, columns[outputs[output]], 0, 0));
        }

        steps = [.. listed];
        Inputs = [.. inputs];

        int ColumnOf(int node) => node < 0 ? 0 : columns[node];
    }

    /// <summary>The columns needed: outputs, reserved ones, then intermediate values.</summary>
    public int Columns { get; }

    /// <summary>The variables that the program reads, and the column that each belongs in.</summary>
    public (int Variable, int Column)[] Inputs { get; }

    [MethodImpl(Jit.Hot)]
    public void Run(Tile tile)
    {
        foreach (ref readonly Step step in steps.AsSpan())
        {
            if (step.Operation == Operation.Multiply)
                Elementwise.Multiply(tile[step.Left], tile[step.Right], tile[step.Column]);
            else
                RunOnColumns(step, tile[step.Left], tile[step.Column]);
        }
    }

    /// <summary>Runs on one row, which has a value for each column.</summary>
    public void Run(Span<double> row)
    {
        foreach (ref readonly Step step in steps.AsSpan())
        {
            double left = row[step.Left];
            row[step.Column] = step.Operation switch
            {
                Operation.Multiply => left * row[step.Right],
                Operation.Constant => step.Value,
                Operation.Sin => Math.Sin(left),
                Operation.Cos => Math.Cos(left),
                _ => left,
            };
        }
    }

    private static void RunOnColumns(in Step step, ReadOnlySpan<double> left, Span<double> result)
    {
        switch (step.Operation)
        {
            case Operation.Constant: result.Fill(step.Value); break;
            case Operation.Sin: TensorPrimitives.Sin(left, result); break;
            case Operation.Cos: TensorPrimitives.Cos(left, result); break;
            default: left.CopyTo(result); break;
        }
    }

    private readonly record struct Step(Operation Operation, int Column, int Left, int Right, double Value);
}
