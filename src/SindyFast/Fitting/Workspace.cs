namespace SindyFast;

/// <summary>
/// Working memory for repeated fits. Once it has seen some options and variables, a plain fit with them allocates only
/// its result. Use one workspace on one thread at a time.
/// </summary>
public sealed class Workspace
{
    // Sindy.Fit keeps a workspace for each thread while its matrices stay this small: a few megabytes in all. A larger
    // one serves again only until the garbage collector wants it.
    private const int MostKeptColumns = 200;
    private const int MostKeptWeights = 1 << 16;

    private static readonly FitOptions Defaults = new();

    [ThreadStatic]
    private static Workspace? spare;

    [ThreadStatic]
    private static WeakReference<Workspace?>? largeSpare;

    private Fitter? fitter;
    private FitPlan? plan;
    private TermRows? rows;
    private int busy;
    private bool isLarge;

    /// <inheritdoc cref="Sindy.Fit(Dataset, FitOptions?, IProgress{FitProgress}?, CancellationToken)"/>
    public SindyModel Fit(
        Dataset data, FitOptions? options = null, IProgress<FitProgress>? progress = null,
        CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(data);
        if (Interlocked.Exchange(ref busy, 1) != 0)
            throw new InvalidOperationException("A workspace runs one fit at a time. Give each thread its own.");
        try
        {
            Prepare(data.Variables, options ?? Defaults);
            fitter!.Begin(progress, cancellationToken);
            rows!.Bind(data, cancellationToken);
            return fitter.Fit(plan!, rows, data.Units);
        }
        finally
        {
            rows?.Release();
            fitter?.End();
            Volatile.Write(ref busy, 0);
        }
    }

    /// <summary>Fits in this thread's own workspace. It is taken out meanwhile, since a callback may start another fit.</summary>
    internal static SindyModel FitInSpare(
        Dataset data, FitOptions? options, IProgress<FitProgress>? progress, CancellationToken cancellationToken)
    {
        Workspace workspace = spare
            ?? (largeSpare is not null && largeSpare.TryGetTarget(out Workspace? large) ? large : new Workspace());
        (spare, largeSpare) = (null, null);
        SindyModel model = workspace.Fit(data, options, progress, cancellationToken);
        workspace.isLarge |= workspace.rows!.Layout.Width > MostKeptColumns
            || (options?.Trim is not null && data.Rows > MostKeptWeights);
        if (workspace.isLarge)
            largeSpare = new WeakReference<Workspace?>(workspace);
        else
            spare = workspace;
        return model;
    }

    private void Prepare(Variables variables, FitOptions options)
    {
        if (fitter is null || !fitter.Suits(options))
            fitter = new Fitter(options);

        bool sameVariables = plan is not null && plan.Variables.SameAs(variables);
        if (sameVariables && plan!.Options == options)
            return;

        FitPlan next = sameVariables ? plan!.With(options) : new FitPlan(variables, options);
        (plan, rows) = (next, ReferenceEquals(next.Problem, plan?.Problem) ? rows : next.OpenRows());
    }
}
