namespace SindyFast;

/// <summary>What one fit gave on one fold, or on all the rows.</summary>
internal readonly record struct Trial(double Score, int Terms, StopReason StopReason, string? Failure = null);

/// <summary>The fits of a sweep that share a degree and a trim fraction, and so their rows.</summary>
internal sealed class Stage
{
    private readonly SweepGrid grid;
    private readonly FitPlan plan;
    private readonly BlockSums sums;
    private readonly Dataset? data;
    private readonly CancellationToken cancellation;
    private readonly BlockFitter?[] blockFitters;
    private readonly RowFitter?[] rowFitters;

    // The fold that each worker's fitter holds, plus one.
    private readonly int[] loaded;
    private readonly double[] scales;

    public Stage(
        SweepGrid grid, FitPlan plan, BlockSums sums, Dataset? data, BlockFitter?[] fitters,
        CancellationToken cancellation)
    {
        (this.grid, this.plan, this.sums, this.data, blockFitters, this.cancellation) =
            (grid, plan, sums, data, fitters, cancellation);
        (rowFitters, loaded) = (new RowFitter[fitters.Length], new int[fitters.Length]);
        var whole = new GramProblem();
        whole.Load(sums.Total);
        scales = [.. Enumerable.Range(0, sums.Layout.Equations).Select(Scale)];

        // A constant left side has no variance, so it is measured against its size.
        double Scale(int equation)
        {
            double squares = sums.Total.Squares[equation];
            double spread = Share > 0 && RowFitterOf(0).Spread(equation, Share) is > 0 and double trimmed
                ? trimmed
                : whole.TotalSquares(equation);
            return sums.Layout.Equations * (spread > 1e-14 * squares ? spread : squares > 0 ? squares : 1);
        }
    }

    /// <summary>The folds, or 0 for no cross-validation. The fold with this number leaves nothing out.</summary>
    public int Folds => sums.Count > 1 ? sums.Count : 0;

    // Every fit is excused the same share of rows, so that trim fractions compare fairly.
    private double Share => plan.Options.Weak ? 0 : grid.LargestTrim;

    /// <summary>Runs consecutive fits of one path with one fold left out, and scores them on it.</summary>
    public void Run(int worker, int fold, int first, ReadOnlySpan<double> thresholds, Span<Trial> trials)
    {
        FitPlan path = null!;
        for (int k = 0; k < trials.Length; k++)
        {
            if (k == 0 || grid.NeedsRows || path.Options.Optimizer.ThresholdRules.Count > 0)
                path = new FitPlan(plan.Problem, grid.OptionsOf(first + k));
            else
                path.Settings.Thresholds.AsSpan().Fill(thresholds[k]);

            try
            {
                trials[k] = grid.NeedsRows ? OnRows(RowFitterOf(worker), fold, path) : OnSums(worker, fold, path);
            }
            catch (SindyException error) when (error is FitFailedException or InvalidInputException)
            {
                trials[k] = new Trial(double.NaN, 0, default, error.Message);
            }
        }
    }

    private static int Count(ReadOnlySpan<double> coefficients)
    {
        int count = 0;
        foreach (double coefficient in coefficients)
            count += coefficient != 0 ? 1 : 0;
        return count;
    }

    private RowFitter RowFitterOf(int worker) => rowFitters[worker] ??= new RowFitter(plan, data!, cancellation);

    private Trial OnSums(int worker, int fold, FitPlan path)
    {
        BlockFitter fitter = blockFitters[worker] ??= new BlockFitter(plan.Options, cancellation);
        if (loaded[worker] != fold + 1)
        {
            int[] times = new int[sums.Count];
            for (int block = 0; block < times.Length; block++)
                times[block] = fold < Folds && block == fold ? 0 : 1;
            loaded[worker] = 0;
            fitter.Load(sums, times);
            loaded[worker] = fold + 1;
        }

        StopReason reason = fitter.Solve(path.Settings);
        return fold < Folds
            ? new Trial(fitter.Score(fold, scales), 0, reason)
            : new Trial(fitter.Score(null, scales), Count(fitter.Coefficients), reason);
    }

    private Trial OnRows(RowFitter fitter, int fold, FitPlan path)
    {
        long rows = fitter.Rows;
        (long first, long end) = fold < Folds
            ? (BlockSums.Start(fold, Folds, rows), BlockSums.Start(fold + 1, Folds, rows))
            : (0, rows);
        StopReason reason = fold < Folds ? fitter.Fit(path, (0, first), (end, rows)) : fitter.Fit(path, (0, rows));
        return new Trial(fitter.Score(first, end, scales, Share), Count(fitter.Coefficients), reason);
    }
}
