using System.Numerics.Tensors;
using static System.FormattableString;

namespace SindyFast;

/// <summary>
/// The moments of contiguous blocks of rows, from one pass. A fold or a bootstrap sample is a sum of them, so nothing
/// cancels. Where the normal equations are too coarse, each block's QR triangle stands in for its rows. Safe to share.
/// </summary>
internal sealed class BlockSums
{
    public const int MostBlocks = 1000;

    // A smaller block is too little work to share between threads, so they take a block each.
    private const double SharedWork = 5e6;

    private readonly Moments[] blocks;
    private readonly Lazy<double[][]>? triangles;

    // Where each column of the layout is in the triangles, which may be a higher degree's.
    private readonly int[] columns;

    private BlockSums(FitPlan plan, Moments[] blocks, Lazy<double[][]>? triangles, int[]? columns = null)
    {
        (Plan, this.blocks, this.triangles) = (plan, blocks, triangles);
        this.columns = columns ?? [.. Enumerable.Range(0, Layout.Width)];
        Total = new Moments(Layout);
        Sum([.. blocks.Select(_ => 1)], Total);
        if (!Total.IsFinite)
            throw Reduction.Overflow();
    }

    public FitPlan Plan { get; }

    public RowLayout Layout => blocks[0].Layout;

    public int Count => blocks.Length;

    public Moments Total { get; }

    public bool HasRows => triangles is not null;

    public Moments this[int block] => blocks[block];

    /// <summary>The first row of a block, where so many rows are cut into blocks as equal as can be.</summary>
    public static long Start(int block, int count, long rows) => rows * block / count;

    /// <summary>Sums the rows that a source is bound to. It must stay bound while the result is in use.</summary>
    public static BlockSums Of(
        FitPlan plan, TermRows rows, int count, IProgress<FitProgress>? progress, CancellationToken cancellation)
    {
        RequireMemory(rows.Layout, 2 * count);
        var algebra = new Algebra(plan.Options.Backend, new Workers(plan.Options.Threads) { Cancellation = cancellation });
        var blocks = new Moments[count];
        ProductPlan products = rows.Products;
        if ((double)rows.Rows / count * products.Length < SharedWork)
        {
            var whole = new RowBlocks(0, rows.Rows, (rows.Rows + count - 1) / count);
            algebra.Workers.For(count, rows.Reserve(whole.UsefulThreads(algebra.Workers, products.Length)), SumAlone);
        }
        else
        {
            var pass = new SummaryPass(algebra);
            for (int block = 0; block < count; block++)
            {
                pass.Summarize(rows, First(block), Length(block), blocks[block] = new Moments(rows.Layout));
                progress?.Report(new FitProgress("Summing", (block + 1.0) / count));
            }
        }

        for (int block = 0; block < count; block++)
            Reduction.RequireFinite(blocks[block], rows, First(block), Length(block));
        return new BlockSums(plan, blocks, new Lazy<double[][]>(() => [.. Enumerable.Range(0, count).Select(Fold)]));

        long First(int block) => Start(block, count, rows.Rows);

        long Length(int block) => First(block + 1) - First(block);

        void SumAlone(int block, int worker)
        {
            double[] sums = new double[products.Length];
            for (long row = First(block), end = First(block + 1); row < end; row += rows.Layout.TileRows)
            {
                Tile tile = rows.Read(worker, row, (int)Math.Min(rows.Layout.TileRows, end - row));
                for (int job = 0; job < products.Jobs; job++)
                    products.Add(tile, job, sums);
            }

            products.Unpack(sums, blocks[block] = new Moments(rows.Layout) { Rows = Length(block), Weight = Length(block) });
        }

        double[] Fold(int block)
        {
            double[] triangle = new double[rows.Layout.Width * rows.Layout.Width];
            new TrianglePass(algebra)
                .Fold(rows, First(block), Length(block), [.. Enumerable.Range(0, rows.Layout.Width)], triangle);
            return triangle;
        }
    }

    /// <summary>Takes summaries that are known to merge, and joins neighbours so that there are so many blocks.</summary>
    public static BlockSums Of(FitPlan plan, IReadOnlyList<Summary> summaries, int count)
    {
        RequireMemory(RowLayout.Of(plan.Shape), 2 * count);
        return new BlockSums(plan, [.. Enumerable.Range(0, count).Select(Block)], null);

        Moments Block(int block) =>
            Summary.Merge(
                summaries.Take((int)Start(block, count, summaries.Count)..(int)Start(block + 1, count, summaries.Count)))
                .MomentsFor(plan);
    }

    /// <summary>The same blocks for a plan with some of the terms, as a lower degree has.</summary>
    public BlockSums Corner(FitPlan plan)
    {
        if (plan.Shape.Terms.Names.SequenceEqual(Plan.Shape.Terms.Names))
            return this;
        RowLayout layout = RowLayout.Of(plan.Shape);
        int[] terms = [.. plan.Shape.Terms.Names.Select(Plan.Shape.Terms.IndexOf)],
            equations = [.. Enumerable.Range(0, layout.Equations)];
        int[] kept =
        [
            .. columns[..layout.FirstTerm], .. terms.Select(term => columns[Layout.FirstTerm + term]),
            .. columns[Layout.Basis..],
        ];
        return new BlockSums(plan, [.. blocks.Select(block => block.Select(layout, terms, equations))], triangles, kept);
    }

    /// <summary>The moments of each block taken so many times.</summary>
    public void Sum(ReadOnlySpan<int> times, Moments into)
    {
        into.Reset(Layout);
        into.Values.Clear();
        (into.Rows, into.Weight) = (0, 0);
        for (int block = 0; block < blocks.Length; block++)
        {
            if (times[block] == 0)
                continue;
            TensorPrimitives.MultiplyAddEstimate(blocks[block].Values, times[block], into.Values, into.Values);
            (into.Rows, into.Weight) =
                (into.Rows + (times[block] * blocks[block].Rows), into.Weight + (times[block] * blocks[block].Weight));
        }
    }

    /// <summary>A column of a block's triangle. The first call makes a second pass over the rows.</summary>
    public ReadOnlySpan<double> Triangle(int block, int column)
    {
        int order = columns[^1] + 1;
        return triangles!.Value[block].AsSpan(columns[column] * order, order);
    }

    private static void RequireMemory(RowLayout layout, int matrices)
    {
        double bytes = (double)sizeof(double) * layout.Width * layout.Width * matrices;
        if (!Limits.Fits(2 * bytes))
            throw Limits.OutOfMemory(
                Invariant($"Summing {layout.Terms:N0} terms in blocks"), 2 * bytes,
                "Use fewer folds or blocks, or fewer terms.");
    }
}
