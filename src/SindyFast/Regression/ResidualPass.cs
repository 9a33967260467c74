using System.Numerics.Tensors;
using System.Runtime.CompilerServices;

namespace SindyFast;

/// <summary>Each row's squared residual norm, whatever its weight.</summary>
internal sealed class ResidualPass
{
    private const int LeastBlockRows = 1024;

    // Making a column costs about as much as this many multiply-adds.
    private const int ColumnWork = 6;

    private readonly Workers workers;
    private readonly Scratch<int> offsets = new(), ends = new();
    private readonly Scratch<double> weights = new();
    private readonly Action<int, int> scoreBlock;
    private RowSource source = null!;
    private RowBlocks blocks;
    private Memory<double> squares;

    public ResidualPass(Workers workers)
    {
        this.workers = workers;
        scoreBlock = ScoreBlock;
    }

    /// <summary>What each equation's residual is multiplied by, or nothing for 1.</summary>
    public ReadOnlyMemory<double> Scales { get; set; }

    /// <summary>into[i] = Σ (Ẋ − ΘΞ)² over the equations of row i.</summary>
    public void Score(RowSource rows, ReadOnlySpan<double> coefficients, Memory<double> into) =>
        Score(rows, rows.Layout.FirstTerm, coefficients, into);

    /// <summary>The same for a model that is one constant in each equation.</summary>
    public void ScoreAbout(RowSource rows, ReadOnlySpan<double> centres, Memory<double> into) => Score(rows, 0, centres, into);

    private void Score(RowSource rows, int firstColumn, ReadOnlySpan<double> coefficients, Memory<double> into)
    {
        RowLayout layout = rows.Layout;
        int stride = Tile.StrideFor(layout.TileRows), terms = coefficients.Length / layout.Equations, used = 0;
        Span<int> columns = offsets.Take(coefficients.Length), equationEnds = ends.TakeCleared(layout.Equations + 1);
        Span<double> factors = weights.Take(coefficients.Length);
        for (int equation = 0; equation < layout.Equations; equation++)
        {
            for (int term = 0; term < terms; term++)
            {
                (columns[used], factors[used]) = ((firstColumn + term) * stride, -coefficients[(equation * terms) + term]);
                used += factors[used] != 0 ? 1 : 0;
            }

            equationEnds[equation + 1] = used;
        }

        (source, squares) = (rows, into);
        blocks = RowBlocks.Cut(0, rows.Rows, layout.TileRows, LeastBlockRows, int.MaxValue);
        workers.For(blocks.Count, rows.Reserve(blocks.UsefulThreads(workers, used + (ColumnWork * layout.Width))), scoreBlock);
    }

    [MethodImpl(Jit.Hot)]
    private void ScoreBlock(int block, int worker)
    {
        RowLayout layout = source.Layout;
        for ((long row, long end) = blocks.Bounds(block); row < end; row += layout.TileRows)
        {
            Tile tile = source.Read(worker, row, (int)Math.Min(layout.TileRows, end - row));
            Span<double> sums = squares.Span.Slice((int)row, tile.Rows);
            sums.Clear();
            for (int equation = 0; equation < layout.Equations; equation++)
            {
                Range used = ends.Span[equation]..ends.Span[equation + 1];
                Span<double> residuals = tile[layout.Basis + equation];
                Combination.Add(tile.Values, offsets.Span[used], weights.Span[used], residuals);
                if (!Scales.IsEmpty)
                    TensorPrimitives.Multiply(residuals, Scales.Span[equation], residuals);
                TensorPrimitives.MultiplyAddEstimate(residuals, residuals, sums, sums);
            }
        }
    }
}
