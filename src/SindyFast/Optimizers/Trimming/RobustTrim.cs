using System.Runtime.CompilerServices;

namespace SindyFast;

/// <summary>
/// Fits the best h rows, scores all rows by that fit, and repeats until a set comes round again. Then it takes back the
/// rows that fit after all, so that overstating the fraction costs little.
/// </summary>
internal sealed class RobustTrim(SparseSolver solver) : RowTrimmer(solver)
{
    private const int MostRounds = 100;
    private const int CentringRounds = 4;

    // A row is taken back if its residual is within this many times the worst that was kept.
    private const double Readmission = 3;

    // A spread is at least this share of the left side's squares. Where the model is exact the scores are then rounding
    // errors, below the second figure, and none of them marks an outlier.
    private const double LeastShare = 1e-12, RoundingScore = 1e-8;

    private readonly Scratch<double> ranked = new(), centres = new(), scales = new();
    private readonly HashSet<ulong> seen = [];

    protected override void Run(SolveSettings settings, List<double>? history)
    {
        int kept = Math.Clamp((int)Math.Round(Kept), 1, Weights.Length);
        Rescale(fitted: false);
        ScoreWithoutAFit(kept);
        seen.Clear();
        double worst = KeepBest(kept);
        for (int round = 0; round < MostRounds && seen.Add(Fingerprint()); round++)
        {
            Fit(kept, settings);
            Rescale(fitted: true);
            Score();
            worst = KeepBest(kept);
        }

        // The best rows may all lie in one quiet corner. Rows taken back improve the model beyond it, which lets more in.
        double bound = Readmission * Readmission * Math.Max(worst, RoundingScore);
        int admitted = KeepUpTo(bound);
        for (int round = 0; round < MostRounds && admitted > kept; round++)
        {
            Fit(kept = admitted, settings);
            Score();
            admitted = KeepUpTo(bound);
        }

        ApplyWeights(admitted);
        Reduction.Load(Source);
        Solver.Solve(settings, history: history);
    }

    private void Fit(int kept, SolveSettings settings)
    {
        ApplyWeights(kept);
        Reduction.Load(Source);
        Solver.SolveRoughly(settings);
    }

    // Each equation is measured against its own spread, so that the units of one cannot hide the outliers of another.
    private void Rescale(bool fitted)
    {
        ReducedProblem problem = Reduction.Problem;
        Span<double> factors = scales.Take(problem.Layout.Equations);
        for (int equation = 0, terms = problem.Layout.Terms; equation < factors.Length; equation++)
        {
            double squares = fitted
                ? problem.ResidualSquares(Solver.Coefficients.Slice(equation * terms, terms), equation)
                : problem.TotalSquares(equation);
            squares += LeastShare * Math.Pow(problem.TargetNorm(equation), 2);

            // A left side that is zero on the kept rows takes its scale from all of them.
            if (squares > ReducedProblem.NegligibleSquares)
                factors[equation] = Math.Sqrt(Reduction.Moments.Weight / squares);
            else if (!fitted)
                factors[equation] = 0;
        }

        Residuals.Scales = scales.Memory;
    }

    private void Score()
    {
        Residuals.Score(Source, Solver.Coefficients, Scores);
        SpreadBlame();
    }

    // A fit of all rows is already bent by the outliers. They make derivatives large, and other left sides far from
    // their centre.
    private void ScoreWithoutAFit(int kept)
    {
        Span<double> centre = centres.TakeCleared(Source.Layout.Equations);
        for (int round = 0; round < CentringRounds && Source.DifferencedRuns.IsEmpty; round++)
        {
            if (round > 0)
            {
                Residuals.ScoreAbout(Source, centre, Scores);
                KeepBest(kept);
                ApplyWeights(kept);
                Reduction.Reweigh(sharply: false);
            }

            for (int equation = 0; equation < centre.Length; equation++)
                centre[equation] = Reduction.Moments.Column(Source.Layout.Basis + equation)[0] / Reduction.Moments.Values[0];
        }

        Residuals.ScoreAbout(Source, centre, Scores);
        SpreadBlame();
    }

    // A bad sample spoils its neighbours' derivatives, while its own row has high leverage and may fit well.
    [MethodImpl(Jit.Hot)]
    private void SpreadBlame()
    {
        foreach (Trajectory run in Source.DifferencedRuns)
        {
            Span<double> scores = Scores.Span.Slice((int)run.FirstRow, run.Rows);
            double before = scores[0];
            for (int row = 1; row < scores.Length - 1; row++)
                (before, scores[row]) = (scores[row], double.MaxNative(scores[row], double.MinNative(before, scores[row + 1])));
        }
    }

    // Returns the worst score kept. Of rows that tie with it, the earlier ones stay.
    private double KeepBest(int count)
    {
        double worst = OrderStatistic.Select(ranked.TakeCopy(Scores.Span), count - 1);
        KeepTies(worst, count - KeepBelow(worst));
        return worst;
    }

    private int KeepUpTo(double bound) => KeepBelow(bound) + KeepTies(bound, int.MaxValue);

    [MethodImpl(Jit.Hot)]
    private int KeepBelow(double bound)
    {
        ReadOnlySpan<double> scores = Scores.Span;
        Span<double> weights = Weights;
        int count = 0;
        for (int row = 0; row < scores.Length; row++)
        {
            int keep = scores[row] < bound ? 1 : 0;
            (weights[row], count) = (keep, count + keep);
        }

        return count;
    }

    private int KeepTies(double score, int most)
    {
        int count = 0;
        for (int row = 0; count < most && Scores.Span[row..].IndexOf(score) is >= 0 and int skipped;
            row += skipped + 1, count++)
            Weights[row + skipped] = 1;
        return count;
    }

    [MethodImpl(Jit.Hot)]
    private ulong Fingerprint()
    {
        ReadOnlySpan<double> weights = Weights;
        ulong print = 0;
        for (int row = 0; row < weights.Length; row++)
        {
            ulong mixed = ((ulong)row + 1) * 0x9E3779B97F4A7C15;
            print += (mixed ^ (mixed >> 29)) * 0xBF58476D1CE4E5B9 * (BitConverter.DoubleToUInt64Bits(weights[row]) >> 61);
        }

        return print;
    }
}
