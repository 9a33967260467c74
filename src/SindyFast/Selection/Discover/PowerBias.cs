using System.Runtime.CompilerServices;

namespace SindyFast;

/// <summary>
/// Removes the bias that Gaussian noise puts into monomials, by turning each power into its Hermite polynomial: x² into
/// x² − σ², x³ into x³ − 3σ²x. Only earlier monomials are subtracted, so a QR triangle stays a triangle.
/// </summary>
internal sealed class PowerBias
{
    private readonly List<(int Term, int Lower, int Variable, int Halvings, double Weight)> steps = [];

    public PowerBias(TermSet terms)
    {
        Monomial[] all = terms.Monomials;
        int skipped = terms.FirstMonomial;
        int[] firstChild = new int[all.Length], divided = new int[all.Length], powers = new int[all.Length];
        for (int index = all.Length - 1; index > 0; index--)
            firstChild[all[index].Parent] = index;

        for (int feature = 0; feature < terms.Features.Length; feature++)
        {
            for (int index = 1; index < all.Length; index++)
            {
                (int parent, int last, int power, _) = all[index];
                powers[index] = last == feature ? power : powers[parent];
                if (powers[index] > 0)
                    divided[index] = last == feature
                        ? parent
                        : firstChild[divided[parent]] + last - all[divided[parent]].Feature;
            }

            // From the highest down, so that each reads columns that this variable has not yet changed.
            for (int index = all.Length - 1; index > 0; index--)
            {
                double weight = 1;
                for (int left = powers[index], lower = index, halvings = 1; left >= 2; left -= 2, halvings++)
                {
                    (lower, weight) = (divided[divided[lower]], -weight * left * (left - 1) / (2 * halvings));
                    if (lower >= skipped)
                        steps.Add((index - skipped, lower - skipped, terms.Features[feature], halvings, weight));
                }
            }
        }
    }

    /// <summary>Corrects the terms' columns of a column-major triangle, given the noise variance of each variable.</summary>
    [MethodImpl(Jit.Hot)]
    public void Remove(Span<double> triangle, int order, ReadOnlySpan<double> variances)
    {
        foreach ((int term, int lower, int variable, int halvings, double weight) in steps)
        {
            Span<double> column = triangle.Slice(term * order, lower + 1);
            ShortSpan.Add(weight * Math.Pow(variances[variable], halvings), triangle.Slice(lower * order, lower + 1), column);
        }
    }
}
