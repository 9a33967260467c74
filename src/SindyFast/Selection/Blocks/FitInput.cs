namespace SindyFast;

/// <summary>What a sweep or an ensemble works on: samples, or summaries of consecutive parts of them.</summary>
internal sealed class FitInput
{
    private readonly Summary[] parts = [];
    private readonly Summary? merged;

    public FitInput(Dataset data) => Data = data ?? throw new ArgumentNullException(nameof(data));

    public FitInput(IEnumerable<Summary> summaries)
    {
        ArgumentNullException.ThrowIfNull(summaries);
        parts = [.. summaries];
        merged = Summary.Merge(parts);
        parts = merged.Rows > 0 ? [.. parts.Where(part => part.Rows > 0)]
            : throw new InvalidInputException("The summary is empty: too few samples have been added to fit.");
    }

    /// <summary>The samples, or null if there are only summaries.</summary>
    public Dataset? Data { get; }

    public FitOptions Defaults => merged?.Options ?? new FitOptions();

    public FitPlan Plan(FitOptions options) => merged?.Plan.With(options) ?? new FitPlan(Data!.Variables, options);

    public SindyModel Fit(FitOptions options, CancellationToken cancellation) =>
        merged is null
            ? Workspace.FitInSpare(Data!, options, null, cancellation)
            : Fitter.Fit(merged, options, cancellation);

    /// <summary>
    /// Sums the input in blocks. <paramref name="blocks"/> chooses how many from the number of rows, and each summary is
    /// one at most.
    /// </summary>
    public BlockSums Sum(FitPlan plan, Func<long, int> blocks, IProgress<FitProgress>? progress, CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        if (merged is not null)
            return BlockSums.Of(plan, parts, Math.Min(blocks(merged.Rows), parts.Length));
        TermRows rows = plan.OpenRows();
        rows.Bind(Data!, cancellation);
        return BlockSums.Of(plan, rows, blocks(rows.Rows), progress, cancellation);
    }
}
