namespace SindyFast;

/// <summary>What the left sides of a model's equations are.</summary>
public enum ModelKind
{
    /// <summary>The time derivatives of states.</summary>
    Continuous,

    /// <summary>The states at the next sample.</summary>
    Discrete,

    /// <summary>Responses, with no time.</summary>
    Regression,
}

/// <summary>All of a model but its numbers. Fits with the same options and variables share one.</summary>
/// <param name="Terms">The candidate terms, and the variables that they read.</param>
/// <param name="Equations">The name of each left side. Unless this is a regression, each is a state's.</param>
/// <param name="Kind">What the left sides are.</param>
internal sealed record ModelShape(TermSet Terms, IReadOnlyList<string> Equations, ModelKind Kind)
{
    /// <summary>Whether the equations are those of velocities, to which a model adds those of their positions.</summary>
    public bool IsSecondOrder { get; init; }

    /// <summary>The number of coefficients. They are stored equation by equation.</summary>
    public int Size => Terms.Count * Equations.Count;

    public int IndexOf(string equation, string term) =>
        (Names.IndexOf(equation, Equations, "equation") * Terms.Count) + Terms.IndexOf(term);
}
