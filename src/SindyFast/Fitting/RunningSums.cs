using System.Numerics.Tensors;

namespace SindyFast;

/// <summary>The products of all rows so far, where each row's weight halves with every half-life of later rows.</summary>
internal sealed class RunningSums(TermRows source, SummaryPass pass, double halfLife)
{
    // A smaller weight adds nothing, and its products could be subnormal and slow.
    private const double LeastExponent = -200;

    private readonly RowWeights fading = new();
    private readonly Scratch<double> weights = new();
    private double[] sums = new double[source.Products.Length];
    private double weight;

    public long Rows { get; private set; }

    public bool IsFinite => TensorPrimitives.IsFiniteAll<double>(sums);

    /// <summary>Adds some rows of the dataset that the source is bound to.</summary>
    public void Add(int first, int count)
    {
        double added = count;
        if (double.IsFinite(halfLife))
        {
            double decay = double.Exp2(-count / halfLife);
            TensorPrimitives.Multiply(sums, decay, sums);
            weight *= decay;
            added = Fade(first, count);
        }

        pass.Add(source, source.Products, first, count, sums);
        (Rows, weight) = (Rows + count, weight + added);
    }

    public RunningSums Copy()
    {
        var copy = (RunningSums)MemberwiseClone();
        copy.sums = [.. sums];
        return copy;
    }

    public Moments ToMoments()
    {
        var moments = new Moments(source.Layout) { Rows = Rows, Weight = weight };
        source.Products.Unpack(sums, moments);
        return moments;
    }

    private double Fade(int first, int count)
    {
        Span<double> all = weights.TakeCleared(first + count);
        Span<double> recent = all[^(int)Math.Min(count, 1 - (LeastExponent * halfLife))..];
        for (int row = 0; row < recent.Length; row++)
            recent[row] = (row + 1 - recent.Length) / halfLife * Math.Log(2);
        Transcendental.Exp(recent, recent);
        fading.Set(all, TensorPrimitives.Sum<double>(recent));
        source.Weights = fading;
        return fading.Total;
    }
}
