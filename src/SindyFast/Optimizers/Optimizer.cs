namespace SindyFast;

/// <summary>A way to choose a few terms: <see cref="Sr3"/>, <see cref="Stlsq"/> or <see cref="Lasso"/>.</summary>
public abstract record Optimizer
{
    private protected Optimizer()
    {
    }

    /// <summary>
    /// The size below which a coefficient is dropped, in the data's units. It is the soft threshold for
    /// <see cref="Regularizer.L1"/>, and α for <see cref="Lasso"/>. 0 gives least squares.
    /// </summary>
    public double Threshold { get; init => field = OptionRange.NotNegative(value, "The threshold"); } = 0.1;

    /// <summary>Other thresholds for some equations or terms. Where rules overlap, the later one holds.</summary>
    public IReadOnlyList<ThresholdRule> ThresholdRules
    {
        get;
        init => field = OptionRange.List(value, "The threshold rules");
    } = [];

    /// <summary>The most iterations to run.</summary>
    public int MaxIterations { get; init => field = OptionRange.AtLeast(value, 1, "The number of iterations"); } = 1000;
}

/// <summary>A threshold for one equation, one term, or one term of one equation.</summary>
public sealed record ThresholdRule
{
    /// <summary>A rule for every coefficient, until <see cref="Equation"/> or <see cref="Term"/> narrows it.</summary>
    /// <param name="threshold">The threshold. 0 keeps the coefficient whatever its size.</param>
    public ThresholdRule(double threshold) => Threshold = threshold;

    /// <summary>The threshold.</summary>
    public double Threshold { get; init => field = OptionRange.NotNegative(value, "The threshold"); }

    /// <summary>The equation, or null for all.</summary>
    public string? Equation { get; init; }

    /// <summary>The term, or null for all.</summary>
    public string? Term { get; init; }
}

/// <summary>SR3's penalty on the sparse coefficients.</summary>
public enum Regularizer
{
    /// <summary>The number of terms: coefficients are kept or dropped.</summary>
    L0,

    /// <summary>The sum of sizes: coefficients are shrunk by the threshold.</summary>
    L1,
}

/// <summary>Sparse relaxed regularised regression: minimises ½‖Ẋ − ΘΞ‖² + λR(W) + ‖Ξ − W‖²/2ν.</summary>
public sealed record Sr3 : Optimizer
{
    /// <summary>ν, which sets how far the full coefficients Ξ may stray from the sparse ones W.</summary>
    public double Nu { get; init => field = OptionRange.Positive(value, "Nu"); } = 1;

    /// <summary>The penalty R.</summary>
    public Regularizer Regularizer { get; init => field = OptionRange.Defined(value, "The regularizer"); }

    /// <summary>The value of ‖ΔW‖/ν below which to stop.</summary>
    public double Tolerance { get; init => field = OptionRange.NotNegative(value, "The tolerance"); } = 1e-5;

    /// <summary>Where W starts, with 0 for any coefficient not listed. Null starts from least squares.</summary>
    public IReadOnlyList<Coefficient>? Guess
    {
        get;
        init
        {
            field = value is null ? null : OptionRange.List(value, "The guess");
            foreach (Coefficient guess in field ?? [])
                OptionRange.Finite(guess.Value, $"The guess for {guess.Equation}'[{guess.Term}]");
        }
    }
}

/// <summary>Sequentially thresholded least squares: solves, drops the small terms, and repeats.</summary>
public sealed record Stlsq : Optimizer
{
    /// <summary>What is added to the diagonal of ΘᵀΘ while the terms are chosen.</summary>
    public double Ridge { get; init => field = OptionRange.NotNegative(value, "The ridge"); }
}

/// <summary>
/// Minimises ‖Ẋ − ΘΞ‖²/2m + α‖Ξ‖₁, where α is <see cref="Optimizer.Threshold"/>. There is no separate intercept.
/// </summary>
public sealed record Lasso : Optimizer
{
    /// <summary>How far the optimality conditions may be from holding, as a share of α.</summary>
    public double Tolerance { get; init => field = OptionRange.NotNegative(value, "The tolerance"); } = 1e-5;
}

/// <summary>What follows the optimizer. A refit keeps the row weights and the constraints.</summary>
public enum Refit
{
    /// <summary>Least squares on the kept terms, repeated until none is below the threshold.</summary>
    Stable,

    /// <summary>Least squares on the kept terms, once.</summary>
    Once,

    /// <summary>Nothing: the optimizer's own coefficients.</summary>
    None,
}
