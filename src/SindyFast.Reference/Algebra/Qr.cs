using static SindyFast.Reference.Vectors;

namespace SindyFast.Reference;

/// <summary>
/// A = QR by Householder reflections, over those columns of A that are independent of the ones before them.
/// </summary>
internal sealed class Qr
{
    // The distance of a column of unit length from the span of the earlier ones, up to which it counts as dependent.
    private const double Dependent = 1e-11;

    private readonly List<double[]> reflectors = [];
    private readonly List<double[]> triangle = [];
    private readonly List<int> kept = [];
    private readonly int width;

    public Qr(IEnumerable<double[]> columns, CancellationToken cancellation)
    {
        foreach (double[] column in columns)
        {
            cancellation.ThrowIfCancellationRequested();
            double[] turned = Turn(column), below = turned[kept.Count..];
            double distance = Norm(below);
            if (distance > Dependent * Norm(column))
            {
                // The reflection in u = below − diagonal · e₁ takes `below` to diagonal · e₁.
                double diagonal = below[0] < 0 ? distance : -distance;
                below[0] -= diagonal;
                double length = Norm(below);
                reflectors.Add([.. below.Select(value => value / length)]);
                triangle.Add([.. turned[..kept.Count], diagonal]);
                kept.Add(width);
            }

            width++;
        }
    }

    /// <summary>The independent columns, in order.</summary>
    public IReadOnlyList<int> Kept => kept;

    /// <summary>The column of R for the kept column at a place in <see cref="Kept"/>.</summary>
    public double[] ColumnOfR(int place) => [.. triangle[place], .. new double[kept.Count - place - 1]];

    /// <summary>Qᵀy, without the part of y that lies outside the span of the columns.</summary>
    public double[] Project(double[] y) => Turn(y)[..kept.Count];

    /// <summary>The x that minimises ½‖y − Ax‖² + tilt · x, with 0 for each dependent column.</summary>
    public double[] Solve(double[] y, double[]? tilt = null)
    {
        // RᵀR x = RᵀQᵀy − tilt, so R x = Qᵀy − u, where Rᵀu = tilt.
        double[] side = Project(y), u = new double[kept.Count], x = new double[width];
        for (int i = 0; tilt is not null && i < kept.Count; i++)
        {
            u[i] = (tilt[kept[i]] - Dot(triangle[i].AsSpan(0, i), u)) / triangle[i][i];
            side[i] -= u[i];
        }

        for (int i = kept.Count - 1; i >= 0; i--)
        {
            x[kept[i]] = side[i] / triangle[i][i];
            AddMultiple(-x[kept[i]], triangle[i], side);
        }

        return x;
    }

    private double[] Turn(double[] column)
    {
        double[] turned = [.. column];
        for (int k = 0; k < reflectors.Count; k++)
            AddMultiple(-2 * Dot(reflectors[k], turned.AsSpan(k)), reflectors[k], turned.AsSpan(k));
        return turned;
    }
}
