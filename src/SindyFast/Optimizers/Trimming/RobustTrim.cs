using System.Runtime.CompilerServices;

namespace SindyFast;

/// <summary>
/// Fits the best h rows, scores all rows by that fit, and repeats until a set comes round again. Then it takes back the
/// rows that fit after all, so that overstating the fraction costs little.
/// </summary>
internal sealed class RobustTrim(SparseSolver solver) : Trimmer(solver)
{
    private const int MostRounds = 100;
    private const int CentringRounds = 4;

    // A row is taken back if its residual is within this many times the worst that was kept.
    private const double Readmission = 3;

    private readonly Scratch<double> ranked = new(), centres = new();
    private readonly HashSet<ulong> seen = [];

    protected override void Run(SolveSettings settings, List<double>? history)
    {
        int kept = Math.Clamp((int)Math.Round(Kept), 1, Weights.Length);
        ScoreWithoutAFit(kept);
        seen.Clear();
        double worst = KeepBest(kept);
        for (int round = 0; round < MostRounds && seen.Add(Fingerprint()); round++)
        {
            FitAndScore(kept, settings);
            worst = KeepBest(kept);
        }

        // The best rows may all lie in one quiet corner. Rows taken back improve the model beyond it, which lets more in.
        double bound = Readmission * Readmission * Math.Max(worst, RoundingSquares());
        int admitted = KeepUpTo(bound, ties: int.MaxValue);
        for (int round = 0; round < MostRounds && admitted > kept; round++)
        {
            FitAndScore(kept = admitted, settings);
            admitted = KeepUpTo(bound, ties: int.MaxValue);
        }

        ApplyWeights(admitted);
        Reduction.Load(Source);
        Solver.Solve(settings, history: history);
    }

    private void FitAndScore(int kept, SolveSettings settings)
    {
        ApplyWeights(kept);
        Reduction.Load(Source);
        Solver.SolveRoughly(settings);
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
        int below = KeepUpTo(worst, ties: 0);
        KeepTies(worst, count - below);
        return worst;
    }

    [MethodImpl(Jit.Hot)]
    private int KeepUpTo(double bound, int ties)
    {
        ReadOnlySpan<double> scores = Scores.Span;
        Span<double> weights = Weights;
        int count = 0;
        for (int row = 0; row < scores.Length; row++)
        {
            int keep = scores[row] < bound ? 1 : 0;
            (weights[row], count) = (keep, count + keep);
        }

        return count + KeepTies(bound, ties);
    }

    private int KeepTies(double score, int most)
    {
        int count = 0;
        for (int row = 0; count < most && Scores.Span[row..].IndexOf(score) is >= 0 and int skipped;
            row += skipped + 1, count++)
            Weights[row + skipped] = 1;
        return count;
    }

    // Where the model is exact, the scores are rounding errors, and none of them marks an outlier.
    private double RoundingSquares()
    {
        double squares = 0;
        foreach (double sum in Reduction.Moments.Squares)
            squares += sum;
        return 1e-20 * squares / Reduction.Moments.Weight;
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
