namespace SindyFast;

/// <summary>How outlying rows are found.</summary>
public enum TrimMethod
{
    /// <summary>Refits on the best rows until they repeat, then takes back the rows that fit after all.</summary>
    Robust,

    /// <summary>The paper's projected gradient step on the row weights, inside SR3's loop.</summary>
    Paper,
}

/// <summary>Leaves outlying rows out of a fit.</summary>
public sealed record Trim
{
    /// <summary>Trims by the robust method.</summary>
    /// <param name="fraction">The share of rows that may be outliers, from 0 to below 1.</param>
    public Trim(double fraction) => Fraction = fraction;

    /// <summary>The share of rows that may be outliers. A bad sample spoils its neighbours' derivatives too.</summary>
    public double Fraction { get; init => field = Check(value); }

    /// <summary>How the rows are found.</summary>
    public TrimMethod Method { get; init => field = OptionRange.Defined(value, "The trim method"); }

    /// <summary>The paper's step β on the weights. Only <see cref="TrimMethod.Paper"/> has one.</summary>
    public double Step { get; init => field = OptionRange.Positive(value, "The trim step"); } = 1;

    private static double Check(double fraction) =>
        fraction is >= 0 and < 1 ? fraction : throw OptionRange.Refusal("The trim fraction", "from 0 to below 1", fraction);
}
