namespace SindyFast.Reference;

/// <summary>
/// The nearest point of the capped simplex {0 ≤ v ≤ 1, Σv = h}, which is clip(u − τ, 0, 1) for some τ.
/// </summary>
internal static class SimplexProjection
{
    public static double[] Project(double[] u, double h)
    {
        // Fewer than h entries exceed the ⌈h⌉-th largest, and at least h reach it. So τ lies within 1 below it, and
        // measuring from there keeps the digits that large residuals would take.
        double origin = u.OrderDescending().ElementAt((int)Math.Ceiling(h) - 1);
        double[] shifted = [.. u.Select(value => value - origin)];

        // The sum falls as τ rises, so bisect.
        (double low, double high) = (-1, 0);
        for (int halving = 0; halving < 54; halving++)
        {
            double middle = (low + high) / 2, excess = -h;
            foreach (double value in shifted)
                excess += Math.Clamp(value - middle, 0, 1);
            (low, high) = excess >= 0 ? (middle, high) : (low, middle);
        }

        return [.. shifted.Select(value => Math.Clamp(value - low, 0, 1))];
    }
}
