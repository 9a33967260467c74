namespace SindyFast;

/// <summary>
/// Finds the noisy states that were worked out from earlier ones, such as a reading in a second unit, or a total. The
/// rows' weights take each state's noise to be its own, so large terms that cancel between copies would seem to fit.
/// </summary>
internal static class CopiedStates
{
    // Earlier states cannot explain noise that is a state's own. A copy is left with less than this share of its variance.
    private const double LeftOfNoise = 0.01;

    // With fewer spare samples, so little might be left by chance.
    private const int FewestSpare = 8;

    /// <summary>The copies among the features. Their monomials span nothing that the others' do not.</summary>
    public static int[] Find(WeakForm form, TermSet terms, TileStore tiles, CancellationToken cancellation)
    {
        int[] states = [.. terms.Features.Intersect(form.Measured)];
        int first = terms.Library.HasConstant ? 1 : 0, order = first + states.Length;
        long spare = form.Stretches.Sum(stretch => (long)stretch.Rows) - order;
        if (states.Length < 2 || terms.Library.Degree == 0 || spare < FewestSpare)
            return [];

        double[] triangle = new double[order * order];
        Tile tile = tiles.Borrow(order, form.LongestStretch);
        foreach (Stretch stretch in form.Stretches)
        {
            tile.Rows = stretch.Rows;
            tile[0].Fill(1);
            for (int k = 0; k < states.Length; k++)
                stretch.Read(states[k], tile[first + k]);
            Householder.FoldRows(triangle, order, tile.Values, tile.Rows, tile.Stride, cancellation);
        }

        return [.. states.Where((state, k) => k > 0 && form.Noise[state] is { } noise && noise.Typical > noise.Floor
            && Math.Abs(triangle[(first + k) * (order + 1)]) < noise.Typical * Math.Sqrt(LeftOfNoise * spare))];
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

        int skipped = terms.Library.HasConstant ? 0 : 1;
        return [.. Enumerable.Range(0, reads.Length).Where(index => reads[index]).Select(index => index - skipped)];
    }
}
