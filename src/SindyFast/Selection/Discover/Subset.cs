namespace SindyFast;

/// <summary>Some terms of one equation, and how well least squares on them fits.</summary>
/// <param name="Terms">The terms, in increasing order.</param>
/// <param name="Squares">The sum of the squared residuals.</param>
internal sealed record Subset(int[] Terms, double Squares)
{
    public int Size => Terms.Length;

    public bool SameTerms(Subset other) => Terms.AsSpan().SequenceEqual(other.Terms);

    public bool Contains(Subset other) => !other.Terms.AsSpan().ContainsAnyExcept(Terms);

    /// <summary>
    /// Whether this is better, given its lead in score. A tie goes to the earlier terms, whatever the rounding.
    /// </summary>
    public bool Beats(Subset other, double lead) =>
        lead > Evidence.Tie || (lead > -Evidence.Tie && Terms.AsSpan().SequenceCompareTo(other.Terms) < 0);
}
