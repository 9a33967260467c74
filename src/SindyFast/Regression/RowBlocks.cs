namespace SindyFast;

/// <summary>
/// A range of rows cut into blocks of whole tiles. The cuts depend on the sizes alone, never on the threads, so results
/// that are combined block by block have the same bits on any number of threads.
/// </summary>
internal readonly record struct RowBlocks(long First, long Rows, long BlockRows)
{
    // Below about this many multiply-adds, the work is done before another thread has woken.
    private const double ThreadedWork = 1e6;

    public int Count => (int)((Rows + BlockRows - 1) / BlockRows);

    public static RowBlocks Cut(long first, long rows, int tileRows, long leastRows, int mostBlocks)
    {
        long wanted = Math.Max(leastRows, (rows + mostBlocks - 1) / mostBlocks);
        return new RowBlocks(first, rows, (wanted + tileRows - 1) / tileRows * tileRows);
    }

    public (long First, long End) Bounds(int block) =>
        (First + (block * BlockRows), First + Math.Min(Rows, (block + 1) * BlockRows));

    public int UsefulThreads(Workers workers, double workForEachRow) =>
        Rows * workForEachRow < ThreadedWork ? 1 : Math.Clamp(Count, 1, workers.Threads);
}
