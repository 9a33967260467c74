using System.Numerics.Tensors;
using System.Runtime.CompilerServices;

namespace SindyFast;

/// <summary>
/// Least squares on a few terms, from the QR triangle of [Θ y], and what adding, dropping or swapping one would do.
/// Columns are scaled to length 1, so nothing here depends on their units.
/// </summary>
internal sealed class SubsetFit
{
    // A column is a combination of others if this share of its squares is all that they leave. The first bound is for a
    // share that is found by subtraction, and the second for one that is found directly.
    private const double NearlyDependent = 1e-14, Dependent = 1e-26;

    private readonly int order;
    private readonly double[] columns, rows, lengths, residual, overlaps, leftOver;
    private readonly int[] offsets;
    private readonly Scratch<double> basis = new(), parts = new(), inverse = new(), along = new(), sweep = new();
    private int[] chosen = [];

    /// <param name="triangle">Upper, column-major, with the left side last.</param>
    /// <param name="terms">The number of terms.</param>
    /// <param name="barred">Terms to take as zero, so that no fit holds them.</param>
    [MethodImpl(Jit.Hot)]
    public SubsetFit(ReadOnlySpan<double> triangle, int terms, ReadOnlySpan<int> barred = default)
    {
        (Terms, order) = (terms, terms + 1);
        Stride = (order + 7) & ~7;
        (columns, rows, lengths) = (new double[order * Stride], new double[order * Stride], new double[order]);
        (residual, overlaps, leftOver, offsets) = (new double[Stride], new double[Stride], new double[Stride], new int[order]);
        for (int j = 0; j < order; j++)
        {
            ReadOnlySpan<double> column = triangle.Slice(j * order, j + 1);
            offsets[j] = j * Stride;
            lengths[j] = j == terms ? 1 : barred.Contains(j) ? 0 : Math.Sqrt(ShortSpan.Squares(column));
            double scale = lengths[j] > 0 ? 1 / lengths[j] : 0;
            for (int i = 0; i <= j; i++)
                columns[(j * Stride) + i] = rows[(i * Stride) + j] = column[i] * scale;
        }

        TotalSquares = ShortSpan.Squares(Column(terms));
        FullSquares = triangle[^1] * triangle[^1];
    }

    public int Terms { get; }

    /// <summary>The squares of the left side.</summary>
    public double TotalSquares { get; }

    /// <summary>The squares that the whole library leaves.</summary>
    public double FullSquares { get; }

    /// <summary>The squares that the last <see cref="Fit"/> left.</summary>
    public double Squares { get; private set; }

    private int Stride { get; }

    /// <summary>A scaled column of the triangle, padded with zeros.</summary>
    public ReadOnlySpan<double> Column(int index) => columns.AsSpan(index * Stride, Stride);

    /// <summary>Fits some terms, given in increasing order. False if they are dependent.</summary>
    [MethodImpl(Jit.Hot)]
    public bool Fit(int[] terms)
    {
        chosen = terms;
        int size = terms.Length;
        Span<double> units = basis.Take(size * Stride), solved = inverse.TakeCleared(size * size),
            weights = sweep.Take(2 * size);
        for (int k = 0; k < size; k++)
        {
            Span<double> unit = units.Slice(k * Stride, Stride), above = weights[..k];
            Column(terms[k]).CopyTo(unit);
            double squares = Orthogonalize(unit, above, weights.Slice(size, k));
            if (squares < Dependent)
                return false;

            // Row i of `solved` is row i of the inverse of the chosen columns' own triangle.
            double scale = 1 / Math.Sqrt(squares);
            ShortSpan.Scale(unit, scale, unit);
            solved[(k * size) + k] = scale;
            for (int i = 0; i < k; i++)
                solved[(i * size) + k] = -scale * ShortSpan.Dot(solved.Slice(i * size, k), above);
        }

        Column(Terms).CopyTo(residual);
        Squares = Orthogonalize(residual, along.Take(size), weights[size..]);
        return true;
    }

    /// <summary>The coefficient of the k-th fitted term, in the user's units.</summary>
    public double Coefficient(int k) => ShortSpan.Dot(InverseRow(k), along.Span) / lengths[chosen[k]];

    /// <summary>The standard error of that coefficient, for rows of variance 1.</summary>
    public double StandardError(int k) => TensorPrimitives.Norm(InverseRow(k)) / lengths[chosen[k]];

    /// <summary>
    /// The best moves from the last fit. A move's cost is its change in squares / variance plus its change in price.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    public (int Add, int Drop, int SwapOut, int SwapIn) BestMoves(Evidence evidence)
    {
        int size = chosen.Length, depth = size == 0 ? 0 : chosen[^1] + 1;
        Span<double> all = parts.TakeCleared((size + 1) * Stride), freed = all.Slice(size * Stride, Stride);
        Array.Clear(overlaps);
        Array.Fill(leftOver, 1);
        Combination.Add(rows, offsets, residual.AsSpan(0, order), overlaps);
        for (int k = 0; k < size; k++)
        {
            Span<double> part = all.Slice(k * Stride, Stride);
            Combination.Add(rows, offsets.AsSpan(0, depth), basis.Span.Slice(k * Stride, depth), part);
            for (int j = 0; j < Terms; j++)
                leftOver[j] -= part[j] * part[j];
        }

        foreach (int term in chosen)
            leftOver[term] = double.NegativeInfinity;

        double weight = 1 / evidence.Variance(Squares), dropCost = double.PositiveInfinity, swapCost = dropCost;
        (int add, int drop, int swapOut, int swapIn) = (BestAddition(freed, 0, evidence, weight).Term, -1, -1, -1);
        Span<double> direction = sweep.Take(size);
        for (int k = 0; k < size; k++)
        {
            // Dropping a term frees the one direction that the others do not span.
            ShortSpan.Scale(InverseRow(k), 1 / Math.Sqrt(ShortSpan.Squares(InverseRow(k))), direction);
            freed.Clear();
            Combination.Add(all, offsets.AsSpan(k, size - k), direction[k..], freed);
            double lost = ShortSpan.Dot(direction, along.Span), cost = (lost * lost * weight) - evidence.Price(chosen[k]);
            if (cost < dropCost)
                (drop, dropCost) = (chosen[k], cost);
            (int term, double more) = BestAddition(freed, lost, evidence, weight);
            if (term >= 0 && cost + more < swapCost)
                (swapOut, swapIn, swapCost) = (chosen[k], term, cost + more);
        }

        return (add, drop, swapOut, swapIn);
    }

    [MethodImpl(Jit.Hot)]
    private (int Term, double Cost) BestAddition(ReadOnlySpan<double> freed, double lost, Evidence evidence, double weight)
    {
        (int best, double least) = (-1, double.PositiveInfinity);
        for (int j = 0; j < Terms; j++)
        {
            double room = leftOver[j] + (freed[j] * freed[j]), overlap = overlaps[j] + (freed[j] * lost);
            double cost = evidence.Price(j) - (overlap * overlap * weight / room);
            if (cost < least && room > NearlyDependent && lengths[j] > 0)
                (best, least) = (j, cost);
        }

        return (best, least);
    }

    private ReadOnlySpan<double> InverseRow(int k) => inverse.Span.Slice(k * chosen.Length, chosen.Length);

    // Gram–Schmidt against the first units of the basis, done twice, which makes it as accurate as Householder's QR.
    [MethodImpl(Jit.Hot)]
    private double Orthogonalize(Span<double> vector, Span<double> removed, Span<double> step)
    {
        removed.Clear();
        for (int round = 0; round < 2 && !removed.IsEmpty; round++)
        {
            for (int k = 0; k < removed.Length; k++)
            {
                step[k] = -ShortSpan.Dot(basis.Span.Slice(k * Stride, Stride), vector);
                removed[k] -= step[k];
            }

            Combination.Add(basis.Span, offsets.AsSpan(0, removed.Length), step, vector);
        }

        return ShortSpan.Squares(vector);
    }
}
