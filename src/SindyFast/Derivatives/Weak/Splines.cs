using System.Runtime.CompilerServices;

namespace SindyFast;

/// <summary>The B-splines of a stretch. Their knots are samples, a stride apart, and repeat at the ends.</summary>
internal readonly ref struct Splines(WindowShape shape, ReadOnlySpan<double> times)
{
    public const int MostAlive = 4;

    private readonly ReadOnlySpan<double> times = times;

    /// <summary>The spans between knots.</summary>
    public int Pieces { get; } = shape.PiecesIn(times.Length);

    /// <summary>How many B-splines are not zero within a piece.</summary>
    public int Alive => shape.Degree + 1;

    /// <summary>The sample at which a piece starts.</summary>
    [MethodImpl(Jit.Inline)]
    public int Knot(int piece) => (times.Length - 1) * Math.Clamp(piece, 0, Pieces) / Pieces;

    /// <summary>The first and last sample of a window's B-spline.</summary>
    public (int First, int Last) Support(int window) =>
        (Knot(window + shape.Unused - shape.Degree), Knot(window + shape.Unused + 1));

    /// <summary>Writes the live B-splines at a time, by de Boor's recurrence, and returns the window of the first.</summary>
    [MethodImpl(Jit.Hot)]
    public int Evaluate(int piece, double time, Span<double> values)
    {
        Span<double> since = stackalloc double[MostAlive], until = stackalloc double[MostAlive];
        values[0] = 1;
        for (int degree = 1; degree < Alive; degree++)
        {
            (since[degree], until[degree]) = (time - times[Knot(piece + 1 - degree)], times[Knot(piece + degree)] - time);
            double carried = 0;
            for (int k = 0; k < degree; k++)
            {
                double share = values[k] / (until[k + 1] + since[degree - k]);
                values[k] = carried + (until[k + 1] * share);
                carried = since[degree - k] * share;
            }

            values[degree] = carried;
        }

        return piece - shape.Unused;
    }
}
