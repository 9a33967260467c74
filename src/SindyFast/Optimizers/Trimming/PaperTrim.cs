using System.Numerics.Tensors;

namespace SindyFast;

/// <summary>Algorithm 2's step on the row weights, v = proj(v − βg), where gᵢ = ½‖rᵢ‖² at the previous Ξ.</summary>
internal sealed class PaperTrim(SparseSolver solver) : RowTrimmer(solver)
{
    // Picking the undecided rows costs about as much as this many whole iterations.
    private const int PickCost = 3;

    private readonly CappedSimplex simplex = new();
    private readonly Scratch<double> previous = new(), moved = new(), projected = new();
    private UndecidedRows? undecided;
    private bool sharp;
    private int iteration;

    // When the undecided rows were picked, or 0 while all rows take part; and when to pick them next.
    private int pickedAt;
    private int nextPick;

    private bool IsNarrowed => pickedAt > 0;

    private double CutOffSquare => -2 * simplex.Shift / Options.Step;

    public void Start()
    {
        Weights.Fill(1 - Options.Fraction);
        simplex.Reset();
        (sharp, iteration, pickedAt, nextPick) = (!Reduction.Problem.IsSquared, 0, 0, 4 * PickCost);
        if (undecided?.Source != Source)
            undecided = new UndecidedRows(Source, Reduction);
    }

    /// <summary>Scores the rows at Ξ, and brings the problem up to date with the weights.</summary>
    public void Reweigh(ReadOnlySpan<double> coefficients)
    {
        iteration++;
        previous.TakeCopy(coefficients);
        if (IsNarrowed && (iteration >= nextPick || !undecided!.Holds(coefficients)))
            Widen();

        if (!IsNarrowed)
        {
            Residuals.Score(Source, coefficients, Scores);
            if (iteration >= nextPick && !sharp)
                Narrow(coefficients);
        }

        if (IsNarrowed)
        {
            Residuals.Score(undecided!.Rows, coefficients, Scores);
            Reduction.Reweigh(undecided.Summarize());
            return;
        }

        ApplyWeights(Kept);
        Reduction.Reweigh(sharp);
    }

    /// <summary>Leaves the normal equations for QR, from this iteration on.</summary>
    public void Sharpen()
    {
        sharp = true;
        Widen();
        Reweigh([.. previous.Span]);
    }

    /// <summary>Moves the weights, and returns ‖Δv‖/β.</summary>
    public double Step()
    {
        if (IsNarrowed)
        {
            Project(undecided!.Weights, undecided.Share);
            if (undecided.Holds(CutOffSquare))
                return Accept(undecided.Weights);
            Widen();
            Residuals.Score(Source, previous.Span, Scores);
        }

        Project(Weights, Kept);
        return Accept(Weights);
    }

    /// <summary>Reduces the rows at their final weights, for the refit.</summary>
    public void Finish()
    {
        Widen();
        ApplyWeights(Kept);
        Reduction.Load(Source);
    }

    protected override void Run(SolveSettings settings, List<double>? history) => Solver.Solve(settings, this, history);

    // Rows keep leaving the undecided ones, so pick afresh each time the iterations have doubled.
    private void Narrow(ReadOnlySpan<double> coefficients) =>
        (pickedAt, nextPick) = undecided!.TryPick(Weights, Scores.Span, coefficients, CutOffSquare, Kept)
            ? (iteration, (int)Math.Min(2L * iteration, int.MaxValue))
            : (0, iteration + PickCost + (iteration / 8));

    // A pick that did not pay for itself is not repeated at once.
    private void Widen()
    {
        if (!IsNarrowed)
            return;
        undecided!.Return(Weights);
        (nextPick, pickedAt) = (iteration - pickedAt > PickCost ? iteration : iteration + PickCost + (iteration / 8), 0);
    }

    private void Project(ReadOnlySpan<double> weights, double total)
    {
        TensorPrimitives.MultiplyAddEstimate(
            Scores.Span[..weights.Length], -Options.Step / 2, weights, moved.Take(weights.Length));
        simplex.Project(moved.Span, total, projected.Take(weights.Length));
    }

    private double Accept(Span<double> weights)
    {
        double change = TensorPrimitives.Distance<double>(projected.Span, weights);
        projected.Span.CopyTo(weights);
        return change / Options.Step;
    }
}
