namespace SindyFast.Cli;

/// <summary>The range of an axis. It is never empty.</summary>
internal readonly record struct Extent(double Low, double High)
{
    public double Size => High - Low;

    /// <summary>What to subtract from the labels, where they would differ only in their last digits.</summary>
    public double Offset
    {
        get
        {
            double unit = Math.Pow(10, Math.Ceiling(Math.Log10(Size)));
            return Math.Abs(Low) > 1e3 * Size ? Math.Floor(Low / unit) * unit : 0;
        }
    }

    public static Extent Of(IEnumerable<double> values)
    {
        (double low, double high) = (double.PositiveInfinity, double.NegativeInfinity);
        foreach (double value in values)
            (low, high) = (Math.Min(low, value), Math.Max(high, value));
        if (low > high)
            return new Extent(0, 1);
        double size = Math.Max(Math.Abs(low), Math.Abs(high)), spread = size < 1e-150 ? 1 : size / 10;
        return high - low > Math.Max(1e-12 * size, 1e-150) ? new Extent(low, high) : new Extent(low - spread, high + spread);
    }

    public Extent Widened(double share) => new(Low - (share * Size), High + (share * Size));

    public bool Holds(double value) => Low <= value && value <= High;

    public double Clamp(double value) => Math.Clamp(value, Low, High);
}
