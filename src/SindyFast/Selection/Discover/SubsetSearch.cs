using System.Runtime.InteropServices;

namespace SindyFast;

/// <summary>
/// Finds the best set of terms of each size for one equation. Backward elimination gives the starts, and adding,
/// dropping and swapping single terms improves them until no size gets better.
/// </summary>
internal sealed class SubsetSearch
{
    // Sizes this far past the best one are searched too. Past the largest size, only backward elimination is used.
    private const int SizesPastBest = 2, LargestImproved = 48;

    private readonly SubsetFit fit;
    private readonly Evidence evidence;
    private readonly CancellationToken cancellation;
    private readonly Dictionary<int[], Subset?> tried = new(new SameTerms());
    private readonly Visit?[] best;

    /// <param name="fit">The equation's rows.</param>
    /// <param name="evidence">The score.</param>
    /// <param name="corners">The sizes of the smaller libraries that this one starts with, and its own.</param>
    /// <param name="start">A set that is likely to be good.</param>
    /// <param name="cancellation">Stops the search.</param>
    public SubsetSearch(SubsetFit fit, Evidence evidence, int[] corners, int[] start, CancellationToken cancellation)
    {
        (this.fit, this.evidence, this.cancellation) = (fit, evidence, cancellation);
        best = new Visit?[evidence.MostTerms + 1];
        Improve([]);
        Improve(start);

        var backward = new BackwardElimination(fit, evidence.Variance(fit.FullSquares), cancellation);
        foreach (int corner in corners)
        {
            (int[] ranking, double[] squares) = backward.Rank(corner, cancellation);
            int promising = MostPromising(ranking, squares);
            Improve(First(ranking, promising));
            for (int size = 1; size <= Math.Min(corner, Limit); size++)
                Improve(First(ranking, size));
        }

        for (bool moved = true; moved;)
        {
            moved = false;
            for (int size = 0; size <= Math.Max(Limit, Math.Min(Best.Size, LargestImproved)); size++)
                moved |= Spread(best[size]);
        }
    }

    /// <summary>The set with the best score.</summary>
    public Subset Best { get; private set; } = null!;

    /// <summary>Every independent set that was fitted.</summary>
    public IEnumerable<Subset> Tried => tried.Values.OfType<Subset>();

    private double BestScore { get; set; } = double.PositiveInfinity;

    private int Limit => Math.Min(Math.Min(Best.Size + SizesPastBest, LargestImproved), best.Length - 1);

    /// <summary>Some terms' fit, or null if they are dependent or too many.</summary>
    public Subset? Find(int[] terms) =>
        tried.TryGetValue(terms, out Subset? known) ? known
        : terms.Length < best.Length && fit.Fit(terms) ? new Subset(terms, fit.Squares)
        : null;

    private static int[] First(int[] ranking, int size)
    {
        int[] terms = ranking[..size];
        Array.Sort(terms);
        return terms;
    }

    private static int[] Change(int[] terms, int without, int with)
    {
        int[] changed = new int[terms.Length + (with < 0 ? 0 : 1) - (without < 0 ? 0 : 1)];
        int count = 0;
        foreach (int term in terms)
        {
            if (term != without)
                changed[count++] = term;
        }

        if (with >= 0)
            changed[count] = with;
        Array.Sort(changed);
        return changed;
    }

    private int MostPromising(int[] ranking, double[] squares)
    {
        (int promising, double least, double price) = (0, evidence.Score(squares[0], 0), 0);
        for (int size = 1; size < Math.Min(squares.Length, best.Length); size++)
        {
            price += evidence.Price(ranking[size - 1]);
            if (evidence.Score(squares[size], price) is double score && score < least)
                (promising, least) = (size, score);
        }

        return promising;
    }

    // Starts the sizes on either side from a size's best set, once.
    private bool Spread(Visit? visit)
    {
        if (visit is null || visit.HasSpread)
            return false;

        visit.HasSpread = true;
        if (visit.Drop >= 0)
            Improve(Change(visit.Subset.Terms, visit.Drop, -1));
        if (visit.Add >= 0)
            Improve(Change(visit.Subset.Terms, -1, visit.Add));
        return true;
    }

    // Swaps terms for as long as that helps. The swap that does not help is recorded too: it is the nearest rival.
    private void Improve(int[] terms)
    {
        for (double last = double.PositiveInfinity; terms.Length < best.Length && tried.TryAdd(terms, null) && fit.Fit(terms);)
        {
            cancellation.ThrowIfCancellationRequested();
            Subset subset = tried[terms] = new Subset(terms, fit.Squares);
            double score = evidence.Score(subset);
            if (Best is null || subset.Beats(Best, BestScore - score))
                (Best, BestScore) = (subset, score);
            if (score >= last - Evidence.Tie)
                return;

            (int add, int drop, int swapOut, int swapIn) = fit.BestMoves(evidence);
            if (best[terms.Length] is not { } known || score < known.Score - Evidence.Tie)
                best[terms.Length] = new Visit(subset, score, add, drop);
            if (swapIn < 0 || terms.Length > LargestImproved)
                return;
            (terms, last) = (Change(terms, swapOut, swapIn), score);
        }
    }

    private sealed record Visit(Subset Subset, double Score, int Add, int Drop)
    {
        public bool HasSpread { get; set; }
    }

    private sealed class SameTerms : IEqualityComparer<int[]>
    {
        public bool Equals(int[]? x, int[]? y) => x.AsSpan().SequenceEqual(y);

        public int GetHashCode(int[] terms)
        {
            var hash = default(HashCode);
            hash.AddBytes(MemoryMarshal.AsBytes(terms.AsSpan()));
            return hash.ToHashCode();
        }
    }
}
