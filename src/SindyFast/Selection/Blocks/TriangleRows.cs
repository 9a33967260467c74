using System.Numerics.Tensors;

namespace SindyFast;

/// <summary>The QR triangles of some blocks, one below another: a few rows with the same products as the blocks' own.</summary>
internal sealed class TriangleRows(BlockSums sums, int[] times) : RowSource(sums.Layout)
{
    private readonly BlockSums sums = sums;
    private readonly int[] times = times;
    private readonly int[] taken = [.. Enumerable.Range(0, times.Length).Where(block => times[block] > 0)];
    private readonly int height = sums.Triangle(0, 0).Length;

    public override long Rows => (long)taken.Length * height;

    public override void RequireFinite(long firstRow, long count)
    {
        // The samples were checked when they were summed.
    }

    protected override RowReader Open() => new Reader(this);

    private sealed class Reader(TriangleRows source) : RowReader
    {
        private readonly Tile tile = new(source.Layout.Width, source.Layout.TileRows);

        public override Tile Read(long firstRow, int count)
        {
            tile.Rows = count;
            for (int done = 0, length; done < count; done += length)
            {
                (int place, int row) = Math.DivRem((int)firstRow + done, source.height);
                int block = source.taken[place];
                length = Math.Min(count - done, source.height - row);
                for (int column = 0; column < tile.Columns; column++)
                    TensorPrimitives.Multiply(
                        source.sums.Triangle(block, column).Slice(row, length), Math.Sqrt(source.times[block]),
                        tile[column][done..]);
            }

            return tile;
        }
    }
}
