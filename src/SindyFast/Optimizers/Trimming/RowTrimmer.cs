using static System.FormattableString;

namespace SindyFast;

/// <summary>What the two ways of trimming rows share: a weight and a score for each row of a source.</summary>
internal abstract class RowTrimmer(SparseSolver solver) : Trimmer(solver)
{
    // The weights, their roots, the scores and a few working copies.
    private const int DoublesForEachRow = 10;

    private readonly RowWeights weighting = new();
    private readonly Scratch<double> weights = new(), scores = new();

    /// <summary>The weight of each row after the last solve.</summary>
    public Span<double> Weights => weights.Span;

    protected ResidualPass Residuals { get; } = new(solver.Reduction.Algebra.Workers);

    protected Memory<double> Scores => scores.Memory;

    protected Trim Options { get; private set; } = null!;

    /// <summary>h, the weight that the rows keep.</summary>
    protected double Kept => (1 - Options.Fraction) * Source.Rows;

    public override void Solve(RowSource rows, Trim options, SolveSettings settings, List<double>? history)
    {
        RequireEnoughRows(options, rows.Rows, rows.Layout.Terms);
        double bytes = (double)sizeof(double) * DoublesForEachRow * rows.Rows;
        if (rows.Rows > Array.MaxLength || !Limits.Fits(bytes))
            throw Limits.OutOfMemory(Invariant($"Trimming {rows.Rows:N0} rows"), bytes, "Fit fewer rows at a time.");

        (Source, Options) = (rows, options);
        weights.Take((int)rows.Rows);
        scores.Take((int)rows.Rows);
        Clear();
        Run(settings, history);
    }

    /// <summary>Goes back to all rows.</summary>
    public void Clear()
    {
        Source.Weights = null;
        Reduction.Load(Source);
    }

    /// <summary>A row counts as left out if it ended with less than half its weight.</summary>
    public override (long RowsUsed, IReadOnlyList<long> Trimmed) Tally()
    {
        ReadOnlySpan<double> final = Weights;
        var trimmed = new List<long>((int)(final.Length - Kept) + 1);
        for (int row = 0; row < final.Length; row++)
        {
            if (final[row] < 0.5)
                trimmed.Add(Source.SampleOf(row));
        }

        return (final.Length - trimmed.Count, trimmed.ToArray().AsReadOnly());
    }

    protected abstract void Run(SolveSettings settings, List<double>? history);

    /// <summary>Gives the source the present weights, which sum to <paramref name="total"/>.</summary>
    protected void ApplyWeights(double total)
    {
        weighting.Set(Weights, total);
        Source.Weights = weighting;
    }

    private static void RequireEnoughRows(Trim trim, long rows, int terms)
    {
        double kept = (1 - trim.Fraction) * rows;
        if (kept + 1e-9 < terms + 1)
        {
            throw new InvalidInputException(Invariant(
                $"Trimming {trim.Fraction} of {rows} rows leaves {Math.Floor(kept + 1e-9)}, too few rows for {terms} terms. Trim less, or use fewer terms."));
        }
    }
}
