using System.Numerics;
using static System.FormattableString;

namespace SindyFast;

/// <summary>The conditions under which equation i is ∂V/∂xᵢ for one function V of the features.</summary>
internal sealed record GradientConstraint : Constraint
{
    // A row's two arrays and its text.
    private const double BytesPerRow = 300;

    public override string ToString() => "gradient";

    internal override IEnumerable<ConstraintRow> Resolve(ModelShape shape)
    {
        TermSet terms = shape.Terms;
        if (shape.Equations.Count != terms.Features.Length)
        {
            string[] features = [.. terms.Features.Select(feature => terms.Variables.All[feature])];
            throw new InvalidOptionException(Invariant(
                $"A gradient pairs each target with one feature, but the targets number {shape.Equations.Count} ({Names.List(shape.Equations)}) and the features {features.Length} ({Names.List(features)}). Name as many of each, in matching order."));
        }

        if (!Limits.Fits(BytesPerRow * shape.Size))
            throw Limits.OutOfMemory(
                "The gradient constraint", BytesPerRow * shape.Size, "Lower the degree or choose fewer features.");

        int firstWave = terms.Monomials.Length - terms.FirstMonomial;
        int firstWritten = firstWave + (2 * terms.Library.Frequencies * terms.Features.Length);
        for (int term = firstWritten; term < terms.Count; term++)
            RequireNoFeature(terms, term);
        return PolynomialRows(shape).Concat(FourierRows(shape, firstWave, firstWritten));
    }

    // A monomial c·M of V puts a·c on M/xᵢ in equation i, where a is the power of xᵢ in M. Each of those coefficients
    // is tied to the one for M's last feature.
    private static IEnumerable<ConstraintRow> PolynomialRows(ModelShape shape)
    {
        Monomial[] monomials = shape.Terms.Monomials;
        int skipped = shape.Terms.FirstMonomial, count = shape.Terms.Count;
        int[] firstChild = new int[monomials.Length];
        for (int child = monomials.Length - 1; child > 0; child--)
            firstChild[monomials[child].Parent] = child;

        for (int index = 1; index < monomials.Length; index++)
        {
            (int parent, int last, int lastPower, _) = monomials[index];
            for (int feature = 0; feature < last; feature++)
            {
                int left = (feature * count) + index - skipped;
                int right = (last * count) + Times(parent, feature) - skipped;
                int power = PowerOf(index, feature) + 1;
                int common = (int)BigInteger.GreatestCommonDivisor(power, lastPower);
                (int a, int b) = (lastPower / common, power / common);
                yield return Row([left, right], [a, -b], $"{Write(shape, left, a)} = {Write(shape, right, b)}");
            }
        }

        int Times(int index, int feature) => feature >= monomials[index].Feature
            ? firstChild[index] + feature - monomials[index].Feature
            : Times(Times(monomials[index].Parent, feature), monomials[index].Feature);

        int PowerOf(int index, int feature) =>
            monomials[index].Feature > feature ? PowerOf(monomials[index].Stem, feature)
            : monomials[index].Feature == feature ? monomials[index].Power : 0;
    }

    // sin(k y) in the equation for x would need x cos(k y) in the one for y, and the library has no such term.
    private static IEnumerable<ConstraintRow> FourierRows(ModelShape shape, int first, int end) =>
        from term in Enumerable.Range(first, end - first)
        from equation in Enumerable.Range(0, shape.Equations.Count)
        where equation != (term - first) / 2 % shape.Equations.Count
        let index = (equation * shape.Terms.Count) + term
        select Row([index], [1], $"{Write(shape, index, 1)} = 0");

    private static void RequireNoFeature(TermSet terms, int term)
    {
        foreach (int index in terms.Graph.Closure([terms.Nodes[term]]))
        {
            if (terms.Graph[index] is { Operation: Operation.Variable } node && terms.Features.Contains((int)node.Value))
            {
                throw new InvalidOptionException(
                    $"A gradient's conditions can be derived only for polynomial and Fourier terms, but the term '{terms.Names[term]}' reads the feature '{terms.Variables.All[(int)node.Value]}'. Leave that term out, or write the constraints one by one.");
            }
        }
    }

    private static ConstraintRow Row(int[] indices, double[] weights, string equation) =>
        new(indices, weights, 0, $"{equation} (gradient)");

    private static string Write(ModelShape shape, int index, int weight)
    {
        (int equation, int term) = Math.DivRem(index, shape.Terms.Count);
        string factor = weight == 1 ? "" : Invariant($"{weight}*");
        return $"{factor}{shape.Equations[equation]}{LinearConstraint.Prime(shape)}[{shape.Terms.Names[term]}]";
    }
}
