namespace SindyFast;

/// <summary>The settings of a block bootstrap.</summary>
public sealed record EnsembleOptions
{
    /// <summary>The settings of each fit, or null for the defaults, which for summaries are their own.</summary>
    public FitOptions? Fit { get; init; }

    /// <summary>How many resamples to fit.</summary>
    public int Models { get; init => field = OptionRange.AtLeast(value, 2, "The number of models in an ensemble"); } = 100;

    /// <summary>Chooses the resamples. A seed gives the same ones on every machine and in every version.</summary>
    public int Seed { get; init; }

    /// <summary>
    /// How many contiguous blocks the rows are cut into, from 5 to 1,000. A block should outlast any correlation in the
    /// residuals. Null takes the root of the number of rows, up to 50.
    /// </summary>
    public int? Blocks
    {
        get;
        init => field = value is int count and (< Bootstrap.FewestBlocks or > BlockSums.MostBlocks)
            ? throw OptionRange.Refusal("The number of blocks", "from 5 to the limit of 1,000", count)
            : value;
    }

    /// <summary>The share of the models that each interval spans.</summary>
    public double Confidence
    {
        get;
        init => field = value is > 0 and < 1 ? value : throw OptionRange.Refusal("The confidence", "between 0 and 1", value);
    } = 0.95;
}
