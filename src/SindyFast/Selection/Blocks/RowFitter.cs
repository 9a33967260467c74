using System.Numerics.Tensors;

namespace SindyFast;

/// <summary>
/// Fits and scores ranges of rows, for trimming and for parameters, which sums cannot serve. One thread calls it.
/// </summary>
internal sealed class RowFitter
{
    private readonly Fitter fitter;
    private readonly RangeRows rows;
    private readonly Dataset data;
    private readonly Scratch<double> scores = new();

    public RowFitter(FitPlan plan, Dataset data, CancellationToken cancellation)
    {
        (fitter, this.data) = (new Fitter(plan.Options with { Threads = 1 }), data);
        fitter.Begin(null, cancellation);
        rows = new RangeRows(plan.OpenRows(), plan.Problem.Sampling);
        rows.Bind(data, cancellation);
    }

    public long Rows => rows.AllRows;

    /// <summary>The last fit's coefficients.</summary>
    public double[] Coefficients { get; private set; } = [];

    /// <summary>The last fit's parameters.</summary>
    public ReadOnlySpan<double> Parameters => rows.Parameters;

    /// <summary>
    /// A model's coefficients in the equations that were fitted, without those that a second-order model adds.
    /// </summary>
    public static double[] Fitted(SindyModel model, ModelShape shape)
    {
        double[] fitted = new double[shape.Size];
        for (int equation = 0, added = model.Equations.Count - shape.Equations.Count; equation < shape.Equations.Count;
            equation++)
            model.Matrix.Slice((added + equation) * model.Terms.Count, shape.Terms.Count)
                .CopyTo(fitted.AsSpan(equation * shape.Terms.Count));
        return fitted;
    }

    /// <summary>How many fitters there is memory for, each with several numbers for every row.</summary>
    public static int Affordable(int wanted, long samples) =>
        (int)Math.Clamp(Limits.AvailableBytes / (256.0 * samples), 1, wanted);

    public StopReason Fit(FitPlan plan, params IEnumerable<(long First, long End)> ranges)
    {
        rows.Pick(ranges);
        SindyModel model = fitter.Fit(plan, rows, data.Units);
        Coefficients = Fitted(model, plan.Shape);
        return model.Fit.StopReason;
    }

    /// <summary>
    /// The last fit's squared residuals on some rows, each equation's over its scale. The worst share count as the mean of
    /// the rest.
    /// </summary>
    public double Score(long first, long end, ReadOnlySpan<double> scales, double share)
    {
        RowLayout layout = rows.Layout;
        Span<double> all = scores.TakeCleared(checked((int)(end - first)));
        rows.Pick((first, end));
        rows.Reserve(1);
        for (int row = 0; row < all.Length; row += layout.TileRows)
        {
            Tile tile = rows.Read(0, row, Math.Min(layout.TileRows, all.Length - row));
            for (int equation = 0; equation < layout.Equations; equation++)
            {
                Span<double> rest = tile[layout.Basis + equation], sums = all.Slice(row, tile.Rows);
                for (int term = 0; term < layout.Terms; term++)
                {
                    if (Coefficients[(equation * layout.Terms) + term] is not 0 and double coefficient)
                        TensorPrimitives.MultiplyAddEstimate(tile[layout.FirstTerm + term], -coefficient, rest, rest);
                }

                TensorPrimitives.Multiply(rest, rest, rest);
                TensorPrimitives.MultiplyAddEstimate(rest, 1 / scales[equation], sums, sums);
            }
        }

        return TensorPrimitives.IsFiniteAll<double>(all) ? TrimmedSum(all, share) : double.NaN;
    }

    /// <summary>A left side's sum of squares about its median. The largest share count as the mean of the rest.</summary>
    public double Spread(int equation, double share)
    {
        Span<double> all = scores.Take(checked((int)Rows));
        rows.Pick((0, Rows));
        rows.Reserve(1);
        for (int row = 0; row < all.Length; row += rows.Layout.TileRows)
            rows.Read(0, row, Math.Min(rows.Layout.TileRows, all.Length - row))[rows.Layout.Basis + equation].CopyTo(all[row..]);
        TensorPrimitives.Subtract(all, OrderStatistic.Select([.. all], all.Length / 2), all);
        TensorPrimitives.Multiply(all, all, all);
        return TrimmedSum(all, share);
    }

    private static double TrimmedSum(Span<double> values, double share)
    {
        int kept = Math.Max(1, (int)Math.Round((1 - share) * values.Length)), below = 0;
        if (kept == values.Length)
            return TensorPrimitives.Sum<double>(values);
        double worst = OrderStatistic.Select([.. values], kept - 1), sum = 0;
        foreach (double value in values)
            (sum, below) = value < worst ? (sum + value, below + 1) : (sum, below);
        return (sum + ((kept - below) * worst)) * values.Length / kept;
    }
}
