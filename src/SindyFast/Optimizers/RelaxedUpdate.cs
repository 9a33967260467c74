using System.Numerics.Tensors;
using System.Runtime.CompilerServices;

namespace SindyFast;

/// <summary>SR3's Ξ-update, Ξ = H⁻¹(B + W/ν) with H = ΘᵀΘ + I/ν, moved onto the constraints if there are any.</summary>
internal sealed class RelaxedUpdate(Reduction reduction)
{
    private readonly Factorization factor = new(reduction.Algebra);
    private readonly SchurComplement schur = new(reduction.Algebra);
    private readonly DigitEstimate estimate = new();
    private readonly Scratch<double> columns = new();
    private (int Version, double Nu, Echelon? Constraints) factored;

    /// <summary>Factors H, unless the last call did so for the same problem. False if rounding made it indefinite.</summary>
    public bool TryFactor(double nu, Echelon? constraints)
    {
        if (factored == (reduction.Version, nu, constraints))
            return true;
        factored = default;
        if (!reduction.Problem.TryFactor(reduction.Usable, reduction.AllEquations, 1 / nu, factor))
            return false;

        if (constraints is not null)
        {
            schur.Begin(constraints, reduction.Layout);
            foreach (int equation in reduction.AllEquations)
                schur.Add(equation, factor);
            schur.Finish();
        }

        columns.Take(factor.Solutions.Length);
        factored = (reduction.Version, nu, constraints);
        return true;
    }

    [MethodImpl(Jit.Hot)]
    public void Solve(ReadOnlySpan<double> sparse, Span<double> into)
    {
        // H⁻¹B came with the factorisation, from the QR where there is one.
        (int terms, int order) = (reduction.Layout.Terms, factor.Order);
        Span<double> solved = columns.Span;
        if (order == terms)
            sparse.CopyTo(solved);
        for (int equation = 0; order < terms && equation < reduction.Layout.Equations; equation++)
            factor.Gather(sparse.Slice(equation * terms, terms), solved.Slice(equation * order, order));

        factor.Solve(columns.Memory);
        TensorPrimitives.MultiplyAddEstimate(solved, 1 / factored.Nu, factor.Solutions, order == terms ? into : solved);
        for (int equation = 0; order < terms && equation < reduction.Layout.Equations; equation++)
            factor.Scatter(solved.Slice(equation * order, order), into.Slice(equation * terms, terms));
        if (factored.Constraints is not null)
            schur.Project(into);
    }

    /// <summary>The safe digits of the worst coefficient that the prox kept.</summary>
    public double Digits(ReadOnlySpan<double> full, ReadOnlySpan<double> sparse) =>
        estimate.Worst(reduction.Problem, factor, full, sparse);
}
