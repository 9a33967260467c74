namespace SindyFast;

/// <summary>Searches and ranks the terms of any equation of one problem. Immutable.</summary>
internal sealed class Judge
{
    // No row is trusted beyond this share of the left side, so that rounding errors are not found as terms.
    private const double FinestShare = 1e-7;

    private readonly double[] prices;
    private readonly int[] corners;
    private readonly CancellationToken cancellation;

    public Judge(ModelShape shape, long rows, CancellationToken cancellation)
    {
        (Rows, this.cancellation) = (rows, cancellation);
        TermSet terms = shape.Terms;
        prices = Evidence.Prices(terms, shape.Equations.Count, rows);
        IEnumerable<int> lower = Enumerable.Range(2, Math.Max(0, terms.Library.Degree - 2))
            .Select(degree => (int)Monomial.Count(terms.Features.Length, degree) - terms.FirstMonomial);
        corners = [.. lower.Append(terms.Count).Distinct()];
    }

    public long Rows { get; }

    /// <summary>The terms that are never chosen.</summary>
    public int[] Barred { get; init; } = [];

    /// <param name="triangle">Of [Θ y], column-major.</param>
    /// <param name="independentRows">How many independent rows those are worth.</param>
    /// <param name="leastVariance">The variance of a row that the known noise accounts for.</param>
    /// <param name="start">Terms that are likely to be good.</param>
    /// <param name="noiseOnly">Whether the residuals may be taken for noise.</param>
    public Ranking Rank(
        ReadOnlySpan<double> triangle, double independentRows, double leastVariance, int[] start, bool noiseOnly = true)
    {
        var fit = new SubsetFit(triangle, prices.Length, Barred);
        if (!double.IsFinite(fit.TotalSquares))
            throw new FitFailedException("The weighted squares overflow. Scale the variables nearer to 1, or lower the degree.");

        var evidence = new Evidence(
            prices, independentRows, Math.Max(leastVariance, FinestShare * FinestShare * fit.TotalSquares / Rows))
        {
            Negligible = noiseOnly ? 0 : Evidence.NegligibleShare * fit.TotalSquares,
        };
        return new Ranking(fit, evidence, new SubsetSearch(fit, evidence, corners, start, cancellation), corners);
    }
}
