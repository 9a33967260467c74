namespace SindyFast;

/// <summary>
/// Scores sets of terms as −2 ln(likelihood) plus a price for each term. Lower is better, and a difference of d is odds
/// of about exp(d / 2) to 1.
/// </summary>
internal sealed class Evidence
{
    /// <summary>Scores closer than this differ by rounding alone, which must not choose between them.</summary>
    public const double Tie = 1e-4;

    /// <summary>A model that leaves this share of the left side's squares is exact for all practical ends.</summary>
    public const double NegligibleShare = 1e-6;

    // What an exact model leaves, unless it is noise, is the smooth error of whatever integrated or recorded the data.
    // That counts as so few rows that a further term must remove about 95% of it.
    private const double RowsOfNegligibleError = 6;

    private readonly double[] prices;
    private readonly double rows;
    private readonly double leastVariance;

    /// <param name="prices">What <see cref="Prices"/> gave.</param>
    /// <param name="rows">The number of independent rows.</param>
    /// <param name="leastVariance">The variance of a row that the noise alone accounts for. A closer fit is luck.</param>
    public Evidence(double[] prices, double rows, double leastVariance) =>
        (this.prices, this.rows, this.leastVariance) = (prices, rows, Math.Max(leastVariance, 1e-300));

    public double Rows => rows;

    public double LeastVariance => leastVariance;

    /// <summary>The squares below which the residuals are negligible, or 0 if they are noise however small they are.</summary>
    public double Negligible { get; init; }

    /// <summary>The most terms that the rows can judge.</summary>
    public int MostTerms => (int)Math.Min(prices.Length, Math.Max(1, rows / 2));

    /// <summary>
    /// The fall in χ² that each term must bring. Bonferroni's bound keeps the chance of any false term in the model to 1
    /// in the number of rows. That chance is split evenly between the degrees, the other terms counting as one more,
    /// so the few terms of low degree are cheaper than the many of high degree.
    /// </summary>
    public static double[] Prices(TermSet terms, int equations, double rows)
    {
        int skipped = terms.FirstMonomial, others = terms.Library.Degree + 1;
        int[] degrees = new int[terms.Monomials.Length];
        for (int index = 1; index < degrees.Length; index++)
            degrees[index] = degrees[terms.Monomials[index].Parent] + 1;

        int[] kinds = new int[terms.Count], sizes = new int[others + 1];
        for (int term = 0; term < kinds.Length; term++)
            sizes[kinds[term] = term + skipped < degrees.Length ? degrees[term + skipped] : others]++;

        double shares = Math.Max(rows, 20) * equations * sizes.Count(size => size > 0);
        return Array.ConvertAll(kinds, kind => ChiSquareExceededOnceIn(shares * sizes[kind]));
    }

    public double Price(int term) => prices[term];

    /// <summary>The variance of a row, as a fit that leaves so many squares has it.</summary>
    public double Variance(double squares) =>
        Math.Max(leastVariance, squares / (squares < Negligible ? Math.Min(rows, RowsOfNegligibleError) : rows));

    public double Score(Subset subset) => Score(subset.Squares, Price(subset));

    public double Score(double squares, double price) => price + (squares < Negligible
        ? Deviance(squares, Math.Min(rows, RowsOfNegligibleError))
        : Deviance(squares, rows) - Deviance(Negligible, rows) + Deviance(Negligible, Math.Min(rows, RowsOfNegligibleError)));

    // −2 ln(likelihood) at the likeliest variance that is not below the least.
    private double Deviance(double squares, double count)
    {
        double variance = Math.Max(leastVariance, squares / count);
        return (count * Math.Log(variance / leastVariance)) + (squares / variance);
    }

    private double Price(Subset subset)
    {
        double sum = 0;
        foreach (int term in subset.Terms)
            sum += prices[term];
        return sum;
    }

    // From the tail of χ² with one degree of freedom, which is exp(−x / 2) / √(πx / 2).
    private static double ChiSquareExceededOnceIn(double trials) =>
        (2 * Math.Log(trials)) - Math.Log(Math.PI * Math.Log(trials));
}
