namespace SindyFast;

/// <summary>What a sweep found. It makes models on demand, so leave the samples unchanged while it is in use.</summary>
public sealed class SweepResult
{
    private readonly Func<FitOptions, CancellationToken, SindyModel> fitAlone;

    internal SweepResult(IReadOnlyList<SweepFit> fits, IReadOnlyList<SweepFit> front, SweepFit recommended,
        Func<FitOptions, CancellationToken, SindyModel> fitAlone) =>
        (Fits, ParetoFront, Recommended, this.fitAlone) = (fits, front, recommended, fitAlone);

    /// <summary>Every fit, in order. Empty if they went to a receiver instead.</summary>
    public IReadOnlyList<SweepFit> Fits { get; }

    /// <summary>
    /// The fits that no other beats with as few terms, from the smallest up. They are judged by the cross-validated error
    /// where there is one. Of equal fits, the first is listed.
    /// </summary>
    public IReadOnlyList<SweepFit> ParetoFront { get; }

    /// <summary>
    /// The fit on the front beyond which more terms gain too little: each must explain 0.03% of its equation's variance,
    /// and 1% of what was left.
    /// </summary>
    public SweepFit Recommended { get; }

    /// <summary>The model of one fit, exactly as <c>Sindy.Fit</c> gives it for the fit's options.</summary>
    /// <param name="fit">A fit of this sweep.</param>
    /// <param name="cancellationToken">Stops the fit.</param>
    public SindyModel Model(SweepFit fit, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(fit);
        return fitAlone(fit.Options, cancellationToken);
    }
}
