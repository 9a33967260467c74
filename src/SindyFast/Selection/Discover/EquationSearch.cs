namespace SindyFast;

/// <summary>
/// Finds one equation from weak rows. The right weights for the rows depend on the equation, so it goes back and forth
/// between weighting and searching. One thread uses one search.
/// </summary>
/// <remarks>
/// It climbs from the sparse side. With the rows weighted for a small model, the test of one more term is fair. With
/// them weighted for a large one, false terms look needed, because they damp the noise that the true terms let in.
/// </remarks>
internal sealed class EquationSearch(WeakForm form, Judge judge, WhitenedPass pass)
{
    private const int MostRounds = 32;

    // The weights have settled when a refit removes less than this share of the squares.
    private const double Settled = 0.2;

    // Drift is assumed only where it improves the score by this much, which is odds of 150 to 1.
    private const double PriceOfDrift = 10;

    // Residuals are reported as more than noise at twice its size, or where their correlation halves their worth.
    private const double NotableExcess = 4, Patterned = 2;

    // Roughness that is not ordinary noise is reported from this share of a state's spread.
    private const double NotableRoughness = 0.02;

    // Below this share of a state's spread, what looks like noise may be the error of the integrator that made the data.
    private const double IntegratorError = 3e-5;

    private static readonly double[] Drifts = [0, 1.0 / 16, 0.125, 0.25, 0.5, 1, 2, 4, 8, 32, 128, 1024];

    // How far a row's variance may be from 1 by chance: three standard errors of it and of the noise's own estimate, and
    // half as much again for noise that is not quite white or even.
    private readonly double tolerance = 1.5 * Math.Exp(3 * Math.Sqrt((2.0 / form.Rows) + (6.0 / form.Data.Rows)));

    /// <summary>The passes over the data so far.</summary>
    public int Rounds { get; private set; }

    /// <summary>Finds a differential equation, whose measurement noise is known.</summary>
    public Finding Run(Hypothesis start)
    {
        Round best = Climb(start, 1);
        double variance = best.Subset.Squares / Math.Max(1, form.Rows - best.Subset.Size);
        NoiseLevel noise = form.Noise[start.State]!;
        bool rough = noise.Roughness > NotableRoughness * noise.Spread && (noise.IsSpiky || variance < 1 / tolerance)
            && best.RSquared < 1 - (NotableRoughness * NotableRoughness);
        if (variance < tolerance)
            return best.Finding with
            {
                KnowsNoise = true,
                IsRough = rough,
                HasPattern = best.Correlation * Math.Min(1, variance) > Patterned,
            };

        Hypothesis drifting = WithLikeliestDrift(best.Refitted, 1).Hypothesis;
        Finding finding = (drifting.Drift > 0 ? Climb(drifting, 1) : best).Finding;
        bool notable = variance > NotableExcess || best.Correlation > Patterned;
        return finding with { KnowsNoise = true, IsRough = rough, Excess = notable ? Math.Sqrt(variance) : null };
    }

    /// <summary>Finds a map, given the noise that <see cref="WithLikeliestDrift"/> has estimated.</summary>
    public (Finding Finding, Hypothesis Hypothesis) RunMap(Hypothesis start)
    {
        Round best = Climb(start, Math.Pow(start.Gains[start.State], -2));
        return (best.Finding, best.Refitted);
    }

    /// <summary>The drift of greatest likelihood, and the variance that it leaves a row.</summary>
    public (Hypothesis Hypothesis, double Variance) WithLikeliestDrift(Hypothesis hypothesis, double leastVariance)
    {
        Rounds++;
        var evidence = new Evidence([], form.Rows, leastVariance);
        (double Squares, double LogDeterminant)[] fits = pass.Likelihoods(hypothesis, Drifts);
        int best = Enumerable.Range(0, Drifts.Length).MinBy(k =>
            evidence.Score(fits[k].Squares, fits[k].LogDeterminant + (k > 0 ? PriceOfDrift : 0)));
        return (hypothesis with { Drift = Drifts[best] }, fits[best].Squares / form.Rows);
    }

    // Two rounds are compared by the evidence of the smaller model: its residuals are what a further term must beat.
    private static Round Leader(List<Round> rounds) => rounds.OrderBy(round => round.Subset.Size).Aggregate((leader, round) =>
        round.Subset.Beats(leader.Subset, leader.Ranking.Score(leader.Subset) - leader.Ranking.Score(round.Subset))
            ? round
            : leader);

    private Round Climb(Hypothesis hypothesis, double leastVariance)
    {
        var rounds = new List<Round>();
        for (int count = 1; ; count++)
        {
            Round round = Weigh(hypothesis, leastVariance);
            bool settled = rounds.RemoveAll(earlier => earlier.Subset.SameTerms(round.Subset)) > 0 || round.IsSettled;
            rounds.Add(round);
            if (count == MostRounds)
                return Leader(rounds);

            Subset? next = round.Ranking.StepFrom(round.Subset);
            if (IsKnown(next) && (settled || !next.SameTerms(round.Subset)))
            {
                // Before stopping, give each smaller set that is not surely worse a trial on its own weights.
                round = Leader(rounds);
                next = round.Ranking.Doubts(round.Subset).FirstOrDefault(subset => !IsKnown(subset));
                if (next is null)
                    return round;
            }

            hypothesis = round.Moved(next, form.Shape.IsMap);
        }

        bool IsKnown(Subset subset) => rounds.Exists(round => round.Subset.SameTerms(subset));
    }

    private Round Weigh(Hypothesis hypothesis, double leastVariance)
    {
        Rounds++;
        WhitenedRows rows = pass.Fold(hypothesis);

        // Residuals far below the noise are partly the error of integrating over samples that lie far apart. The terms
        // gather where that error does, so its rows are discounted once for each.
        double variance = rows.Squares / Math.Max(1, form.Rows - hypothesis.Terms.Length), independent = rows.Independence.Rows;
        bool belowNoise = !form.Shape.IsMap && variance < 1 / tolerance;
        if (belowNoise)
            independent = Math.Max(Math.Min(form.Rows, Independence.FewestRows), independent * independent / form.Rows);

        NoiseLevel noise = form.Noise[hypothesis.State]!;
        bool noiseOnly = !belowNoise && variance < tolerance && hypothesis.Drift == 0
            && noise.Typical * hypothesis.Gains[hypothesis.State] > IntegratorError * noise.Spread;
        Ranking ranking = judge.Rank(rows.Triangle, independent, leastVariance, hypothesis.Terms, noiseOnly);
        Subset subset = ranking.Find(hypothesis.Terms) ?? ranking.Best;
        bool settled = rows.Squares - subset.Squares < Settled * Math.Max(rows.Squares, form.Rows * leastVariance);
        return new Round(hypothesis, ranking, subset, settled, rows.RSquared, rows.Independence.Correlation, form.Rows);
    }

    // One weighting of the rows for a hypothesis, and the search of them.
    private sealed record Round(
        Hypothesis Hypothesis, Ranking Ranking, Subset Subset, bool IsSettled, double RSquared, double Correlation,
        long Rows)
    {
        public Finding Finding => new(Subset, Ranking, RSquared);

        public Hypothesis Refitted => Hypothesis with { Terms = Subset.Terms, Coefficients = Ranking.Coefficients(Subset) };

        // Residuals that are smaller than the noise show that some of what looked like noise is signal.
        public Hypothesis Moved(Subset next, bool isMap) => Hypothesis with
        {
            Terms = next.Terms,
            Coefficients = Ranking.Coefficients(next),
            Believed = isMap ? 1 : Math.Min(1, next.Squares / Math.Max(1, Rows - next.Size)),
        };
    }
}
