using System.Runtime.CompilerServices;

namespace SindyFast;

/// <summary>
/// Integrates sampled values over the interval from one sample to the next, through the polynomial that passes through
/// the eight samples around it. Three samples alone give Simpson's rule.
/// </summary>
internal sealed class IntervalRule
{
    /// <summary>How many samples beyond the interval's own two a rule may reach, on either side.</summary>
    public const int Reach = 12;

    private const int MostPoints = 8;

    // Samples closer together than this share of the interval would get huge weights of opposite signs.
    private const double LeastSpacing = 0.5;

    private readonly int[] points = new int[MostPoints];
    private readonly double[] early = new double[MostPoints];
    private readonly double[] late = new double[MostPoints];
    private readonly double[] nodes = new double[MostPoints];
    private int count;

    /// <summary>The samples that the rule reads.</summary>
    public ReadOnlySpan<int> Points => points.AsSpan(0, count);

    /// <summary>The weights of the mean of f · (1 − u), where u runs from 0 to 1 over the interval.</summary>
    public ReadOnlySpan<double> Early => early.AsSpan(0, count);

    /// <summary>The weights of the mean of f · u.</summary>
    public ReadOnlySpan<double> Late => late.AsSpan(0, count);

    /// <summary>Makes this the rule for the interval that starts at a sample.</summary>
    [MethodImpl(Jit.Hot)]
    public void Prepare(ReadOnlySpan<double> times, int interval, bool even)
    {
        int before = count;
        Choose(times, interval);
        bool same = count == before;
        double length = times[interval + 1] - times[interval];
        for (int j = 0; j < count; j++)
        {
            double node = even ? points[j] - interval : (times[points[j]] - times[interval]) / length;
            same &= node == nodes[j];
            nodes[j] = node;
        }

        if (!same)
            Weigh();
    }

    // Takes samples from either side in turn.
    [MethodImpl(Jit.Inline)]
    private void Choose(ReadOnlySpan<double> times, int interval)
    {
        double spacing = LeastSpacing * (times[interval + 1] - times[interval]);
        int lowest = Math.Max(0, interval - Reach), highest = Math.Min(times.Length - 1, interval + 1 + Reach);
        int left = points[0] = interval, right = points[1] = interval + 1;
        count = 2;
        for (int before = 0; count > before && count < MostPoints;)
        {
            before = count;
            int next = left - 1;
            while (next >= lowest && times[left] - times[next] < spacing)
                next--;
            if (next >= lowest)
                points[count++] = left = next;

            next = right + 1;
            while (next <= highest && times[next] - times[right] < spacing)
                next++;
            if (next <= highest && count < MostPoints)
                points[count++] = right = next;
        }
    }

    // A rule is exact for the Newton polynomials Nₖ = (u − u₀)…(u − uₖ₋₁), which is a triangular system in its weights.
    // Björck and Pereyra's two sweeps solve it: from the moments of powers to those of the Nₖ, then to the weights.
    [MethodImpl(Jit.Hot)]
    private void Weigh()
    {
        for (int k = 0; k < count; k++)
            (early[k], late[k]) = (1.0 / ((k + 1) * (k + 2)), 1.0 / (k + 2));
        for (int k = 0; k < count - 1; k++)
        {
            for (int i = count - 1; i > k; i--)
                (early[i], late[i]) = (early[i] - (nodes[k] * early[i - 1]), late[i] - (nodes[k] * late[i - 1]));
        }

        for (int k = count - 2; k >= 0; k--)
        {
            for (int i = k + 1; i < count; i++)
            {
                double inverse = 1 / (nodes[i] - nodes[i - k - 1]);
                (early[i], late[i]) = (early[i] * inverse, late[i] * inverse);
            }

            for (int i = k; i < count - 1; i++)
                (early[i], late[i]) = (early[i] - early[i + 1], late[i] - late[i + 1]);
        }
    }
}
