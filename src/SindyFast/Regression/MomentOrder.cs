using System.Runtime.CompilerServices;

namespace SindyFast;

/// <summary>
/// Orders monomials so that each distinct entry of their Gram matrix is computed about once: x·xy and x²·y are one moment.
/// </summary>
/// <remarks>
/// Pad each monomial to the full degree d with a symbol 0 that stands for 1, and sort its factors. A product of two then
/// has 2d sorted factors, and is taken as its lower d (the left) times its upper d (the right). So only the pairs with
/// max(left) ≤ min(right) are needed. With lefts in rising order of their largest factor and rights in falling order of
/// their smallest, each left needs a prefix of the rights: a staircase of dense blocks.
/// </remarks>
internal sealed class MomentOrder
{
    // Past this, splitting each of the products costs more than it is likely to save.
    private const int HighestDegree = 16;

    private readonly int degree;
    private readonly int features;
    private readonly int[] factors;

    // ranks[i · (features + 1) + a] = C(a + i, i + 1). Summed over sorted factors, it numbers them by largest factor.
    private readonly int[] ranks;

    private MomentOrder(Monomial[] monomials, int features, int degree)
    {
        (this.degree, this.features, Count) = (degree, features, monomials.Length);
        ranks = new int[degree * (features + 1)];
        for (int i = 0; i < degree; i++)
        {
            for (int symbol = 1; symbol <= features; symbol++)
                ranks[(i * (features + 1)) + symbol] = (int)Monomial.Count(symbol - 1, i + 1);
        }

        factors = new int[Count * degree];
        for (int index = 1; index < Count; index++)
        {
            Factors(monomials[index].Parent)[1..].CopyTo(Factors(index));
            Factors(index)[^1] = monomials[index].Feature + 1;
        }
    }

    public int Count { get; }

    /// <summary>The order for these terms, or null where it would save nothing.</summary>
    public static MomentOrder? Of(TermSet? terms) =>
        terms is { Library.Degree: >= 2 and <= HighestDegree, Features.Length: > 0 }
            ? new MomentOrder(terms.Monomials, terms.Features.Length, terms.Library.Degree)
            : null;

    /// <summary>Where a monomial stands among the lefts and among the rights, and how many rights it needs.</summary>
    public (int Left, int Right, int Reach) Place(int monomial) =>
        (Left(Factors(monomial)), Right(Factors(monomial)), (int)Monomial.Count(features - Factors(monomial)[^1], degree));

    /// <summary>
    /// For each monomial up to <paramref name="last"/>, the left and right whose product equals its with that one.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    public void Split(int last, Span<(int Left, int Right)> pairs)
    {
        Span<int> merged = stackalloc int[2 * degree];
        ReadOnlySpan<int> second = Factors(last);
        for (int other = 0; other <= last; other++)
        {
            ReadOnlySpan<int> first = Factors(other);
            for (int i = 0, j = 0; i + j < merged.Length;)
                merged[i + j] = j == second.Length || (i < first.Length && first[i] <= second[j]) ? first[i++] : second[j++];
            pairs[other] = (Left(merged[..degree]), Right(merged[degree..]));
        }
    }

    private Span<int> Factors(int monomial) => factors.AsSpan(monomial * degree, degree);

    private int Left(ReadOnlySpan<int> sorted)
    {
        int rank = 0;
        for (int i = 0; i < sorted.Length; i++)
            rank += ranks[(i * (features + 1)) + sorted[i]];
        return rank;
    }

    private int Right(ReadOnlySpan<int> sorted)
    {
        int rank = 0;
        for (int i = 0; i < sorted.Length; i++)
            rank += ranks[(i * (features + 1)) + features - sorted[^(i + 1)]];
        return rank;
    }
}
