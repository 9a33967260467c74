namespace SindyFast;

public static partial class Sindy
{
    /// <summary>Fits every combination of some settings, cross-validates each, and recommends one.</summary>
    /// <param name="data">The samples.</param>
    /// <param name="options">What to sweep.</param>
    /// <param name="progress">Told how far the sweep has come.</param>
    /// <param name="cancellation">Stops the sweep.</param>
    /// <exception cref="SindyException">The data or the options cannot be used, or every fit failed. The message says why.</exception>
    public static SweepResult Sweep(
        Dataset data, SweepOptions options, IProgress<FitProgress>? progress = null, CancellationToken cancellation = default) =>
        Sweep(new FitInput(data), options, progress, null, cancellation);

    /// <summary>Sweeps in memory that does not grow with the number of fits.</summary>
    /// <param name="data">The samples.</param>
    /// <param name="options">What to sweep.</param>
    /// <param name="receive">Gets each fit in order, on the caller's thread. The result keeps only the Pareto front.</param>
    /// <param name="progress">Told how far the sweep has come.</param>
    /// <param name="cancellation">Stops the sweep.</param>
    public static SweepResult Sweep(
        Dataset data, SweepOptions options, Action<SweepFit> receive, IProgress<FitProgress>? progress = null,
            CancellationToken cancellation = default) =>
        Sweep(new FitInput(data), options, progress, receive ?? throw new ArgumentNullException(nameof(receive)), cancellation);

    /// <summary>Sweeps one summary. It cannot be cut into folds, so its fits have no cross-validated error.</summary>
    /// <param name="summary">The summed samples, of the highest degree to sweep or a higher one.</param>
    /// <param name="options">What to sweep. Trimming and parameters are refused.</param>
    /// <param name="progress">Told how far the sweep has come.</param>
    /// <param name="cancellation">Stops the sweep.</param>
    public static SweepResult Sweep(
        Summary summary, SweepOptions options, IProgress<FitProgress>? progress = null, CancellationToken cancellation = default) =>
        Sweep(new FitInput([summary]), options, progress, null, cancellation);

    /// <summary>Sweeps the sum of some summaries. Each fold is a run of whole summaries, so there are no more folds than those.</summary>
    /// <param name="summaries">Summaries that merge.</param>
    /// <param name="options">What to sweep. Trimming and parameters are refused.</param>
    /// <param name="receive">Gets each fit in order, on the caller's thread, or null to keep them all in the result.</param>
    /// <param name="progress">Told how far the sweep has come.</param>
    /// <param name="cancellation">Stops the sweep.</param>
    public static SweepResult Sweep(
        IEnumerable<Summary> summaries, SweepOptions options, Action<SweepFit>? receive = null, IProgress<FitProgress>? progress = null,
        CancellationToken cancellation = default) =>
        Sweep(new FitInput(summaries), options, progress, receive, cancellation);

    /// <summary>
    /// Fits the samples, and then many block-bootstrap resamples of them. The model is that of <c>Fit</c>, and its
    /// <see cref="FitReport.Ensemble"/> tells how often each term was kept and how far each coefficient varied.
    /// </summary>
    /// <param name="data">The samples.</param>
    /// <param name="options">The settings, or null for 100 models with the default fit.</param>
    /// <param name="progress">Told how many of the models are done.</param>
    /// <param name="cancellation">Stops the fits.</param>
    /// <exception cref="SindyException">The data or the options cannot be used, or the fit failed. The message says why.</exception>
    public static SindyModel Ensemble(
        Dataset data, EnsembleOptions? options = null, IProgress<FitProgress>? progress = null, CancellationToken cancellation = default) =>
        new Bootstrap(new FitInput(data), options ?? new EnsembleOptions(), progress, cancellation).Run();

    /// <summary>An ensemble whose blocks are whole summaries.</summary>
    /// <param name="summaries">At least five summaries that merge.</param>
    /// <param name="options">The settings, or null for 100 models with the summaries' own options.</param>
    /// <param name="progress">Told how many of the models are done.</param>
    /// <param name="cancellation">Stops the fits.</param>
    public static SindyModel Ensemble(
        IEnumerable<Summary> summaries, EnsembleOptions? options = null, IProgress<FitProgress>? progress = null,
            CancellationToken cancellation = default) =>
        new Bootstrap(new FitInput(summaries), options ?? new EnsembleOptions(), progress, cancellation).Run();

    private static SweepResult Sweep(
        FitInput input, SweepOptions options, IProgress<FitProgress>? progress, Action<SweepFit>? receive, CancellationToken cancellation) =>
        new Sweeper(input, options ?? throw new ArgumentNullException(nameof(options)), progress, cancellation).Run(receive);
}
