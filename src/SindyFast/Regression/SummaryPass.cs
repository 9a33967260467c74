using System.Numerics.Tensors;
using System.Runtime.CompilerServices;

namespace SindyFast;

/// <summary>
/// The fused pass from rows to sums of products. Threads take blocks of rows, each with its own copy of
/// the sums. Where copies would be too large, they share the tiles and split the sums. Either way each sum is added up
/// in a fixed order.
/// </summary>
internal sealed class SummaryPass
{
    private const string Stage = "Summing";
    private const int MostCopiedSums = 1 << 20;
    private const int CopyBudget = 1 << 19;
    private const int MostBlocks = 256;

    // Clearing and adding a copy costs little while it stays in cache, and then as much as some hundred rows.
    private const int CachedSums = 1 << 14;
    private const int LeastBlockRows = 1024, LeastWideBlockRows = 4096;

    // Copies of the sums are this many doubles apart, so that no two threads write to one cache line.
    private const int Padding = 16;

    private readonly Algebra algebra;
    private readonly Scratch<double> copies = new();
    private readonly Scratch<double> total = new();
    private readonly Scratch<Tile> tiles = new();
    private readonly Action<int, int> sumBlock, addCopies, readTile, sumJob;
    private RowSource source = null!;
    private ProductPlan plan = null!;
    private RowBlocks blocks;
    private int firstBlock;
    private int blockCount;
    private Memory<double> shared;

    public SummaryPass(Algebra algebra)
    {
        this.algebra = algebra;
        (sumBlock, addCopies, readTile, sumJob) = (SumBlock, AddCopies, ReadTile, SumJob);
    }

    public IProgress<FitProgress>? Progress { get; set; }

    private Workers Workers => algebra.Workers;

    /// <summary>Replaces the moments by those of some rows, or with <paramref name="part"/> only some of the moments.</summary>
    public void Summarize(RowSource rows, long first, long count, Moments moments, ProductPlan? part = null)
    {
        moments.Reset(rows.Layout);
        (moments.Rows, moments.Weight) = (rows.Weights?.Rows ?? count, rows.Weights?.Total ?? count);
        ProductPlan products = part ?? rows.Products;
        if (algebra.ForProduct(rows.Layout.Width, products.Length) is { } native)
        {
            SummarizeNatively(native, rows, first, count, moments);
            return;
        }

        total.TakeCleared(products.Length);
        Add(rows, products, first, count, total.Memory);
        products.Unpack(total.Span, moments);
    }

    /// <summary>Adds the products of some rows to sums that are laid out by <paramref name="products"/>.</summary>
    public void Add(RowSource rows, ProductPlan products, long first, long count, Memory<double> sums)
    {
        (source, plan, shared) = (rows, products, sums);
        if (plan.Length > MostCopiedSums)
        {
            for (StartTiles(first, count); ReadTiles();)
                Workers.For(plan.Jobs, Workers.Threads, sumJob);
            return;
        }

        // The blocks are taken in waves of as many as there are copies. That has no bearing on the order of the additions.
        blocks = RowBlocks.Cut(
            first, count, rows.Layout.TileRows, plan.Length > CachedSums ? LeastWideBlockRows : LeastBlockRows,
            MostBlocks);
        int threads = rows.Reserve(blocks.UsefulThreads(Workers, plan.Length), plan.Length);
        int wave = Math.Min(blocks.Count, Math.Max(1, CopyBudget / plan.Length / threads) * threads);
        copies.Take(wave * (plan.Length + Padding));
        for (firstBlock = 0; firstBlock < blocks.Count; firstBlock += blockCount)
        {
            blockCount = Math.Min(wave, blocks.Count - firstBlock);
            Workers.For(blockCount, threads, sumBlock, fromBothEnds: true);
            Workers.For((plan.Length + CachedSums - 1) / CachedSums, threads, addCopies);
        }
    }

    private Span<double> Copy(int index) => copies.Span.Slice(index * (plan.Length + Padding), plan.Length);

    private void AddCopies(int slice, int worker)
    {
        Range part = (slice * CachedSums)..Math.Min((slice + 1) * CachedSums, plan.Length);
        for (int index = 0; index < blockCount; index++)
            TensorPrimitives.Add(shared.Span[part], Copy(index)[part], shared.Span[part]);
    }

    [MethodImpl(Jit.Hot)]
    private void SumBlock(int index, int worker)
    {
        Span<double> sums = Copy(index);
        sums.Clear();
        int tileRows = source.Layout.TileRows;
        for ((long row, long end) = blocks.Bounds(firstBlock + index); row < end; row += tileRows)
        {
            Workers.Cancellation.ThrowIfCancellationRequested();
            Tile tile = source.ReadWeighted(worker, row, (int)Math.Min(tileRows, end - row));
            for (int job = 0; job < plan.Jobs; job++)
                plan.Add(tile, job, sums);
        }

        if (worker == 0)
            Progress?.Report(new FitProgress(Stage, (double)(firstBlock + Workers.Started) / blocks.Count));
    }

    private void StartTiles(long first, long count)
    {
        blocks = new RowBlocks(first, count, source.Layout.TileRows);
        tiles.Take(source.Reserve(Math.Max(1, Math.Min(Workers.Threads, blocks.Count))));
        (firstBlock, blockCount) = (0, 0);
    }

    // Reads the next tile for each thread. False when none is left.
    private bool ReadTiles()
    {
        firstBlock += blockCount;
        blockCount = Math.Min(tiles.Span.Length, blocks.Count - firstBlock);
        Progress?.Report(new FitProgress(Stage, (double)firstBlock / Math.Max(1, blocks.Count)));
        Workers.For(blockCount, blockCount, readTile);
        return blockCount > 0;
    }

    private void ReadTile(int index, int worker)
    {
        (long row, long end) = blocks.Bounds(firstBlock + index);
        tiles.Span[index] = source.ReadWeighted(index, row, (int)(end - row));
    }

    private void SumJob(int job, int worker)
    {
        foreach (Tile tile in tiles.Span[..blockCount])
            plan.Add(tile, job, shared.Span);
    }

    /// <summary>Writes every moment by a native symmetric product, which the threads of that library share.</summary>
    public void SummarizeNatively(NativeAlgebra native, RowSource rows, long first, long count, Moments moments)
    {
        source = rows;
        int width = rows.Layout.Width, basis = rows.Layout.Basis;
        Span<double> upper = total.TakeCleared(width * width);
        for (StartTiles(first, count); ReadTiles();)
        {
            foreach (Tile tile in tiles.Span[..blockCount])
                native.AddGram(tile.Values, tile.Rows, width, tile.Stride, upper);
        }

        for (int j = 0; j < width; j++)
        {
            Span<double> column = moments.Column(j);
            for (int i = 0; i < basis; i++)
                column[i] = upper[(Math.Max(i, j) * width) + Math.Min(i, j)];
            if (j >= basis)
                moments.Squares[j - basis] = upper[(j * width) + j];
        }
    }
}
