namespace SindyFast;

/// <summary>A product of features, as an earlier monomial times one more feature.</summary>
/// <param name="Parent">The index of that earlier monomial. The constant, at index 0, has −1.</param>
/// <param name="Feature">The last factor, which is no lower than any of the parent's.</param>
/// <param name="Power">How often that feature occurs.</param>
/// <param name="Stem">The index of the monomial that is left without that feature.</param>
internal readonly record struct Monomial(int Parent, int Feature, int Power, int Stem)
{
    /// <summary>The binomial coefficient C(features + degree, degree), or infinity where a double cannot hold it.</summary>
    public static double Count(int features, int degree)
    {
        double count = 1, larger = Math.Max(features, degree);
        for (int k = 1; k <= Math.Min(features, degree) && double.IsFinite(count); k++)
            count = Math.Round(count * (larger + k) / k);
        return count;
    }

    /// <summary>All monomials, by degree and then lexicographically, starting with the constant.</summary>
    public static Monomial[] All(int features, int degree)
    {
        var all = new Monomial[(int)Count(features, degree)];
        all[0] = new Monomial(-1, 0, 0, 0);
        for (int parent = 0, next = 1; next < all.Length; parent++)
        {
            Monomial from = all[parent];
            all[next++] = new Monomial(parent, from.Feature, from.Power + 1, from.Stem);
            for (int feature = from.Feature + 1; feature < features; feature++)
                all[next++] = new Monomial(parent, feature, 1, parent);
        }

        return all;
    }
}
