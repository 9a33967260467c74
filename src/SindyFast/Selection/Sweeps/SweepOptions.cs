namespace SindyFast;

/// <summary>
/// The settings that a sweep tries, in every combination. An empty list keeps the value that <see cref="Fit"/> has. The
/// order of the fits is degree, trim fraction, optimizer, ν, threshold, with the last changing fastest.
/// </summary>
public sealed record SweepOptions
{
    /// <summary>The settings that are not swept, or null for the defaults, which for a summary are its own.</summary>
    public FitOptions? Fit { get; init; }

    /// <summary>The polynomial degrees. The library's other terms stay.</summary>
    public IReadOnlyList<int> Degrees
    {
        get; init =>
        field = Checked(value, "The degrees", degree => OptionRange.AtLeast(degree, 0, "A degree"));
    } = [];

    /// <summary>The shares of rows to trim. 0 trims none.</summary>
    public IReadOnlyList<double> TrimFractions
    {
        get;
        init => field = Checked(value, "The trim fractions", share => new Trim(share).Fraction);
    } = [];

    /// <summary>The optimizers.</summary>
    public IReadOnlyList<Optimizer> Optimizers { get; init => field = OptionRange.List(value, "The optimizers"); } = [];

    /// <summary>The values of ν. An optimizer that has no ν runs once for them all.</summary>
    public IReadOnlyList<double> Nus
    {
        get;
        init => field = Checked(value, "The values of nu", nu => OptionRange.Positive(nu, "Nu"));
    } = [];

    /// <summary>The thresholds. An optimizer's <see cref="Optimizer.ThresholdRules"/> stay as they are.</summary>
    public IReadOnlyList<double> Thresholds
    {
        get;
        init => field = Checked(value, "The thresholds", threshold => OptionRange.NotNegative(threshold, "A threshold"));
    } = [];

    /// <summary>The contiguous folds of the cross-validation, from 2 to 1,000, or 0 for none.</summary>
    public int Folds
    {
        get;
        init => field = value is 0 or (>= 2 and <= BlockSums.MostBlocks)
            ? value
            : throw OptionRange.Refusal(
                "The number of folds", "from 2 to the limit of 1,000, or 0 for no cross-validation", value);
    } = 5;

    /// <summary>Values spaced evenly in the logarithm, to 12 significant digits. The list takes no memory.</summary>
    /// <param name="first">The first value, above 0.</param>
    /// <param name="last">The last value, above 0.</param>
    /// <param name="count">How many values.</param>
    public static IReadOnlyList<double> LogSpaced(double first, double last, int count)
    {
        SweepGrid.RequireWithinLimit(OptionRange.AtLeast(count, 1, "The number of values"));
        return new LogRange(
            OptionRange.Positive(first, "The start of a logarithmic range"),
            OptionRange.Positive(last, "The end of a logarithmic range"), count);
    }

    private static IReadOnlyList<T> Checked<T>(IReadOnlyList<T> values, string name, Func<T, T> check)
    {
        SweepGrid.RequireWithinLimit(OptionRange.Given(values, name).Count);
        IReadOnlyList<T> kept = values is LogRange ? values : OptionRange.List(values, name);
        foreach (T value in values is LogRange ? [kept[0], kept[^1]] : kept)
            check(value);
        return kept;
    }
}
