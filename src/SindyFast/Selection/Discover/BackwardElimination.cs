using System.Runtime.CompilerServices;

namespace SindyFast;

/// <summary>
/// Starts from a library's first terms and drops the least useful one until none is left. It finds terms that only
/// work together, which adding one at a time does not.
/// </summary>
internal sealed class BackwardElimination
{
    private const double LeastRidge = 1e-11;

    private readonly int order;
    private readonly double[] inverse, target;

    /// <param name="fit">The scaled triangle.</param>
    /// <param name="variance">The variance of a row.</param>
    /// <param name="cancellation">Stops the work.</param>
    [MethodImpl(Jit.Hot)]
    public BackwardElimination(SubsetFit fit, double variance, CancellationToken cancellation)
    {
        // A ridge says that no term is much larger than the left side. Without it, the noise would choose between
        // terms that are nearly dependent, and dependent ones would have no inverse.
        int terms = fit.Terms;
        order = terms + 1;
        double ridge = Math.Max(LeastRidge, Math.Sqrt(variance / Math.Max(variance, fit.TotalSquares)));
        double[] triangle = new double[order * order], work = new double[order * order];
        for (int j = 0; j < order; j++)
        {
            fit.Column(j)[..order].CopyTo(triangle.AsSpan(j * order));
            work[(j * order) + j] = j < terms ? ridge : 0;
        }

        Householder.FoldRows(triangle, order, work, terms, order, cancellation);
        target = triangle[(terms * order)..];
        inverse = work;
        Array.Clear(inverse);
        for (int i = 0; i < terms; i++)
        {
            cancellation.ThrowIfCancellationRequested();
            Span<double> row = inverse.AsSpan(i * order, terms);
            row[i] = 1 / triangle[(i * order) + i];
            for (int j = i + 1; j < terms; j++)
                row[j] = -ShortSpan.Dot(row[i..j], triangle.AsSpan((j * order) + i, j - i)) / triangle[(j * order) + j];
        }
    }

    /// <summary>
    /// The first so many terms, in the reverse of the order in which they are dropped, and the squares that the first
    /// 0, 1, 2, … of those leave.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    public (int[] Ranking, double[] Squares) Rank(int count, CancellationToken cancellation)
    {
        // The rows of S = R⁻¹ and q = Qᵀy give each coefficient as S·q, with variance ‖S‖². A reflection turns the
        // dropped term's row onto the last axis, and that axis is then cut off.
        int[] ranking = [.. Enumerable.Range(0, count)];
        double[] rows = new double[count * count], q = target[..count], squares = new double[count + 1];
        for (int i = 0; i < count; i++)
            inverse.AsSpan(i * order, count).CopyTo(rows.AsSpan(i * count));
        squares[count] = ShortSpan.Squares(target.AsSpan(count));

        for (int size = count; size > 0; size--)
        {
            cancellation.ThrowIfCancellationRequested();
            (int weakest, double least) = (0, double.PositiveInfinity);
            for (int k = 0; k < size; k++)
            {
                ReadOnlySpan<double> row = rows.AsSpan(ranking[k] * count, size);
                double coefficient = ShortSpan.Dot(row, q.AsSpan(0, size));
                double loss = coefficient * coefficient / ShortSpan.Squares(row);
                if (loss < least)
                    (weakest, least) = (k, loss);
            }

            (ranking[weakest], ranking[size - 1]) = (ranking[size - 1], ranking[weakest]);
            squares[size - 1] = squares[size] + least;
            Span<double> mirror = rows.AsSpan(ranking[size - 1] * count, size);
            mirror[^1] += Math.CopySign(Math.Sqrt(ShortSpan.Squares(mirror)), mirror[^1]);
            double scale = -2 / ShortSpan.Squares(mirror);
            for (int k = 0; k < size; k++)
            {
                Span<double> row = k < size - 1 ? rows.AsSpan(ranking[k] * count, size) : q.AsSpan(0, size);
                ShortSpan.Add(scale * ShortSpan.Dot(mirror, row), mirror, row);
            }
        }

        return (ranking, squares);
    }
}
