namespace SindyFast;

/// <summary>What the windows of a weak form look like.</summary>
/// <param name="Order">The derivative on the left side: 1 or 2, or 0 for the next sample of a map.</param>
/// <param name="Stride">The samples from one window to the next.</param>
internal readonly record struct WindowShape(int Order, int Stride)
{
    public bool IsMap => Order == 0;

    /// <summary>The fewest samples that make a row.</summary>
    public int FewestSamples => IsMap ? 2 : 3;

    /// <summary>The degree of the B-splines. At a stride of 1 a window is a hat over three samples.</summary>
    public int Degree => Stride == 1 ? 1 : Order + 1;

    /// <summary>
    /// How many B-splines at each end of a stretch are left out, because they or their slopes do not vanish there.
    /// </summary>
    public int Unused => Stride == 1 ? 1 : Order;

    public int PiecesIn(int samples) => Math.Max(Order, (samples - 1 + (Stride / 2)) / Stride);

    public int CountIn(int samples) =>
        samples < FewestSamples ? 0 : IsMap ? samples - 1 : PiecesIn(samples) + Degree - (2 * Unused);
}
