namespace SindyFast.IO;

/// <summary>The line of every row, kept as runs of rows that lie equally many lines apart.</summary>
internal sealed class RowLines
{
    private readonly List<Run> runs = [];
    private FileLine last;
    private long stride;

    public long Rows { get; private set; }

    internal int Runs => runs.Count;

    public void Add(FileLine origin, ReadOnlySpan<long> offsets)
    {
        // Lines increase, so rows that span no more lines than their number lie on consecutive ones.
        int singly = offsets[^1] - offsets[0] == offsets.Length - 1 ? Math.Min(3, offsets.Length) : offsets.Length;
        foreach (long offset in offsets[..singly])
            Add(origin.After(offset));
        (last, Rows) = (origin.After(offsets[^1]), Rows + offsets.Length - singly);
    }

    public void Add(FileLine place)
    {
        long gap = place.Line - last.Line;
        if (gap != stride || place.File != last.File)
        {
            // A run's second row sets its stride.
            bool second = stride == 0 && gap > 0 && place.File == last.File;
            stride = second ? gap : 0;
            if (second)
                runs[^1] = runs[^1] with { Stride = gap };
            else
                runs.Add(new Run(Rows, place, 0));
        }

        last = place;
        Rows++;
    }

    public FileLine Locate(long row)
    {
        int found = runs.BinarySearch(
            new Run(row, default, 0), Comparer<Run>.Create((left, right) => left.FirstRow.CompareTo(right.FirstRow)));
        Run run = runs[found >= 0 ? found : ~found - 1];
        return run.Start with { Line = run.Start.Line + ((row - run.FirstRow) * run.Stride) };
    }

    private readonly record struct Run(long FirstRow, FileLine Start, long Stride);
}
