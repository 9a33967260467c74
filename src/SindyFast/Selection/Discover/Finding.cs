namespace SindyFast;

/// <summary>What was found for one equation.</summary>
/// <param name="Chosen">Its terms.</param>
/// <param name="Ranking">The search that they came from.</param>
/// <param name="RSquared">The share of the left side's variance that they explain.</param>
internal sealed record Finding(Subset Chosen, Ranking Ranking, double RSquared)
{
    public double[] Coefficients { get; } = Ranking.Coefficients(Chosen);

    /// <summary>
    /// The residuals' size as a multiple of what measurement noise explains, if it is more than chance allows.
    /// </summary>
    public double? Excess { get; init; }

    /// <summary>
    /// Whether the measurement noise is known, so that residuals within it are explained whatever their size.
    /// </summary>
    public bool KnowsNoise { get; init; }

    /// <summary>Whether similar samples have similar residuals.</summary>
    public bool HasPattern { get; init; }

    /// <summary>Whether the samples hold outliers or changes too fast for them, which were mistaken for noise.</summary>
    public bool IsRough { get; init; }

    /// <summary>R², from the squares of the residuals, of the left side about its mean, and of the left side.</summary>
    public static double Explained(double residual, double variation, double total)
    {
        // A constant left side has no variance to explain: it is matched, or it is not.
        const double rounding = 1e-13;
        return variation > rounding * total ? 1 - (residual / variation) : residual <= rounding * total ? 1 : 0;
    }
}
