namespace SindyFast;

/// <summary>
/// Finds the noisy states that repeat earlier ones, signal and noise, such as a reading in a second unit, or a total. The
/// rows' weights take each state's noise to be its own, so large terms that cancel between copies would seem to fit.
/// </summary>
internal static class CopiedStates
{
    // The others leave a copy less than this share of its spread. Where they leave more, it may be signal that is too
    // coarsely sampled, and only looks like noise.
    private const double MostLeft = 0.1;

    /// <summary>The copies among the features. Their monomials span no signal that the others' do not.</summary>
    public static int[] Find(WeakForm form, TermSet terms, TileStore tiles, CancellationToken cancellation)
    {
        int[] states = [.. terms.Features.Intersect(form.Measured)];
        int first = terms.Library.HasConstant ? 1 : 0, order = first + states.Length;
        long spare = form.Stretches.Sum(stretch => (long)stretch.Rows) - order;
        if (states.Length < 2 || terms.Library.Degree == 0 || spare <= 0)
            return [];

        // A combination of states varies at least as much as their own noises make it, but for four standard errors of the
        // two variances. Where it varies less, some of the noise is shared.
        double leastShare = Math.Exp(-4 * Math.Sqrt(8.0 / spare));
        double[] triangle = Triangle(form, states, first, tiles, cancellation);
        List<int> copies = [], kept = [.. Enumerable.Range(0, first)];
        for (int column = first; column < order; column++)
        {
            NoiseLevel noise = form.Noise[states[column - first]]!;
            var fit = new SubsetFit(Corner(triangle, order, column + 1), column);
            if (!fit.Fit([.. kept]))
            {
                // The last that was kept is exact, and adds nothing to those before it.
                kept.RemoveAt(kept.Count - 1);
                fit.Fit([.. kept]);
            }

            double independent = noise.Typical * noise.Typical;
            for (int k = first; k < kept.Count; k++)
                independent += Math.Pow(fit.Coefficient(k) * form.Noise[states[kept[k] - first]]!.Typical, 2);
            double bound = Math.Min(leastShare * independent, Math.Pow(MostLeft * noise.Spread, 2));
            if (noise.Typical > noise.Floor && fit.Squares / spare < bound)
                copies.Add(states[column - first]);
            else
                kept.Add(column);
        }

        return [.. copies];
    }

    /// <summary>The terms that are monomials in one of some variables.</summary>
    public static int[] MonomialsIn(TermSet terms, int[] variables)
    {
        bool[] reads = new bool[terms.Monomials.Length];
        for (int index = 1; index < reads.Length; index++)
        {
            Monomial monomial = terms.Monomials[index];
            reads[index] = reads[monomial.Parent] || variables.Contains(terms.Features[monomial.Feature]);
        }

        int skipped = terms.FirstMonomial;
        return [.. Enumerable.Range(0, reads.Length).Where(index => reads[index]).Select(index => index - skipped)];
    }

    // The QR triangle of the samples, after so many columns of ones.
    private static double[] Triangle(WeakForm form, int[] states, int ones, TileStore tiles, CancellationToken cancellation)
    {
        int order = ones + states.Length;
        double[] triangle = new double[order * order];
        Tile tile = tiles.Borrow(order, form.LongestStretch);
        foreach (Stretch stretch in form.Stretches)
        {
            tile.Rows = stretch.Rows;
            tile[0].Fill(1);
            for (int k = 0; k < states.Length; k++)
                stretch.Read(states[k], tile[ones + k]);
            Householder.FoldRows(triangle, order, tile.Values, tile.Rows, tile.Stride, cancellation);
        }

        return triangle;
    }

    private static double[] Corner(double[] triangle, int order, int size) =>
        [.. triangle.Chunk(order).Take(size).SelectMany(column => column.Take(size))];
}
