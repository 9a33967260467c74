using System.Numerics;
using System.Runtime.CompilerServices;

namespace SindyFast;

/// <summary>Finds one place of the sorted order in linear time.</summary>
internal static class OrderStatistic
{
    private const int SortedLength = 16;

    /// <summary>
    /// The value that sorting would put at <paramref name="rank"/>. Reorders the values, which must hold no NaN.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    public static double Select(Span<double> values, int rank)
    {
        // Sorting what is left after too many rounds bounds the worst case.
        for (int rounds = 4 * BitOperations.Log2((uint)values.Length); values.Length > SortedLength && rounds > 0; rounds--)
        {
            double a = values[values.Length / 4], b = values[values.Length / 2], c = values[values.Length / 4 * 3];
            double pivot = Math.Max(Math.Min(a, b), Math.Min(Math.Max(a, b), c));
            int below = MoveToFront(values, pivot);
            if (rank < below)
            {
                values = values[..below];
                continue;
            }

            if (below == 0 && rank < (below = MoveToFront(values, Math.BitIncrement(pivot))))
                return pivot;
            values = values[below..];
            rank -= below;
        }

        values.Sort();
        return values[rank];
    }

    // Every value is swapped, so there is no branch to mispredict.
    [MethodImpl(Jit.Hot)]
    private static int MoveToFront(Span<double> values, double bound)
    {
        int front = 0;
        for (int i = 0; i < values.Length; i++)
        {
            double value = values[i];
            values[i] = values[front];
            values[front] = value;
            front += value < bound ? 1 : 0;
        }

        return front;
    }
}
