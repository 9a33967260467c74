using System.Runtime.CompilerServices;

namespace SindyFast;

/// <summary>
/// Chosen nodes of a graph as a list of steps over numbered columns. The caller fills the columns of the variables and
/// of time, and output k ends in column k. One program serves a whole tile in SIMD and a single row in scalars.
/// </summary>
internal sealed class TermProgram
{
    private const int Unneeded = -2, Unplaced = -1;

    // Steps of constants and parameters alone. They have one value for all rows, and come before the others.
    private readonly Step[] uniformSteps;
    private readonly Step[] steps;

    // The columns of uniform steps that are read whole. The others hold their value in their first row only.
    private readonly int[] broadcasts;
    private readonly List<(TermFunction Function, int[] Columns)> calls = [];

    /// <param name="graph">The formulas.</param>
    /// <param name="outputs">The nodes wanted.</param>
    /// <param name="reserved">How many columns after the outputs are left to the caller.</param>
    public TermProgram(ExpressionGraph graph, IReadOnlyList<int> outputs, int reserved = 0)
    {
        int[] columns = PlaceOutputs(graph, outputs);
        bool[] uniform = new bool[graph.Count], readWhole = new bool[graph.Count];
        List<Step> once = [], listed = [];
        var inputs = new List<(int, int)>();
        Columns = outputs.Count + reserved;
        for (int index = 0; index < graph.Count; index++)
        {
            if (columns[index] == Unneeded)
                continue;
            if (columns[index] == Unplaced)
                columns[index] = Columns++;
            Schedule(index, graph[index], columns[index]);
        }

        for (int output = 0; output < outputs.Count; output++)
        {
            readWhole[outputs[output]] = true;
            if (columns[outputs[output]] is int source && source != output)
                listed.Add(new Step(Operation.Copy, output, source, source, 0));
        }

        var filled = new List<int>();
        for (int index = 0; index < graph.Count; index++)
        {
            if (uniform[index] && readWhole[index])
                filled.Add(columns[index]);
        }

        (uniformSteps, steps, broadcasts, Inputs) = ([.. once], [.. listed], [.. filled], [.. inputs]);

        void Schedule(int index, Node node, int column)
        {
            switch (node.Operation)
            {
                case Operation.Variable:
                    inputs.Add(((int)node.Value, column));
                    break;
                case Operation.Time:
                    TimeColumn = column;
                    break;
                case Operation.Custom:
                    listed.Add(new Step(Operation.Custom, column, column, column, calls.Count));
                    calls.Add((
                        graph.CallAt(index).Function,
                        Array.ConvertAll(graph.CallAt(index).Operands, operand => columns[operand])));
                    break;
                default:
                    int left = node.Left < 0 ? index : node.Left, right = node.Right < 0 ? left : node.Right;
                    uniform[index] = node.Left < 0 || (uniform[left] && uniform[right]);
                    (uniform[index] ? once : listed)
                        .Add(new Step(node.Operation, column, columns[left], columns[right], node.Value));
                    if (!uniform[index])
                        readWhole[left] = readWhole[right] = true;
                    break;
            }
        }
    }

    /// <summary>The columns needed: outputs, reserved ones, then intermediate values.</summary>
    public int Columns { get; }

    /// <summary>The variables that the program reads, and the column that each belongs in.</summary>
    public (int Variable, int Column)[] Inputs { get; }

    /// <summary>The column that the time belongs in, or −1 if the program does not read it.</summary>
    public int TimeColumn { get; private set; } = -1;

    [MethodImpl(Jit.Hot)]
    public void Run(Tile tile, ReadOnlySpan<double> parameters = default)
    {
        if (tile.Rows == 0)
            return;

        RunUniform(tile.Values, tile.Stride, parameters);
        foreach (int column in broadcasts)
            tile[column].Fill(tile[column][0]);
        foreach (ref readonly Step step in steps.AsSpan())
        {
            if (step.Operation == Operation.Multiply)
                Elementwise.Multiply(tile[step.Left], tile[step.Right], tile[step.Column]);
            else
                RunOnColumns(step, tile);
        }
    }

    /// <summary>Runs on one row, which has a value for each column.</summary>
    [MethodImpl(Jit.Hot)]
    public void Run(Span<double> row, ReadOnlySpan<double> parameters = default)
    {
        if (uniformSteps.Length > 0)
            RunUniform(row, 1, parameters);
        foreach (ref readonly Step step in steps.AsSpan())
        {
            if (step.Operation == Operation.Multiply)
                row[step.Column] = row[step.Left] * row[step.Right];
            else if (step.Operation == Operation.Custom)
                Call(step, row, 1, 1);
            else
                row[step.Column] = Operations.Apply(step.Operation, row[step.Left], row[step.Right], step.Value);
        }
    }

    // Each node's column if it is an output, and otherwise whether an output needs it.
    private static int[] PlaceOutputs(ExpressionGraph graph, IReadOnlyList<int> outputs)
    {
        int[] columns = new int[graph.Count];
        Array.Fill(columns, Unneeded);
        for (int output = outputs.Count - 1; output >= 0; output--)
            columns[outputs[output]] = output;
        for (int index = graph.Count - 1; index >= 0; index--)
        {
            if (columns[index] == Unneeded)
                continue;
            Node node = graph[index];
            ReadOnlySpan<int> pair = [node.Left, node.Right];
            foreach (int operand in node.Operation == Operation.Custom ? graph.CallAt(index).Operands : pair)
            {
                if (operand >= 0)
                    columns[operand] = Math.Max(columns[operand], Unplaced);
            }
        }

        return columns;
    }

    private void RunUniform(Span<double> values, int stride, ReadOnlySpan<double> parameters)
    {
        foreach (ref readonly Step step in uniformSteps.AsSpan())
        {
            values[step.Column * stride] = step.Operation == Operation.Parameter
                ? parameters[(int)step.Value]
                : Operations.Apply(step.Operation, values[step.Left * stride], values[step.Right * stride], step.Value);
        }
    }

    private void RunOnColumns(in Step step, Tile tile)
    {
        if (step.Operation == Operation.Custom)
            Call(step, tile.Values, tile.Stride, tile.Rows);
        else
            Operations.Apply(step.Operation, tile[step.Left], tile[step.Right], step.Value, tile[step.Column]);
    }

    private void Call(in Step step, Span<double> values, int stride, int rows)
    {
        (TermFunction function, int[] columns) = calls[(int)step.Value];
        Span<double> result = values.Slice(step.Column * stride, rows);

        // Code that skips a row must not be handed another tile's numbers.
        result.Clear();
        function(new TermInputs(values, columns, stride, rows), result);
    }

    private readonly record struct Step(Operation Operation, int Column, int Left, int Right, double Value);
}
