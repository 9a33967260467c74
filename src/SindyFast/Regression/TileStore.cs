namespace SindyFast;

/// <summary>
/// Lends tiles for one call, and keeps small ones for the calling thread's next. Tiles are pinned, so new ones cost page
/// faults and a full collection, which together take a quarter of a small search. Any thread may borrow.
/// </summary>
internal sealed class TileStore : IDisposable
{
    private const long MostKeptDoubles = 1 << 19;

    [ThreadStatic]
    private static List<Tile>? kept;

    private readonly List<Tile> free = kept ?? [], lent = [];

    public TileStore() => kept = null;

    /// <summary>A tile whose values are unspecified.</summary>
    public Tile Borrow(int columns, int capacity)
    {
        lock (lent)
        {
            Tile tile = free.Find(one => one.Columns == columns && one.Capacity == capacity) ?? new Tile(columns, capacity);
            free.Remove(tile);
            lent.Add(tile);
            tile.Rows = capacity;
            return tile;
        }
    }

    public void Dispose() => kept = lent.Sum(tile => (long)tile.Values.Length) <= MostKeptDoubles ? lent : null;
}
