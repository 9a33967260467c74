namespace SindyFast;

/// <summary>The sets of terms that a search of one triangle tried, in the order of their evidence.</summary>
internal sealed class Ranking(SubsetFit fit, Evidence evidence, SubsetSearch search, int[] corners)
{
    // A term is beyond doubt if the residuals are this many times larger without it. Noise in the terms can mimic a
    // smaller gain, until the rows are weighted for the model that lacks the term.
    private const double SureGain = 10;

    public Subset Best => search.Best;

    public double TotalSquares => fit.TotalSquares;

    // The squares that a set may leave and not be surely worse than the best.
    private double Tolerable => SureGain * Math.Max(Best.Squares, evidence.Rows * evidence.LeastVariance);

    public double Score(Subset subset) => evidence.Score(subset);

    /// <summary>The best of the sets that pass a test.</summary>
    public Subset? BestOf(Func<Subset, bool> admitted)
    {
        (Subset? best, double least) = (null, double.PositiveInfinity);
        foreach (Subset subset in search.Tried)
        {
            if (admitted(subset) && Score(subset) is double score && (best is null || subset.Beats(best, least - score)))
                (best, least) = (subset, score);
        }

        return best;
    }

    /// <summary>
    /// The best set that is larger than a given one by no more terms than are sure, or than it takes to beat it.
    /// </summary>
    public Subset StepFrom(Subset current)
    {
        int sure = search.Tried.Where(subset => subset.Squares <= Tolerable).Min(subset => subset.Size);
        for (int most = Math.Max(sure, current.Size + 1); ; most++)
        {
            Subset next = BestOf(subset => subset.Size <= most)!;
            if (most >= Best.Size || !next.SameTerms(current))
                return next;
        }
    }

    /// <summary>The best sets of lower degree, and of each smaller size, that are not surely worse than a given one.</summary>
    public IEnumerable<Subset> Doubts(Subset current) =>
        corners.Where(corner => current.Size > 0 && current.Terms[^1] >= corner)
            .Select(corner => BestOf(subset => subset.Size <= current.Size && (subset.Size == 0 || subset.Terms[^1] < corner)))
            .Concat(Enumerable.Range(0, current.Size).Reverse().Select(size => BestOf(subset => subset.Size == size)))
            .OfType<Subset>().Where(subset => subset.Squares <= Tolerable);

    /// <summary>Some terms' fit, or null if they are dependent.</summary>
    public Subset? Find(int[] terms) => search.Find(terms);

    public double[] Coefficients(Subset subset)
    {
        fit.Fit(subset.Terms);
        return [.. Enumerable.Range(0, subset.Size).Select(fit.Coefficient)];
    }

    /// <summary>The coefficients' standard errors, from the residuals' own size.</summary>
    public double[] StandardErrors(Subset subset)
    {
        fit.Fit(subset.Terms);
        double deviation = Math.Sqrt(subset.Squares / Math.Max(1, evidence.Rows - subset.Size));
        return [.. Enumerable.Range(0, subset.Size).Select(k => deviation * fit.StandardError(k))];
    }
}
