namespace SindyFast;

public static partial class Sindy
{
    /// <summary>Fits every combination of some settings, cross-validates each, and recommends one.</summary>
    /// <param name="data">The samples.</param>
    /// <param name="options">What to sweep.</param>
    /// <param name="receive">
    /// Gets each fit in order, on the caller's thread, so that memory does not grow with the fits. The result then keeps
    /// only the Pareto front. Null keeps them all.
    /// </param>
    /// <param name="progress">Told how far the sweep has come.</param>
    /// <param name="cancellationToken">Stops the sweep.</param>
    /// <exception cref="SindyException">
    /// The data or the options cannot be used, or every fit failed. The message says why.
    /// </exception>
    public static SweepResult Sweep(
        Dataset data, SweepOptions options, Action<SweepFit>? receive = null, IProgress<FitProgress>? progress = null,
        CancellationToken cancellationToken = default) =>
        Sweep(new FitInput(data), options, progress, receive, cancellationToken);

    /// <summary>
    /// Sweeps the sum of some summaries. Each fold is a run of whole summaries, so there are no more folds than those.
    /// </summary>
    /// <param name="summaries">
    /// Summaries that merge, of the highest degree to sweep or a higher one. One alone gives no cross-validated error.
    /// </param>
    /// <param name="options">What to sweep. Trimming and parameters are refused.</param>
    /// <param name="receive">Gets each fit in order, on the caller's thread, or null to keep them all in the result.</param>
    /// <param name="progress">Told how far the sweep has come.</param>
    /// <param name="cancellationToken">Stops the sweep.</param>
    public static SweepResult Sweep(
        IEnumerable<Summary> summaries, SweepOptions options, Action<SweepFit>? receive = null,
        IProgress<FitProgress>? progress = null, CancellationToken cancellationToken = default) =>
        Sweep(new FitInput(summaries), options, progress, receive, cancellationToken);

    /// <summary>
    /// Fits the samples, and then many block-bootstrap resamples of them. The model is that of <c>Fit</c>, and its
    /// <see cref="FitReport.Ensemble"/> tells how often each term was kept and how far each coefficient varied.
    /// </summary>
    /// <param name="data">The samples.</param>
    /// <param name="options">The settings, or null for 100 models with the default fit.</param>
    /// <param name="progress">Told how many of the models are done.</param>
    /// <param name="cancellationToken">Stops the fits.</param>
    /// <exception cref="SindyException">
    /// The data or the options cannot be used, or the fit failed. The message says why.
    /// </exception>
    public static SindyModel Ensemble(
        Dataset data, EnsembleOptions? options = null, IProgress<FitProgress>? progress = null,
        CancellationToken cancellationToken = default) =>
        new Bootstrap(new FitInput(data), options ?? new EnsembleOptions(), progress, cancellationToken).Run();

    /// <summary>An ensemble whose blocks are whole summaries.</summary>
    /// <param name="summaries">At least five summaries that merge.</param>
    /// <param name="options">The settings, or null for 100 models with the summaries' own options.</param>
    /// <param name="progress">Told how many of the models are done.</param>
    /// <param name="cancellationToken">Stops the fits.</param>
    public static SindyModel Ensemble(
        IEnumerable<Summary> summaries, EnsembleOptions? options = null, IProgress<FitProgress>? progress = null,
        CancellationToken cancellationToken = default) =>
        new Bootstrap(new FitInput(summaries), options ?? new EnsembleOptions(), progress, cancellationToken).Run();

    private static SweepResult Sweep(
        FitInput input, SweepOptions options, IProgress<FitProgress>? progress, Action<SweepFit>? receive,
        CancellationToken cancellationToken) =>
        new Sweeper(input, options ?? throw new ArgumentNullException(nameof(options)), progress, cancellationToken).Run(receive);
}
