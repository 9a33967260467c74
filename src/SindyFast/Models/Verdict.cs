namespace SindyFast;

/// <summary>How far to trust the terms that <c>Sindy.Discover</c> chose.</summary>
public enum Verdict
{
    /// <summary>The terms explain the data down to its noise, and no other set that was tried does as well.</summary>
    Clear,

    /// <summary>Another set of terms explains the data about equally well.</summary>
    Ambiguous,

    /// <summary>The terms explain much of the data, but what they leave is more than noise.</summary>
    Approximate,

    /// <summary>Nothing in the library explains the data.</summary>
    Nothing,
}

/// <summary>How an <see cref="Alternative"/> stands to the equation that was chosen.</summary>
public enum AlternativeKind
{
    /// <summary>The chosen equation itself, for comparison.</summary>
    Chosen,

    /// <summary>The best equation with one term fewer.</summary>
    Simpler,

    /// <summary>The best equation with one term more.</summary>
    Richer,

    /// <summary>The best equation that has other terms in place of some chosen ones.</summary>
    Rival,
}

/// <summary>One candidate for one equation.</summary>
public sealed record Alternative
{
    internal Alternative()
    {
    }

    /// <summary>The equation's name.</summary>
    public string Equation { get; internal init; } = "";

    /// <summary>How it stands to the chosen equation.</summary>
    public AlternativeKind Kind { get; internal init; }

    /// <summary>Its terms and their coefficients.</summary>
    public IReadOnlyList<Coefficient> Coefficients { get; internal init; } = [];

    /// <summary>The size of its residuals as a share of the left side's, with rows weighted by their noise.</summary>
    public double Error { get; internal init; }

    /// <summary>
    /// How far its score is behind the chosen equation's. A gap of g is odds of about exp(g / 2) to 1 against it.
    /// </summary>
    public double Gap { get; internal init; }
}
