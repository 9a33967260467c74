using System.Runtime.CompilerServices;

namespace SindyFast;

/// <summary>A copy of a few rows of another source, for passes that come back to them many times.</summary>
internal sealed class PickedRows(RowSource source) : RowSource(source.Layout)
{
    /// <summary>The most doubles to hold: 32 MB.</summary>
    public const int Budget = 1 << 22;

    private readonly RowSource source = source;
    private readonly Scratch<double> values = new();
    private int count;

    public override long Rows => count;

    public override ProductPlan Products => source.Products;

    /// <summary>Copies some rows, given in rising order, without their weights.</summary>
    [MethodImpl(Jit.Hot)]
    public void Pick(ReadOnlySpan<int> rows)
    {
        (int width, int tileRows) = (Layout.Width, Layout.TileRows);
        Span<double> columns = values.Take(rows.Length * width);
        count = rows.Length;
        source.Reserve(1);
        for (int from = 0, to = 0; from < rows.Length; from = to)
        {
            int first = rows[from];
            while (to < rows.Length && rows[to] < first + tileRows)
                to++;
            Tile tile = source.Read(0, first, rows[to - 1] - first + 1);
            for (int column = 0; column < width; column++)
            {
                Span<double> whole = tile[column], picked = columns.Slice(column * count, count);
                for (int k = from; k < to; k++)
                    picked[k] = whole[rows[k] - first];
            }
        }
    }

    public override void RequireFinite(long firstRow, long count) => source.RequireFinite(0, source.Rows);

    protected override RowReader Open() => new Reader(this);

    private sealed class Reader(PickedRows rows) : RowReader
    {
        private readonly Tile tile = new(rows.Layout.Width, rows.Layout.TileRows);

        [MethodImpl(Jit.Hot)]
        public override Tile Read(long firstRow, int count)
        {
            tile.Rows = count;
            ReadOnlySpan<double> values = rows.values.Span;
            for (int column = 0; column < tile.Columns; column++)
                values.Slice((column * rows.count) + (int)firstRow, count).CopyTo(tile[column]);
            return tile;
        }
    }
}
