using System.Numerics.Tensors;

namespace SindyFast;

/// <summary>The projection onto {0 ≤ v ≤ 1, Σv = h}, which is clip(u − τ, 0, 1) for the τ that gives that sum.</summary>
internal sealed class CappedSimplex
{
    private const int MostTrials = 24;
    private const double SumTolerance = 1e-14;

    private readonly Scratch<double> sorted = new();
    private double shift = double.NaN;
    private double stride;

    /// <summary>The last projection's τ.</summary>
    public double Shift => shift;

    /// <summary>Forgets the last τ, so that the next projection sorts.</summary>
    public void Reset() => shift = double.NaN;

    /// <summary>Searches from the last projection's τ, and sorts if that does not settle. The spans must not overlap.</summary>
    public void Project(ReadOnlySpan<double> values, double total, Span<double> into)
    {
        double last = shift;
        if (double.IsNaN(shift) || !TrySearch(values, total, into))
            ProjectBySorting(values, total, into);
        stride = double.IsNaN(last) ? Math.Abs(shift) / 8 : Math.Abs(shift - last);
    }

    /// <summary>The exact projection in O(m log m), for 0 &lt; h ≤ m.</summary>
    public void ProjectBySorting(ReadOnlySpan<double> values, double total, Span<double> into)
    {
        Span<double> u = sorted.TakeCopy(values);
        u.Sort();

        // τ is less than 1 below the ⌈h⌉-th largest value. Measuring from that one keeps the fractions, however large u is.
        double anchor = u[^(int)Math.Ceiling(total)];
        TensorPrimitives.Subtract(u, anchor, u);

        // Lower τ from 0 through the breakpoints. Entries from `full` up are 1, and those from `rising` up are above 0.
        int full = u.Length, rising;
        while (full > 0 && u[full - 1] >= 1)
            full--;
        double offset = 0, sum = u.Length - full;
        for (rising = full; rising > 0 && u[rising - 1] >= 0; rising--)
            sum += u[rising - 1];
        while (full > rising)
        {
            double fills = u[full - 1] - 1, rises = rising > 0 ? u[rising - 1] : double.NegativeInfinity;
            double next = Math.Max(fills, rises), gain = (full - rising) * (offset - next);
            if (sum + gain >= total)
            {
                offset -= (total - sum) / (full - rising);
                break;
            }

            (sum, offset) = (sum + gain, next);
            (full, rising) = fills >= rises ? (full - 1, rising) : (full, rising - 1);
        }

        TensorPrimitives.Subtract(values, anchor, into);
        UnitClip.Apply(into, offset, into);
        shift = anchor + offset;
    }

    // The sum is piecewise linear in τ, so Newton's step is exact once it stays on one piece. A bracket keeps it honest.
    private bool TrySearch(ReadOnlySpan<double> values, double total, Span<double> into)
    {
        (double At, double Excess) low = (double.NegativeInfinity, 0), high = (double.PositiveInfinity, 0);
        double reach = Math.Max(stride, 1);
        for (int trial = 0; trial < MostTrials; trial++, reach *= 4)
        {
            (double sum, double inside) = UnitClip.Apply(values, shift, into);
            double excess = sum - total;
            if (Math.Abs(excess) <= SumTolerance * total)
                return true;

            (low, high) = excess > 0 ? ((shift, excess), high) : (low, (shift, excess));
            shift += inside > 0 ? excess / inside : Math.CopySign(reach, excess);
            if (!(shift > low.At && shift < high.At))
                shift = low.At + ((high.At - low.At) * Math.Clamp(low.Excess / (low.Excess - high.Excess), 0.1, 0.9));
            if (!(shift > low.At && shift < high.At))
                return false;
        }

        return false;
    }
}
