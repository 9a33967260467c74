namespace SindyFast;

/// <summary>
/// The best fit of each size so far, from which come the Pareto front and the recommendation. Of equals, the first
/// stays.
/// </summary>
internal sealed class Front
{
    // A term must explain this share of its equation's variance. Below it, terms mostly fit the error of the differences.
    private const double OfVariance = 3e-4;

    // It must also explain this share of what was left, since the errors of noisy data vary by chance.
    private const double OfRest = 0.01;

    private readonly Dictionary<int, SweepFit> best = [];

    public void Add(SweepFit fit)
    {
        if (fit.Failure is null && !(best.TryGetValue(fit.Terms, out SweepFit? rival) && rival.RankedError <= fit.RankedError))
            best[fit.Terms] = fit;
    }

    /// <summary>The fits that no other beats with as few terms, from the smallest up.</summary>
    public List<SweepFit> Fits()
    {
        var front = new List<SweepFit>();
        foreach (SweepFit fit in best.Values.OrderBy(fit => fit.Terms))
        {
            if (front.Count == 0 || fit.RankedError < front[^1].RankedError)
                front.Add(fit);
        }

        return front;
    }

    /// <summary>A fit's score is its own alone, so the choice among several sweeps' choices is that of their union.</summary>
    public SweepFit? Recommend(int equations) =>
        Fits().MinBy(
            fit => Math.Log((fit.RankedError * fit.RankedError) + (OfVariance * fit.Terms / equations))
                + (OfRest * fit.Terms / equations));
}
