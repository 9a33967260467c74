using System.Numerics.Tensors;
using System.Runtime.CompilerServices;

namespace SindyFast;

/// <summary>
/// QR of a triangle stacked on new rows. Reflector j is I − τ u uᵀ, where u is 1 in row j of the triangle and v in the
/// new rows, so the triangle's zeros are never touched. Reflectors are applied four at a time.
/// </summary>
internal static class Householder
{
    private const int Group = Products.Group;

    // The columns that are reflected together: few enough to be in cache still when they are updated.
    private const int Strip = 12;

    // Below this a sum of squares has lost digits to underflow, and its reflector would not be orthogonal.
    private const double NegligibleSquares = 1e-290;

    /// <inheritdoc cref="ILinearAlgebra.FoldRows"/>
    [MethodImpl(Jit.Hot)]
    public static void FoldRows(
        Span<double> triangle, int order, Span<double> rows, int count, int stride, CancellationToken cancellation)
    {
        Span<int> reflectors = stackalloc int[Group], strip = stackalloc int[Strip];
        Span<double> taus = stackalloc double[Group], weights = stackalloc double[Group];
        Span<double> overlaps = stackalloc double[Group * Group], sums = stackalloc double[Group * Strip];

        for (int first = 0; first < order && count > 0; first += Group)
        {
            cancellation.ThrowIfCancellationRequested();
            int end = Math.Min(first + Group, order);
            for (int j = first; j < end; j++)
            {
                reflectors[j - first] = j * stride;
                taus[j - first] = Reflect(triangle, order, rows, count, stride, j, end);
            }

            if (end == order)
                break;

            overlaps.Clear();
            Products.Add(rows, reflectors, reflectors[..^1], count, overlaps);
            for (int next = end; next < order; next += Strip)
            {
                int width = Math.Min(Strip, order - next);
                for (int k = 0; k < width; k++)
                    strip[k] = (next + k) * stride;
                sums.Clear();
                Products.Add(rows, reflectors, strip[..width], count, sums);

                for (int k = 0; k < width; k++)
                {
                    // Each reflector sees the column as the ones before it left it, which the overlaps vᵢ·vⱼ supply.
                    Span<double> head = triangle.Slice(((next + k) * order) + first, Group);
                    for (int i = 0; i < Group; i++)
                    {
                        double product = head[i] + sums[(Group * k) + i];
                        for (int j = 0; j < i; j++)
                            product += weights[j] * overlaps[(Group * j) + i];
                        weights[i] = -taus[i] * product;
                        head[i] += weights[i];
                    }

                    Combination.Add(rows, reflectors, weights, rows.Slice(strip[k], count));
                }
            }
        }
    }

    // Makes reflector j, leaves its v in column j, applies it to the columns before `end`, and returns τ.
    [MethodImpl(Jit.Hot)]
    private static double Reflect(Span<double> triangle, int order, Span<double> rows, int count, int stride, int j, int end)
    {
        Span<int> group = stackalloc int[Group];
        Span<double> products = stackalloc double[Group];
        for (int i = 0; i < Group; i++)
            group[i] = Math.Min(j + i, end - 1) * stride;
        Products.Add(rows, group, group[..1], count, products);
        if (products[0] < NegligibleSquares)
            return 0;

        double pivot = triangle[(j * order) + j];
        double length = -Math.CopySign(Math.Sqrt((pivot * pivot) + products[0]), pivot);
        double tau = (length - pivot) / length, scale = 1 / (pivot - length);
        triangle[(j * order) + j] = length;
        Span<double> v = rows.Slice(j * stride, count);
        TensorPrimitives.Multiply(v, scale, v);

        for (int k = j + 1; k < end; k++)
        {
            double weight = -tau * (triangle[(k * order) + j] + (scale * products[k - j]));
            triangle[(k * order) + j] += weight;
            Combination.Add(rows, group[..1], [weight], rows.Slice(k * stride, count));
        }

        return tau;
    }
}
