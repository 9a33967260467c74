using System.Collections;

namespace SindyFast;

/// <summary>
/// Values spaced evenly in the logarithm. Rounding them makes 0.1 come out as 0.1, whatever the platform's powers.
/// </summary>
internal sealed class LogRange(double first, double last, int count) : IReadOnlyList<double>
{
    private const int Digits = 12;

    // Powers of ten are exact up to this one.
    private const int ExactPowers = 22;

    private readonly double start = Math.Log10(first), span = Math.Log10(last) - Math.Log10(first);

    public int Count => count;

    public double this[int index]
    {
        get
        {
            ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual((uint)index, (uint)count, nameof(index));
            if (index == 0 || index == count - 1)
                return index == 0 ? first : last;
            double exponent = start + (span * index / (count - 1)), value = Math.Pow(10, exponent),
                shift = Digits - 1 - Math.Floor(exponent);
            if (shift is >= 0 and <= ExactPowers && Math.Pow(10, shift) is double scale)
                value = Math.Round(value * scale) / scale;
            return Math.Clamp(value, Math.Min(first, last), Math.Max(first, last));
        }
    }

    public IEnumerator<double> GetEnumerator() => Enumerable.Range(0, count).Select(index => this[index]).GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
}
