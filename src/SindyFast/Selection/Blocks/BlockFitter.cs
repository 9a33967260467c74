using System.Numerics.Tensors;
using System.Runtime.CompilerServices;

namespace SindyFast;

/// <summary>Fits sums of blocks, and scores the result on others, with no pass over the samples. One thread calls it.</summary>
internal sealed class BlockFitter
{
    // A residual below this share of what was summed to get it has fewer than nine digits, and is taken from the triangles.
    private const double Cancelled = 1e-7;

    private readonly Fitter fitter;
    private readonly Moments sample = new(new RowLayout(0, 1, 1));
    private readonly Scratch<int> kept = new();
    private readonly Scratch<double> residuals = new();
    private BlockSums sums = null!;

    public BlockFitter(FitOptions options, CancellationToken cancellation)
    {
        fitter = new Fitter(options with { Threads = 1 });
        fitter.Begin(null, cancellation);
    }

    public ReadOnlySpan<double> Coefficients => fitter.Solver.Coefficients;

    /// <summary>Takes each block so many times. The factorisation then serves every solve until the next load.</summary>
    public void Load(BlockSums blocks, int[] times)
    {
        (sums = blocks).Sum(times, sample);
        if (sample.Rows == 0 || !sample.IsFinite)
            throw sample.Rows == 0
                ? new InvalidInputException("There are no rows to fit: the summaries are empty.")
                : Reduction.Overflow();
        fitter.Reduction.Load(sample, again: blocks.HasRows ? Replay : null);

        void Replay(Action<RowSource, long, long> visit)
        {
            var rows = new TriangleRows(blocks, times);
            visit(rows, 0, rows.Rows);
        }
    }

    public StopReason Solve(SolveSettings settings)
    {
        fitter.Solver.SolveRoughly(settings);
        Diagnosis.RequireFinite(Coefficients);
        return fitter.Solver.Outcome.Reason;
    }

    /// <summary>
    /// The last solve's squared residuals on one block, or on all if that is null, each equation's over its scale.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    public double Score(int? block, ReadOnlySpan<double> scales)
    {
        Moments moments = block is int one ? sums[one] : sums.Total;
        int terms = moments.Layout.Terms;
        Span<int> used = kept.Take(terms);
        double score = 0;
        for (int equation = 0; equation < scales.Length; equation++)
        {
            ReadOnlySpan<double> coefficients = Coefficients.Slice(equation * terms, terms), cross = moments.Cross(equation);
            double squares = moments.Squares[equation], summed = squares;
            for (int j = 0, count = 0; j < coefficients.Length; j++)
            {
                if (coefficients[j] == 0)
                    continue;
                ReadOnlySpan<double> column = moments.Gram(j);
                double half = -cross[j], own = column[j] * coefficients[j] * coefficients[j];
                foreach (int i in used[..count])
                    half += column[i] * coefficients[i];
                (squares, summed, used[count++]) = (squares + own + (2 * half * coefficients[j]), summed + own, j);
            }

            if (squares < Cancelled * summed && sums.HasRows)
                squares = SharpSquares(block ?? 0, block + 1 ?? sums.Count, coefficients, equation);
            score += Math.Max(squares, 0) / scales[equation];
        }

        return score;
    }

    private double SharpSquares(int first, int end, ReadOnlySpan<double> coefficients, int equation)
    {
        double squares = 0;
        for (int block = first; block < end; block++)
        {
            Span<double> rest = residuals.TakeCopy(sums.Triangle(block, sums.Layout.Basis + equation));
            for (int term = 0; term < coefficients.Length; term++)
            {
                if (coefficients[term] != 0)
                    TensorPrimitives.MultiplyAddEstimate(
                        sums.Triangle(block, sums.Layout.FirstTerm + term), -coefficients[term], rest, rest);
            }

            squares += Products.Dot(rest, rest);
        }

        return squares;
    }
}
