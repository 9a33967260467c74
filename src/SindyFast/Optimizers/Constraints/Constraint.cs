namespace SindyFast;

/// <summary>One or more linear equations that the coefficients must satisfy.</summary>
public abstract record Constraint
{
    private protected Constraint()
    {
    }

    /// <summary>Looks the names up.</summary>
    internal abstract IEnumerable<ConstraintRow> Resolve(ModelShape shape);
}
