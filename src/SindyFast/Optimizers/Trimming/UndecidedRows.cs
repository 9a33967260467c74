using System.Numerics.Tensors;
using System.Runtime.CompilerServices;

namespace SindyFast;

/// <summary>
/// The few rows whose weights can still move in the paper's trimming, so that late iterations skip the rest and still
/// take exactly the same steps.
/// </summary>
/// <remarks>
/// A weight of 1 stays while its residual is below the cut-off ρ = √(−2τ/β), and a weight of 0 while it is above. Give
/// each such row the slack sᵢ by which its residual may move, and sum M = Σ θᵢθᵢᵀ/sᵢ². While Ξ stays within
/// ΔΞᵀMΔΞ ≤ 1, no residual has used its slack. The rows at 1 are summed once, and nothing is ever subtracted from them.
/// </remarks>
internal sealed class UndecidedRows(RowSource source, Reduction reduction)
{
    // Rows within this share of the cut-off are undecided. Half of it is left for the cut-off itself to move in.
    private const double Margin = 0.06;

    private readonly PickedRows picked = new(source);
    private readonly Moments settled = new(source.Layout), guard = new(source.Layout), total = new(source.Layout);
    private readonly GramProblem guardProblem = new();
    private readonly RowWeights weighting = new();
    private readonly Scratch<int> indices = new();
    private readonly Scratch<double> weights = new(), anchor = new(), ones = new(), guards = new(), move = new(), pull = new();
    private double cutOff;

    public RowSource Source => source;

    public RowSource Rows => picked;

    public Span<double> Weights => weights.Span;

    /// <summary>The weight that is left for these rows to share.</summary>
    public double Share { get; private set; }

    /// <summary>Sets the decided rows aside, unless too many are undecided. The squares are the rows' at Ξ.</summary>
    public bool TryPick(
        ReadOnlySpan<double> all, ReadOnlySpan<double> squares, ReadOnlySpan<double> coefficients, double cutOffSquare,
        double kept)
    {
        cutOff = Math.Sqrt(cutOffSquare);
        if (!(cutOff > 0))
            return false;
        (int count, int decided) = Classify(all, squares);
        Share = kept - decided;
        if (count > all.Length / 2 || (long)count * source.Layout.Width > PickedRows.Budget || !(Share > 0 && Share <= count))
            return false;

        picked.Pick(indices.Take(count));
        Span<double> mine = weights.Take(count);
        for (int k = 0; k < count; k++)
            mine[k] = all[indices.Span[k]];
        anchor.TakeCopy(coefficients);
        Sum(source, ones.Span, decided, settled);
        Sum(source, guards.Span, decided, guard);
        guardProblem.Load(guard);
        return true;
    }

    /// <summary>Whether every other row is still decided at this Ξ.</summary>
    public bool Holds(ReadOnlySpan<double> coefficients)
    {
        int terms = source.Layout.Terms;
        TensorPrimitives.Subtract(coefficients, anchor.Span, move.Take(coefficients.Length));
        double used = 0;
        for (int equation = 0; equation < source.Layout.Equations; equation++)
        {
            guardProblem.Correlate(move.Span.Slice(equation * terms, terms), 0, equation, pull.Take(terms));
            used += Products.Dot(move.Span.Slice(equation * terms, terms), pull.Span);
        }

        return used <= 1;
    }

    /// <summary>Whether every other row is still decided at this cut-off.</summary>
    public bool Holds(double cutOffSquare) => Math.Abs(Math.Sqrt(cutOffSquare) - cutOff) <= Margin / 2 * cutOff;

    /// <summary>The moments of all rows at their present weights.</summary>
    public Moments Summarize()
    {
        Sum(picked, Weights, Share, total);
        TensorPrimitives.Add(total.Values, settled.Values, total.Values);
        (total.Rows, total.Weight) = (total.Rows + settled.Rows, total.Weight + settled.Weight);
        return total;
    }

    /// <summary>Writes these rows' weights back among all.</summary>
    public void Return(Span<double> all)
    {
        for (int k = 0; k < Weights.Length; k++)
            all[indices.Span[k]] = Weights[k];
    }

    [MethodImpl(Jit.Hot)]
    private (int Undecided, int AtOne) Classify(ReadOnlySpan<double> all, ReadOnlySpan<double> squares)
    {
        Span<int> undecided = indices.Take(all.Length);
        Span<double> atOne = ones.Take(all.Length), guarding = guards.Take(all.Length);
        TensorPrimitives.Sqrt(squares, guarding);
        int count = 0, decided = 0;
        double margin = Margin * cutOff;
        for (int row = 0; row < all.Length; row++)
        {
            double gap = guarding[row] - cutOff, slack = Math.Abs(gap) - (margin / 2);
            int kept = all[row] == 1 & gap < -margin ? 1 : 0, aside = kept + (all[row] == 0 & gap > margin ? 1 : 0);
            (atOne[row], guarding[row], undecided[count]) =
                (kept, aside / double.MaxNative(slack * slack, margin * margin / 4), row);
            (count, decided) = (count + 1 - aside, decided + kept);
        }

        return (count, decided);
    }

    private void Sum(RowSource rows, ReadOnlySpan<double> rowWeights, double weight, Moments into)
    {
        weighting.Set(rowWeights, weight);
        rows.Weights = weighting;
        reduction.Summing.Summarize(rows, 0, rows.Rows, into);
    }
}
