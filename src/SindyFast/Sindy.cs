using System.Collections.ObjectModel;
using static System.FormattableString;

namespace SindyFast;

/// <summary>The entry points. All are safe to call from several threads at once.</summary>
public static partial class Sindy
{
    /// <summary>Finds sparse equations for some trajectories.</summary>
    /// <param name="data">The samples.</param>
    /// <param name="options">The settings, or null for SR3 at threshold 0.1 on polynomials up to degree 2.</param>
    /// <param name="progress">Told how far the passes over the samples have come.</param>
    /// <param name="cancellationToken">Stops the fit.</param>
    /// <exception cref="SindyException">
    /// The data or the options cannot be used, or the fit failed. The message says why.
    /// </exception>
    public static SindyModel Fit(
        Dataset data, FitOptions? options = null, IProgress<FitProgress>? progress = null,
        CancellationToken cancellationToken = default) =>
        Workspace.FitInSpare(data, options, progress, cancellationToken);

    /// <summary>Fits a summary, as the same options would fit its samples.</summary>
    /// <param name="summary">The summed samples.</param>
    /// <param name="options">
    /// The settings, or null for the summary's own. They may ask for fewer terms or equations than it has.
    /// </param>
    /// <param name="cancellationToken">Stops the fit.</param>
    /// <exception cref="InvalidOptionException">The options need something that the summary lacks.</exception>
    public static SindyModel Fit(Summary summary, FitOptions? options = null, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(summary);
        return Fitter.Fit(summary, options, cancellationToken);
    }

    /// <summary>Sums some trajectories in one pass, to be merged with others or fitted many times.</summary>
    /// <param name="data">The samples.</param>
    /// <param name="options">What to sum. Trimming and parameters are refused, since they need the samples.</param>
    /// <param name="progress">Told how far the pass has come.</param>
    /// <param name="cancellationToken">Stops the pass.</param>
    public static Summary Summarize(
        Dataset data, FitOptions? options = null, IProgress<FitProgress>? progress = null,
        CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(data);
        var plan = new FitPlan(data.Variables, options ?? new FitOptions());
        Summary.RequireSummable(plan);
        var fitter = new Fitter(plan.Options);
        fitter.Begin(progress, cancellationToken);
        TermRows rows = plan.OpenRows();
        rows.Bind(data, cancellationToken);
        var moments = new Moments(rows.Layout);
        fitter.Reduction.Summing.Summarize(rows, 0, rows.Rows, moments);
        Reduction.RequireFinite(moments, rows, 0, rows.Rows);
        return new Summary(plan, moments, data.Units);
    }

    /// <summary>
    /// Runs an optimizer on a Θ and an Ẋ that the caller already holds. The model is a regression on Θ's columns.
    /// </summary>
    /// <param name="theta">Θ, row after row.</param>
    /// <param name="terms">A name for each column of Θ.</param>
    /// <param name="derivatives">Ẋ, row after row.</param>
    /// <param name="equations">A name for each column of Ẋ.</param>
    /// <param name="options">
    /// The settings. Those that make Θ and Ẋ from samples, such as the library, must be left as they are.
    /// </param>
    /// <param name="progress">Told how far the passes over the rows have come.</param>
    /// <param name="cancellationToken">Stops the fit.</param>
    public static SindyModel Solve(
        ReadOnlySpan<double> theta, IEnumerable<string> terms, ReadOnlySpan<double> derivatives, IEnumerable<string> equations,
        FitOptions? options = null, IProgress<FitProgress>? progress = null, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(terms);
        ArgumentNullException.ThrowIfNull(equations);
        FitPlan plan = FitPlan.OfColumns([.. terms], [.. equations], options ?? new FitOptions());
        (int p, int n) = (plan.Shape.Terms.Count, plan.Shape.Equations.Count);
        if (theta.IsEmpty || theta.Length % p != 0 || derivatives.Length != (long)theta.Length / p * n)
        {
            throw new InvalidInputException(Invariant(
                $"Θ has {theta.Length} values for {p} terms and Ẋ has {derivatives.Length} for {n} equations. They must be the same whole number of rows, and not empty."));
        }

        var fitter = new Fitter(plan.Options);
        fitter.Begin(progress, cancellationToken);
        return PinnedSpan.Lend(theta, derivatives, (left, right) =>
            fitter.Fit(plan, new MatrixRows(plan.Shape, left, right), ReadOnlyDictionary<string, string>.Empty));
    }
}
