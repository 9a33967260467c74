namespace SindyFast;

/// <summary>How samples become a regression, and what computes it. These options are common to every entry point.</summary>
public abstract record ProblemOptions
{
    private protected ProblemOptions()
    {
    }

    /// <summary>The candidate terms. The default is the polynomials up to degree 2.</summary>
    public Library Library { get; init => field = OptionRange.Given(value, "The library"); } = Library.Polynomial(2);

    /// <summary>The states that get an equation, or null for all.</summary>
    public IReadOnlyList<string>? Targets { get; init => field = OptionRange.Distinct(value, "The targets"); }

    /// <summary>The variables that enter the polynomial and Fourier terms, or null for all.</summary>
    public IReadOnlyList<string>? Features { get; init => field = OptionRange.Distinct(value, "The features"); }

    /// <summary>A variable to regress on the others, with no time and no derivative. Null fits differential equations.</summary>
    public string? Response { get; init; }

    /// <summary>
    /// 1, or 2 for second-order equations from positions alone. Each state <c>x</c> then gains a state <c>x'</c>, which
    /// terms may read, and the equation that is fitted is that of <c>x'</c>.
    /// </summary>
    public int Order
    {
        get;
        init => field = value is 1 or 2 ? value : throw OptionRange.Refusal("The order", "1 or 2", value);
    } = 1;

    /// <summary>Whether to find a map from each sample to the next, and not differential equations. It needs no times.</summary>
    public bool Discrete { get; init; }

    /// <summary>The samples in a cubic Savitzky–Golay filter over the states: odd and at least 5, or 0 for none.</summary>
    public int Smooth
    {
        get;
        init => field = value == 0 || (value >= SavitzkyGolay.SmallestWindow && value % 2 == 1)
            ? value
            : throw OptionRange.Refusal("The smoothing window", "an odd number of samples, 5 or more", value);
    }

    /// <summary>Leaves outlying rows out. Null keeps them all.</summary>
    public Trim? Trim { get; init; }

    /// <summary>Who does the factorisations and solves.</summary>
    public Backend Backend { get; init => field = OptionRange.Defined(value, "The back end"); }

    /// <summary>The most threads to use, or null for one on each processor.</summary>
    public int? Threads
    {
        get;
        init => field = value is int count ? OptionRange.AtLeast(count, 1, "The number of threads") : null;
    }
}
