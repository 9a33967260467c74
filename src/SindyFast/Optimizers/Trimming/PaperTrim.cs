using System.Numerics.Tensors;

namespace SindyFast;

/// <summary>Algorithm 2's step on the row weights, v = proj(v − βg), where gᵢ = ½‖rᵢ‖² at the previous Ξ.</summary>
internal sealed class PaperTrim(SparseSolver solver) : Trimmer(solver)
{
    private readonly CappedSimplex simplex = new();
    private readonly Scratch<double> next = new();
    private bool sharp;

    public void Start()
    {
        Weights.Fill(1 - Options.Fraction);
        simplex.Reset();
        sharp = !Reduction.Problem.IsSquared;
    }

    /// <summary>Scores the rows at Ξ, and brings the problem up to date with the weights.</summary>
    public void Reweigh(ReadOnlySpan<double> coefficients)
    {
        Residuals.Score(Source, coefficients, Scores);
        ApplyWeights(Kept);
        Reduction.Reweigh(sharp);
    }

    /// <summary>Leaves the normal equations for QR, from this iteration on.</summary>
    public void Sharpen() => Reduction.Reweigh(sharp = true);

    /// <summary>Moves the weights, and returns ‖Δv‖/β.</summary>
    public double Step()
    {
        Span<double> moved = Scores.Span, projected = next.Take(moved.Length);
        TensorPrimitives.MultiplyAddEstimate(moved, -Options.Step / 2, Weights, moved);
        simplex.Project(moved, Kept, projected);
        double change = TensorPrimitives.Distance<double>(projected, Weights);
        projected.CopyTo(Weights);
        return change / Options.Step;
    }

    /// <summary>Reduces the rows at their final weights, for the refit.</summary>
    public void Finish()
    {
        ApplyWeights(Kept);
        Reduction.Load(Source);
    }

    protected override void Run(SolveSettings settings, List<double>? history) => Solver.Solve(settings, this, history);
}
