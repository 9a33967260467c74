using static System.FormattableString;

namespace SindyFast;

/// <summary>
/// Runs any range of a sweep's fits, a batch at a time, and hands them over in order. A fit's bits depend on nothing
/// but its settings and the input: not on the threads, the batches or the range.
/// </summary>
internal sealed class Sweeper
{
    public const string StageName = "Sweeping";

    private const int BatchTrials = 1 << 15;

    // A run of thresholds is long enough to pay for its fold's factorisation, and short enough to keep the threads even.
    private const int LongestRun = 64;

    private readonly FitInput input;
    private readonly IProgress<FitProgress>? progress;
    private readonly CancellationToken cancellation;
    private readonly Workers workers;
    private readonly BlockFitter?[] fitters;
    private readonly Scratch<Trial> trials = new();
    private readonly Scratch<double> thresholds = new();
    private BlockSums? widestSums;
    private (int Index, Stage Stage)? current;

    public Sweeper(FitInput input, SweepOptions options, IProgress<FitProgress>? progress, CancellationToken cancellation)
    {
        (this.input, this.progress, this.cancellation) = (input, progress, cancellation);
        Grid = new SweepGrid(options, input.Defaults);

        // What suits the highest and the lowest degree suits those between, so bad settings are refused before any work.
        Widest = input.Plan(Grid.With(Grid.Degrees.Max(), Grid.LargestTrim, Grid.Optimizers[0]));
        foreach (Optimizer optimizer in Grid.Optimizers)
            _ = Widest.With(Grid.With(Grid.Degrees.Min(), Grid.LargestTrim, optimizer));

        workers = new Workers(Grid.Fixed.Threads) { Cancellation = cancellation };
        double bytes = 12.0 * sizeof(double) * Math.Pow(Widest.Shape.Terms.Count + Equations, 2);
        int threads = Limits.Fits(bytes * workers.Threads) ? workers.Threads : (int)Math.Max(1, Limits.AvailableBytes / bytes);
        fitters = new BlockFitter[Grid.NeedsRows && input.Data is { } data ? RowFitter.Affordable(threads, data.Rows) : threads];
    }

    public SweepGrid Grid { get; }

    /// <summary>The plan of the highest degree.</summary>
    public FitPlan Widest { get; }

    public int Equations => Widest.Shape.Equations.Count;

    /// <summary>The whole sweep. The fits go to the receiver, or are kept if there is none.</summary>
    public SweepResult Run(Action<SweepFit>? receive)
    {
        const double fitBytes = 80;
        if (receive is null && !Limits.Fits(2 * fitBytes * Grid.Count))
            throw Limits.OutOfMemory(
                Invariant($"Keeping {Grid.Count:N0} fits"), 2 * fitBytes * Grid.Count,
                "Pass a receiver, which takes them one at a time.");

        var fits = new List<SweepFit>(receive is null ? Grid.Count : 0);
        var front = new Front();
        string? failure = null;
        receive ??= fits.Add;
        Run(0, Grid.Count, fit =>
        {
            failure ??= fit.Failure;
            front.Add(fit);
            receive(fit);
        });
        SweepFit recommended = front.Recommend(Equations)
            ?? throw new FitFailedException($"Every fit of the sweep failed. {failure}");
        return new SweepResult(fits.AsReadOnly(), front.Fits().AsReadOnly(), recommended, input.Fit);
    }

    public void Run(int first, int end, Action<SweepFit> receive)
    {
        for (int fit = first, count; fit < end; fit += count)
        {
            Stage stage = StageOf(fit);
            int most = Grid.NeedsRows ? 8 * fitters.Length : BatchTrials / (stage.Folds + 1);
            count = Math.Min(Math.Min(end - fit, most), Grid.StageFits - (fit % Grid.StageFits));
            RunBatch(
                stage, fit, count,
                share => progress?.Report(new FitProgress(StageName, (fit - first + (share * count)) / (end - first))));
            for (int k = 0; k < count; k++)
                receive(Conclude(fit + k, trials.Span[k..], count, stage.Folds));
        }
    }

    private Stage StageOf(int fit)
    {
        if (current?.Index == fit / Grid.StageFits)
            return current.Value.Stage;

        // The weak form's windows depend on the terms, so its degrees cannot share a pass.
        FitPlan plan = Widest.With(Grid.OptionsOf(fit));
        BlockSums sums = plan.Options.Weak && input.Data is not null ? Sum(plan) : (widestSums ??= Sum(Widest)).Corner(plan);
        current = (fit / Grid.StageFits, new Stage(Grid, plan, sums, input.Data, fitters, cancellation));
        return current.Value.Stage;
    }

    private BlockSums Sum(FitPlan plan) => input.Sum(plan, Blocks, progress, cancellation);

    private int Blocks(long rows) => rows >= Grid.Options.Folds
        ? Math.Max(Grid.Options.Folds, 1)
        : throw new InvalidInputException(
            Invariant($"There are too few rows ({rows}) for {Grid.Options.Folds} folds. Add data, or use fewer folds."));

    private void RunBatch(Stage stage, int first, int count, Action<double> report)
    {
        trials.Take(count * (stage.Folds + 1));
        Span<double> values = thresholds.Take(count);
        int longest = Grid.NeedsRows ? 1 : Math.Clamp(trials.Span.Length / (4 * fitters.Length), 1, LongestRun);
        var starts = new List<int>();
        for (int k = 0; k < count; k++)
        {
            values[k] = Grid.Threshold(first + k);
            if (k == 0 || (first + k) % Grid.PathFits == 0 || k - starts[^1] == longest)
                starts.Add(k);
        }

        int runs = starts.Count, items = runs * (stage.Folds + 1);
        starts.Add(count);
        workers.For(items, fitters.Length, (item, worker) =>
        {
            (int fold, int run) = Math.DivRem(item, runs);
            (int from, int length) = (starts[run], starts[run + 1] - starts[run]);
            stage.Run(
                worker, fold, first + from, thresholds.Span.Slice(from, length),
                trials.Span.Slice((fold * count) + from, length));
            if (worker == 0)
                report((double)item / items);
        });
        report(1);
    }

    private SweepFit Conclude(int index, ReadOnlySpan<Trial> all, int stride, int folds)
    {
        Trial whole = all[folds * stride];
        (double squares, string? failure) = (folds == 0 ? double.NaN : 0, whole.Failure);
        for (int fold = 0; fold < folds; fold++)
        {
            Trial trial = all[fold * stride];
            squares += trial.Score;
            if (!double.IsFinite(trial.Score))
                failure ??= Invariant($"Without fold {fold + 1}: {trial.Failure ?? "The model is not finite on that fold."}");
        }

        failure ??= double.IsFinite(whole.Score) ? null : "The model's error overflows.";
        return new SweepFit(Grid, index, whole.Terms, Math.Sqrt(whole.Score), failure is null ? Math.Sqrt(squares) : double.NaN)
        {
            StopReason = whole.StopReason,
            Failure = failure,
        };
    }
}
