using System.Runtime.CompilerServices;

namespace SindyFast;

/// <summary>The covariance of a stretch's rows, and its Cholesky factor L. Only windows that overlap are correlated.</summary>
internal sealed class BandedCovariance
{
    // A model that is fast beside the sampling can leave some sum of rows with next to no noise. Each row gets this share
    // of its variance more, which bounds the factor's inverse. A floor on the pivots would not: later rows grow on it.
    private const double Ridge = 1e-12;

    // Entry (k, k − d) is at k · width + d. The factor's diagonal is kept as its reciprocal.
    private readonly Scratch<double> band = new();
    private int count;
    private int width;

    public void Clear(Windows windows)
    {
        (count, width) = (windows.Count, windows.Overlap + 1);
        band.TakeCleared(count * width);
    }

    /// <summary>Adds a source of white noise, given how each window responds to it at each sample.</summary>
    [MethodImpl(Jit.Hot)]
    public void Add(Windows windows, ReadOnlySpan<double> responses)
    {
        Span<double> entries = band.Span;
        for (int k = 0; k < count; k++)
        {
            Window late = windows[k];
            for (int d = 0; d < Math.Min(width, k + 1) && windows[k - d] is var early && early.End > late.First; d++)
            {
                int shared = early.End - late.First;
                entries[(k * width) + d] += ShortSpan.Dot(
                    responses.Slice(late.Offset, shared), responses.Slice(early.Offset + late.First - early.First, shared));
            }
        }
    }

    /// <summary>Makes this first + weight · second.</summary>
    [MethodImpl(Jit.Hot)]
    public void Mix(BandedCovariance first, BandedCovariance second, double weight)
    {
        (count, width) = (first.count, first.width);
        ShortSpan.Add(weight, second.band.Span, band.TakeCopy(first.band.Span));
    }

    /// <summary>Replaces the covariance by its factor.</summary>
    [MethodImpl(Jit.Hot)]
    public void Factor()
    {
        Span<double> entries = band.Span;
        for (int k = 0; k < count; k++)
        {
            Span<double> row = entries.Slice(k * width, Math.Min(width, k + 1));
            double pivot = (1 + Ridge) * row[0];
            for (int d = row.Length - 1; d > 0; d--)
            {
                int above = (k - d) * width;
                double sum = row[d];
                for (int e = d + 1; e < row.Length; e++)
                    sum -= row[e] * entries[above + e - d];
                row[d] = sum * entries[above];
                pivot -= row[d] * row[d];
            }

            row[0] = 1 / Math.Sqrt(pivot);
        }
    }

    /// <summary>The logarithm of the factored covariance's determinant.</summary>
    public double LogDeterminant()
    {
        double sum = 0;
        for (int k = 0; k < count; k++)
            sum -= 2 * Math.Log(band.Span[k * width]);
        return sum;
    }

    /// <summary>Replaces some columns by L⁻¹ times them, which makes their rows' noise independent and of variance 1.</summary>
    [MethodImpl(Jit.Hot)]
    public void Whiten(Span<double> values, int columns, int stride)
    {
        ReadOnlySpan<double> entries = band.Span;
        for (int k = 0; k < count; k++)
        {
            // A column's rows depend on each other, so going across the columns keeps the processor busy.
            ReadOnlySpan<double> row = entries.Slice(k * width, Math.Min(width, k + 1));
            for (int column = 0, at = k; column < columns; column++, at += stride)
            {
                double sum = values[at];
                for (int d = 1; d < row.Length; d++)
                    sum -= row[d] * values[at - d];
                values[at] = sum * row[0];
            }
        }
    }

    /// <summary>Replaces a whitened column by L⁻ᵀ times it, which completes a solve with the covariance.</summary>
    [MethodImpl(Jit.Hot)]
    public void FinishSolve(Span<double> values)
    {
        ReadOnlySpan<double> entries = band.Span;
        for (int k = count - 1; k >= 0; k--)
        {
            values[k] *= entries[k * width];
            for (int d = 1; d < Math.Min(width, k + 1); d++)
                values[k - d] -= entries[(k * width) + d] * values[k];
        }
    }
}
