using System.Runtime.CompilerServices;

namespace SindyFast;

/// <summary>
/// The right side f of one equation at each sample of a stretch, and how noise in the samples reaches it. Both come
/// from f one deviation to either side of each sample, so any term will do.
/// </summary>
/// <remarks>
/// Noise raises the mean of f by σ²f″ / 2: the mean of a noisy x² is x² + σ². <see cref="Values"/> has that removed.
/// </remarks>
internal sealed class ModelResponse(SampleColumns samples, Tile tile, TileStore tiles)
{
    private const int Value = 0, Centre = 1, Above = 2, Below = 3, FirstSlope = 4;

    private readonly Tile columns = tiles.Borrow(FirstSlope + samples.Noisy.Length, tile.Capacity);
    private readonly List<int> read = [];
    private TermProgram program = null!;
    private double[] coefficients = [];
    private int[] offsets = [];

    public ReadOnlySpan<double> Values => columns[Value];

    /// <summary>Chooses the equation's terms and coefficients.</summary>
    public void Use(TermSet terms, int[] chosen, double[] values)
    {
        (program, coefficients) = (new TermProgram(terms.Graph, Array.ConvertAll(chosen, term => terms.Nodes[term])), values);
        offsets = [.. Enumerable.Range(0, chosen.Length).Select(column => column * tile.Stride)];
        read.Clear();
        read.AddRange(program.Inputs.Select(input => input.Variable));
    }

    public bool Reads(int variable) => read.Contains(variable);

    /// <summary>∂f/∂x at each sample, for a noisy variable that f reads.</summary>
    public Span<double> Slope(int variable) => columns[FirstSlope + samples.Slot(variable)];

    /// <summary>Works on the stretch that the samples hold.</summary>
    [MethodImpl(Jit.Hot)]
    public void Evaluate(double believed)
    {
        columns.Rows = samples.Stretch.Rows;
        samples.Supply(program, tile);
        Run(Centre);
        Span<double> value = columns[Value], centre = columns[Centre], above = columns[Above], below = columns[Below];
        centre.CopyTo(value);
        foreach ((int variable, int column) in program.Inputs)
        {
            if (samples.Slot(variable) < 0)
                continue;

            ReadOnlySpan<double> measured = samples.Values(variable);
            double deviation = samples.Noise(variable);
            ShortSpan.Scale(measured, 1, tile[column], deviation);
            Run(Above);
            ShortSpan.Scale(measured, 1, tile[column], -deviation);
            Run(Below);
            measured.CopyTo(tile[column]);

            if (!double.IsFinite(ShortSpan.Dot(above, below)))
                StayInDomain(centre, above, below);
            Span<double> slope = Slope(variable);
            above.CopyTo(slope);
            ShortSpan.Add(-1, below, slope);
            ShortSpan.Scale(slope, 0.5 / deviation, slope);
            ShortSpan.Add(1, below, above);
            ShortSpan.Add(-2, centre, above);
            ShortSpan.Add(-believed / 2, above, value);
        }
    }

    // Where a step leaves the domain of a root or a logarithm, f is taken to go straight on from the other side.
    private static void StayInDomain(ReadOnlySpan<double> centre, Span<double> above, Span<double> below)
    {
        for (int i = 0; i < centre.Length; i++)
        {
            if (!double.IsFinite(above[i]))
                above[i] = double.IsFinite(below[i]) ? (2 * centre[i]) - below[i] : centre[i];
            if (!double.IsFinite(below[i]))
                below[i] = (2 * centre[i]) - above[i];
        }
    }

    private void Run(int into)
    {
        program.Run(tile);
        columns[into].Clear();
        Combination.Add(tile.Values, offsets, coefficients, columns[into]);
    }
}
