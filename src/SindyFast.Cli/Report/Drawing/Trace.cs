using OxyPlot;

namespace SindyFast.Cli;

/// <summary>Any number of points in bounded memory, thinned so that the picture keeps its outline and its spikes.</summary>
/// <param name="isOrdered">Whether the points come in order of x, as a line's do.</param>
internal sealed class Trace(bool isOrdered)
{
    private const int Capacity = 1 << 14, Columns = 2048, Cells = 256;

    private List<DataPoint> points = [];

    public IReadOnlyList<DataPoint> Points => points;

    /// <summary>Whether a number can be drawn: an axis must be able to square its range.</summary>
    public static bool IsDrawable(double value) => Math.Abs(value) < 1e150;

    /// <summary>The lowest and the highest point of each column, in their order.</summary>
    public static List<DataPoint> Extremes(IReadOnlyList<DataPoint> line, int columns)
    {
        if (line.Count <= 2 * columns)
            return [.. line];
        List<DataPoint> kept = [];
        double left = line[0].X, width = (line[^1].X - left) / columns;
        for (int first = 0, next = 0; first < line.Count; first = next)
        {
            (int low, int high, double column) = (first, first, Math.Floor((line[first].X - left) / width));
            for (next = first + 1; next < line.Count && Math.Floor((line[next].X - left) / width) == column; next++)
                (low, high) = (line[next].Y < line[low].Y ? next : low, line[next].Y > line[high].Y ? next : high);
            kept.Add(line[Math.Min(low, high)]);
            if (low != high)
                kept.Add(line[Math.Max(low, high)]);
        }

        return kept;
    }

    /// <summary>
    /// One point from each cell of a grid, which grows coarser until few enough are left. A lone point always stays.
    /// </summary>
    public static List<DataPoint> OnePerCell(IReadOnlyList<DataPoint> cloud, double width, double height, int most)
    {
        const long cellsInColumn = 100_003;
        (HashSet<long> taken, List<DataPoint> kept) = (new(cloud.Count), new(cloud.Count));
        for (double size = 1; ; size *= 1.25)
        {
            taken.Clear();
            kept.Clear();
            foreach (DataPoint point in cloud)
            {
                DataPoint first = kept.Count > 0 ? kept[0] : point;
                long column = (long)Math.Floor((point.X - first.X) / (size * width)),
                    row = (long)Math.Floor((point.Y - first.Y) / (size * height));
                if (taken.Add((column * cellsInColumn) + row))
                    kept.Add(point);
            }

            if (kept.Count <= most)
                return kept;
        }
    }

    public void Add(double x, double y)
    {
        if (!IsDrawable(x) || !IsDrawable(y))
            return;
        points.Add(new DataPoint(x, y));
        if (points.Count < Capacity)
            return;
        points = isOrdered ? Extremes(points, Columns) : OnePerCell(
            points, Extent.Of(points.Select(point => point.X)).Size / Cells,
            Extent.Of(points.Select(point => point.Y)).Size / Cells, Capacity / 2);
    }
}
