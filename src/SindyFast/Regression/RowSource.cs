using System.Runtime.CompilerServices;

namespace SindyFast;

/// <summary>Fills a tile with rows of [Θ Ẋ]. One thread uses one reader.</summary>
internal abstract class RowReader
{
    /// <summary>Writes every column of the layout afresh, so the caller may overwrite the tile.</summary>
    public abstract Tile Read(long firstRow, int count);
}

/// <summary>The rows of a regression, which exist only a tile at a time. One pass uses a source at a time.</summary>
internal abstract class RowSource(RowLayout layout)
{
    private RowReader?[] readers = [];

    public RowLayout Layout => layout;

    public abstract long Rows { get; }

    /// <summary>The weight of each row, or null if all are 1.</summary>
    public RowWeights? Weights { get; set; }

    /// <summary>The terms, if the leading columns are exactly their monomials.</summary>
    public virtual TermSet? Polynomial => null;

    /// <summary>The stretches within which a row's left side is differenced from its neighbours' samples.</summary>
    public virtual ReadOnlySpan<Trajectory> DifferencedRuns => [];

    /// <summary>The samples that were left out before any row was made.</summary>
    public virtual IReadOnlyList<long> Outliers => [];

    public virtual ProductPlan Products => field ??= ProductPlan.Whole(layout, Polynomial);

    /// <summary>
    /// Makes room for up to so many readers, and returns how many fit in memory, each with some more doubles.
    /// </summary>
    public int Reserve(int wanted, int besides = 0)
    {
        double tileBytes = sizeof(double) * (((double)layout.Width * layout.TileRows) + besides);
        while (wanted > 1 && !Limits.Fits(4 * wanted * tileBytes))
            wanted /= 2;
        if (readers.Length < wanted)
            Array.Resize(ref readers, wanted);
        return wanted;
    }

    public Tile Read(int reader, long firstRow, int count) => (readers[reader] ??= Open()).Read(firstRow, count);

    /// <summary>Reads rows times the roots of their weights, so that each product of two columns has the weight once.</summary>
    [MethodImpl(Jit.Hot)]
    public Tile ReadWeighted(int reader, long firstRow, int count)
    {
        Tile tile = Read(reader, firstRow, count);
        if (Weights is not null)
        {
            ReadOnlySpan<double> roots = Weights.Roots.Slice((int)firstRow, count);
            for (int column = layout.Width - 1; column >= 0; column--)
                Elementwise.Multiply(tile[column], roots, tile[column]);
        }

        return tile;
    }

    /// <summary>The sample that a row stands for, counted through the whole dataset.</summary>
    public virtual long SampleOf(long row) => row;

    /// <summary>Called when a sum over these rows is not finite. Throws if the input is to blame.</summary>
    public abstract void RequireFinite(long firstRow, long count);

    /// <summary>The first row and column that hold a NaN or an infinity.</summary>
    protected (long Row, int Column, double Value)? FindNotFinite(long firstRow, long count)
    {
        Reserve(1);
        for (long row = firstRow, end = firstRow + count; row < end; row += layout.TileRows)
        {
            Tile tile = Read(0, row, (int)Math.Min(layout.TileRows, end - row));
            for (int i = 0; i < tile.Rows; i++)
            {
                for (int column = 0; column < layout.Width; column++)
                {
                    if (!double.IsFinite(tile[column][i]))
                        return (row + i, column, tile[column][i]);
                }
            }
        }

        return null;
    }

    protected abstract RowReader Open();
}
