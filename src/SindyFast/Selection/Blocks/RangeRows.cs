using System.Runtime.InteropServices;

namespace SindyFast;

/// <summary>
/// Chosen ranges of another source's rows, one after another. Each row is the one that the whole dataset gives, so the
/// derivatives at a range's ends are not one-sided. One thread reads it.
/// </summary>
internal sealed class RangeRows(TermRows all, Sampling sampling) : TermRows(all.Shape, sampling, all.Layout.Extras > 0)
{
    private readonly List<Trajectory> runs = [];
    private (long First, long End)[] ranges = [];

    // The place of each range's first row, and then the number of rows.
    private long[] starts = [0];

    public override long Rows => starts[^1];

    public override TermSet? Polynomial => all.Polynomial;

    public override ReadOnlySpan<Trajectory> DifferencedRuns => CollectionsMarshal.AsSpan(runs);

    /// <summary>The number of rows to pick from.</summary>
    public long AllRows => all.Rows;

    private TermRows All => all;

    public override void Bind(Dataset data, CancellationToken cancellation = default)
    {
        base.Bind(data, cancellation);
        all.Bind(data, cancellation);
        all.Reserve(1);
    }

    public void Pick(params IEnumerable<(long First, long End)> chosen)
    {
        ranges = [.. chosen.Where(range => range.End > range.First)];
        (starts, Weights) = (new long[ranges.Length + 1], null);
        runs.Clear();
        foreach ((int index, (long first, long end)) in ranges.Index())
        {
            starts[index + 1] = starts[index] + end - first;
            foreach (Trajectory run in all.DifferencedRuns)
            {
                (long from, long to) = (Math.Max(first, run.FirstRow), Math.Min(end, run.FirstRow + run.Rows));
                if (from < to)
                    runs.Add(run with { FirstRow = starts[index] + from - first, Rows = (int)(to - from) });
            }
        }
    }

    public override TermRows WithSlopes() => new RangeRows(all.WithSlopes(), Sampling) { ranges = ranges, starts = starts };

    public override void RequireFinite(long firstRow, long count) => all.RequireFinite(0, all.Rows);

    protected override RowReader Open() => new Reader(this);

    private sealed class Reader(RangeRows source) : RowReader
    {
        private Tile? joined;

        public override Tile Read(long firstRow, int count)
        {
            source.Parameters.CopyTo(source.All.Parameters, 0);
            int found = Array.BinarySearch(source.starts, firstRow);
            for (int range = found < 0 ? ~found - 1 : found, done = 0; ; range++)
            {
                long skipped = firstRow + done - source.starts[range];
                int length = (int)Math.Min(count - done, source.starts[range + 1] - firstRow - done);
                Tile part = source.All.Read(0, source.ranges[range].First + skipped, length);
                if (length == count)
                    return part;

                joined ??= new Tile(source.Layout.Width, source.Layout.TileRows);
                joined.Rows = count;
                for (int column = 0; column < joined.Columns; column++)
                    part[column].CopyTo(joined[column][done..]);
                if ((done += length) == count)
                    return joined;
            }
        }
    }
}
