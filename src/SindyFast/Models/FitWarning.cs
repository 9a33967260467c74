namespace SindyFast;

/// <summary>What a <see cref="FitWarning"/> is about.</summary>
public enum WarningKind
{
    /// <summary>A kind that this version does not know, in a model that a later one saved.</summary>
    Other,

    /// <summary>The iterations ran out.</summary>
    NotConverged,

    /// <summary>Some terms are combinations of others on this data, and were left out.</summary>
    DependentTerms,

    /// <summary>There are fewer rows than terms.</summary>
    TooFewRows,

    /// <summary>The threshold removed every term of an equation, or of all of them.</summary>
    EmptyEquation,

    /// <summary>Rounding leaves few correct digits in the coefficients.</summary>
    LowAccuracy,

    /// <summary>The coefficients break a constraint.</summary>
    ConstraintViolated,

    /// <summary>The data does not settle a parameter, or it ended on a bound.</summary>
    Parameter,
}

/// <summary>Something that did not stop a fit, but that its user should know.</summary>
public sealed record FitWarning
{
    internal FitWarning(WarningKind kind, string message) =>
        (Kind, Message) = (kind, message);

    /// <summary>What it is about, for programs.</summary>
    public WarningKind Kind { get; internal init; }

    /// <summary>The cause and the remedy, for people.</summary>
    public string Message { get; internal init; }
}
