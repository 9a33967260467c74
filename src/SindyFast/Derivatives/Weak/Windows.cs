using System.Numerics.Tensors;
using System.Runtime.CompilerServices;

namespace SindyFast;

/// <summary>
/// The rows that the weak form makes of one stretch. Row k says Σ left[i] · x[i] = Σ right[i] · f[i] over the samples
/// of window k, where f is the right side of the equation. The right weights add up to 1.
/// </summary>
/// <remarks>
/// Over one interval, x[i + 1] − x[i] = ∫f. A window adds up those identities, weighted by a B-spline φ. Summed by
/// parts, the left side is −∫φ′x, so nothing is differenced, and the only error is that of <see cref="IntervalRule"/>,
/// whatever φ and the times are. A second-order equation does the same with the change of slope at each sample.
/// The B-splines add up to 1, so any wider window is a sum of these. One thread uses one instance.
/// </remarks>
internal sealed class Windows(WindowShape shape)
{
    /// <summary>The columns that <see cref="Integrate"/> needs for itself.</summary>
    public const int SpareColumns = Products.Group;

    private readonly IntervalRule rule = new();
    private readonly Scratch<double> elapsed = new(), lefts = new(), rights = new(), sums = new();
    private readonly Scratch<int> offsets = new();
    private readonly Scratch<Window> windows = new();
    private (int Rows, double Step) built;

    public int Count { get; private set; }

    /// <summary>The most windows after any one that share a sample with it.</summary>
    public int Overlap { get; private set; }

    /// <summary>The length of an array that holds one weight for each sample of each window.</summary>
    public int Weights => lefts.Span.Length;

    /// <summary>The right weights of all windows.</summary>
    public ReadOnlySpan<double> Rights => rights.Span;

    /// <summary>Each sample's time since the first. A map has none.</summary>
    public ReadOnlySpan<double> Elapsed => elapsed.Span;

    public Window this[int window]
    {
        [MethodImpl(Jit.Inline)]
        get => windows.Span[window];
    }

    public ReadOnlySpan<double> Left(Window window) => window.WeightsIn(lefts.Span);

    public ReadOnlySpan<double> Right(Window window) => window.WeightsIn(rights.Span);

    /// <summary>Makes these the windows of a stretch. Even stretches of one length and step share theirs.</summary>
    public void Cover(Stretch stretch)
    {
        (int, double) wanted = (stretch.Rows, stretch.IsEven ? stretch.Trajectory.Clock.Step : 0);
        if (stretch.IsEven && built == wanted)
            return;

        built = wanted;
        Count = shape.CountIn(stretch.Rows);
        if (shape.IsMap)
        {
            PairSamples();
            return;
        }

        stretch.ReadElapsed(elapsed.Take(stretch.Rows));
        var splines = new Splines(shape, elapsed.Span);
        Place(splines, stretch.Rows, stretch.IsEven);
        Weigh(splines, stretch.IsEven);
        Finish();
    }

    /// <summary>Writes the right sides' sums of a tile's first columns into the same columns of another.</summary>
    /// <param name="samples">A row for each sample. Its last <see cref="SpareColumns"/> columns are overwritten.</param>
    /// <param name="columns">How many columns to integrate.</param>
    /// <param name="rows">Gets a row for each window.</param>
    [MethodImpl(Jit.Hot)]
    public void Integrate(Tile samples, int columns, Tile rows)
    {
        const int group = Products.Group;
        Span<int> weights = stackalloc int[group], terms = offsets.Take(columns);
        Span<double> products = sums.Take(group * columns), values = samples.Values, result = rows.Values;
        for (int k = 0; k < group; k++)
            weights[k] = (samples.Columns - SpareColumns + k) * samples.Stride;

        for (int first = 0; first < Count; first += group)
        {
            int count = Math.Min(group, Count - first), from = this[first].First;
            int length = this[first + count - 1].End - from;

            // Whole vectors are faster, and zero weights cost nothing.
            length = Math.Min((length + 7) & ~7, samples.Rows - from);
            for (int k = 0; k < group; k++)
            {
                Span<double> padded = values.Slice(weights[k], length);
                padded.Clear();
                if (k < count)
                    Right(this[first + k]).CopyTo(padded[(this[first + k].First - from)..]);
            }

            for (int column = 0; column < columns; column++)
                terms[column] = (column * samples.Stride) + from;
            products.Clear();
            Products.Add(values, weights, terms, length, products);
            for (int column = 0, row = first; column < columns; column++, row += rows.Stride)
            {
                // A copy of a constant length is a single move.
                if (count == group)
                    products.Slice(group * column, group).CopyTo(result.Slice(row, group));
                else
                    products.Slice(group * column, count).CopyTo(result[row..]);
            }
        }
    }

    /// <summary>Writes the left side of each window, given a state's samples.</summary>
    [MethodImpl(Jit.Hot)]
    public void Differentiate(ReadOnlySpan<double> values, Span<double> into)
    {
        for (int k = 0; k < Count; k++)
            into[k] = ShortSpan.Dot(Left(this[k]), this[k].In(values));
    }

    // A map's row is x[i + 1] = f[i].
    private void PairSamples()
    {
        Span<Window> all = windows.Take(Count);
        Span<double> left = lefts.TakeCleared(2 * Count), right = rights.TakeCleared(2 * Count);
        for (int k = 0; k < Count; k++)
            (all[k], left[(2 * k) + 1], right[2 * k]) = (new Window(k, 2, 2 * k), 1, 1);
        Overlap = 1;
    }

    // Gives each window room for all that its rules may reach.
    private void Place(in Splines splines, int rows, bool even)
    {
        Span<Window> all = windows.Take(Count);
        int total = 0, reach = even ? IntervalRule.Reach / 2 : IntervalRule.Reach;
        for (int k = 0; k < Count; k++)
        {
            (int first, int last) = splines.Support(k);
            (first, last) = (Math.Max(0, first - reach), Math.Min(rows - 1, last + reach));
            all[k] = new Window(first, last - first + 1, total);
            total += all[k].Length;
        }

        lefts.TakeCleared(total);
        rights.TakeCleared(total);
    }

    [MethodImpl(Jit.Hot)]
    private void Weigh(in Splines splines, bool even)
    {
        ReadOnlySpan<double> times = elapsed.Span;
        Span<double> left = lefts.Span, right = rights.Span;
        Span<double> atStart = stackalloc double[Splines.MostAlive], atEnd = stackalloc double[Splines.MostAlive];
        for (int piece = 0; piece < splines.Pieces; piece++)
        {
            for (int i = splines.Knot(piece), end = splines.Knot(piece + 1); i < end; i++)
            {
                // The first-order φ is constant over an interval, and the second-order one is linear.
                double length = times[i + 1] - times[i];
                int lowest = splines.Evaluate(piece, shape.Order == 1 ? times[i] + (length / 2) : times[i], atStart);
                if (shape.Order == 1)
                    atStart.CopyTo(atEnd);
                else
                    splines.Evaluate(piece, times[i + 1], atEnd);

                rule.Prepare(times, i, even);
                ReadOnlySpan<int> points = rule.Points;
                ReadOnlySpan<double> early = rule.Early, late = rule.Late;
                for (int k = Math.Max(0, lowest); k < Math.Min(Count, lowest + splines.Alive); k++)
                {
                    (double start, double finish, int origin) =
                        (atStart[k - lowest], atEnd[k - lowest], this[k].Offset - this[k].First);
                    double change = shape.Order == 1 ? start : (start - finish) / length;
                    left[origin + i] -= change;
                    left[origin + i + 1] += change;
                    for (int j = 0; j < points.Length; j++)
                        right[origin + points[j]] += length * ((start * early[j]) + (finish * late[j]));
                }
            }
        }
    }

    // Scales each window, and cuts the room that it did not use, while keeping both ends in order.
    [MethodImpl(Jit.Hot)]
    private void Finish()
    {
        Span<Window> all = windows.Span;
        int reached = 0, begun = int.MaxValue;
        foreach (ref Window window in all)
        {
            Span<double> left = window.WeightsIn(lefts.Span), right = window.WeightsIn(rights.Span);
            double scale = 1 / TensorPrimitives.Sum<double>(right);
            ShortSpan.Scale(left, scale, left);
            ShortSpan.Scale(right, scale, right);
            reached = Math.Max(
                reached, window.First + 1 + Math.Max(left.LastIndexOfAnyExcept(0.0), right.LastIndexOfAnyExcept(0.0)));
            window = window with { Length = reached - window.First };
        }

        Overlap = 0;
        for (int k = Count - 1, last = k; k >= 0; k--)
        {
            Window window = all[k];
            begun = Math.Min(
                begun,
                window.First + Math.Min(Left(window).IndexOfAnyExcept(0.0), Right(window).IndexOfAnyExcept(0.0)));
            all[k] = new Window(begun, window.End - begun, window.Offset + begun - window.First);
            while (all[last].First >= window.End)
                last--;
            Overlap = Math.Max(Overlap, last - k);
        }
    }
}

/// <summary>The samples of one window, and where its weights are kept.</summary>
/// <param name="First">Its first sample in the stretch.</param>
/// <param name="Length">The number of samples.</param>
/// <param name="Offset">The place of its first weight.</param>
internal readonly record struct Window(int First, int Length, int Offset)
{
    public int End => First + Length;

    public ReadOnlySpan<double> In(ReadOnlySpan<double> samples) => samples.Slice(First, Length);

    public Span<double> WeightsIn(Span<double> all) => all.Slice(Offset, Length);
}
