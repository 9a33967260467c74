namespace SindyFast;

/// <summary>
/// A tiled QR of chosen columns of [Θ Ẋ]. Blocks of rows make their own triangles, which are merged in order.
/// </summary>
internal sealed class TrianglePass
{
    private const int MostBlocks = 64;
    private const int TriangleBudget = 1 << 19;
    private const int LeastBlockRows = 2048;

    // A merge costs as much as `order` rows, so a block has several times that many.
    private const int BlockOrders = 8;

    private readonly Algebra algebra;
    private readonly Scratch<double> triangles = new();
    private readonly Scratch<int> chosen = new();
    private readonly Action<int, int> foldBlock;
    private RowSource source = null!;
    private ILinearAlgebra folder = null!;
    private RowBlocks blocks;

    public TrianglePass(Algebra algebra)
    {
        this.algebra = algebra;
        foldBlock = FoldBlock;
    }

    public IProgress<FitProgress>? Progress { get; set; }

    private int Order => chosen.Span.Length;

    /// <summary>
    /// Folds rows into an upper triangle, which starts as zeros. The columns are the tile's, in rising order.
    /// </summary>
    public void Fold(RowSource rows, long first, long count, ReadOnlySpan<int> columns, Span<double> triangle)
    {
        chosen.TakeCopy(columns);
        int size = Order * Order, fewest = Order <= 2048 ? 4 : Order <= 8192 ? 2 : 1;
        (source, folder) = (rows, algebra.ForQr());
        blocks = RowBlocks.Cut(
            first, count, rows.Layout.TileRows, Math.Max(LeastBlockRows, BlockOrders * Order),
            Math.Clamp(TriangleBudget / size, fewest, MostBlocks));
        triangles.TakeCleared(blocks.Count * size);
        algebra.Workers.For(blocks.Count, rows.Reserve(blocks.UsefulThreads(algebra.Workers, 2.0 * size)), foldBlock);

        for (int block = 0; block < blocks.Count; block++)
        {
            if (block == 0 && !triangle.ContainsAnyExcept(0.0))
                Triangle(block).CopyTo(triangle);
            else
                folder.FoldRows(triangle, Order, Triangle(block), Order, Order);
        }
    }

    private Span<double> Triangle(int block) => triangles.Span.Slice(block * Order * Order, Order * Order);

    private void FoldBlock(int block, int worker)
    {
        int tileRows = source.Layout.TileRows;
        for ((long row, long end) = blocks.Bounds(block); row < end; row += tileRows)
        {
            algebra.Workers.Cancellation.ThrowIfCancellationRequested();
            Tile tile = source.ReadWeighted(worker, row, (int)Math.Min(tileRows, end - row));
            for (int k = 0; k < Order; k++)
            {
                if (chosen.Span[k] != k)
                    tile[chosen.Span[k]].CopyTo(tile[k]);
            }

            folder.FoldRows(Triangle(block), Order, tile.Values, tile.Rows, tile.Stride);
        }

        if (worker == 0)
            Progress?.Report(new FitProgress("Refining", (block + 1.0) / blocks.Count));
    }
}
