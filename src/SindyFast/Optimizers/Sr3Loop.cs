using System.Numerics.Tensors;
using System.Runtime.CompilerServices;

namespace SindyFast;

/// <summary>Algorithms 1 to 3 of the paper as one loop: the Ξ-update, the prox, and an update of the row weights.</summary>
internal sealed class Sr3Loop(Reduction reduction)
{
    private readonly RelaxedUpdate relaxed = new(reduction);
    private readonly Scratch<double> relaxedCoefficients = new(), gap = new(), pull = new();
    private readonly Scratch<bool> support = new();

    // The version of the problem whose least squares the last run started from, or 0.
    private int startVersion;

    [MethodImpl(Jit.Hot)]
    public Outcome Run(Sr3 options, SolveSettings settings, PaperTrim? trim, Span<double> sparse, List<double>? history)
    {
        (settings.Guess is { } guess ? guess : reduction.LeastSquares).CopyTo(sparse);
        if (settings.Guess is not null)
        {
            // A dependent term is left out of the whole fit, so a guess for it must not steer the trimming.
            Span<bool> usable = Support.Full(reduction, support);
            for (int index = 0; index < sparse.Length; index++)
                sparse[index] = usable[index] ? sparse[index] : 0;
        }

        startVersion = settings.Guess is null ? reduction.Version : 0;
        Span<double> full = relaxedCoefficients.TakeCopy(sparse);
        Echelon? constraints = settings.Constraints.Length == 0
            ? null
            : new Echelon(settings.Constraints, Support.Full(reduction, support));
        CancellationToken cancellation = reduction.Algebra.Workers.Cancellation;

        for (int iteration = 1; iteration <= options.MaxIterations; iteration++)
        {
            cancellation.ThrowIfCancellationRequested();
            trim?.Reweigh(full);
            if (iteration == 1 || trim is not null)
                Factor(options.Nu, constraints, trim);

            relaxed.Solve(sparse, into: full);
            double change = options.Regularizer == Regularizer.L0
                ? Prox.Hard(full, settings.Thresholds, sparse) / options.Nu
                : Prox.Soft(full, settings.Thresholds, sparse) / options.Nu;
            change += trim?.Step() ?? 0;

            history?.Add(Objective(options, settings.Thresholds, full, sparse, reweighed: trim is not null));
            if (change < options.Tolerance || change == 0)
                return Outcome.Converged(iteration);
        }

        return Outcome.RanOut(options.MaxIterations);
    }

    /// <summary>
    /// The safe digits of the last run's result. Where ΘᵀΘ is small beside I/ν, it keeps the error of its start.
    /// </summary>
    public double Digits(ReadOnlySpan<double> sparse) => Math.Min(
        relaxed.Digits(relaxedCoefficients.Span, sparse),
        startVersion == reduction.Version ? reduction.LeastSquaresDigits(sparse) : DigitEstimate.All);

    private void Factor(double nu, Echelon? constraints, PaperTrim? trim)
    {
        if (relaxed.TryFactor(nu, constraints))
            return;
        trim?.Sharpen();
        if (!relaxed.TryFactor(nu, constraints))
            throw ReducedProblem.TooDependent();
    }

    // ½‖Ẋ − ΘΞ‖² + λR(W) + ‖Ξ − W‖²/2ν, with λ = η²/2ν for l0 and η/ν for l1.
    private double Objective(
        Sr3 options, ReadOnlySpan<double> thresholds, ReadOnlySpan<double> full, ReadOnlySpan<double> sparse, bool reweighed)
    {
        double penalty = 0;
        for (int index = 0; index < sparse.Length; index++)
        {
            double size = options.Regularizer == Regularizer.L1 ? Math.Abs(sparse[index])
                : sparse[index] == 0 ? 0
                : thresholds[index] / 2;
            penalty += (thresholds[index] * size) + ((full[index] - sparse[index]) * (full[index] - sparse[index]) / 2);
        }

        return (ResidualSquares(full, reweighed) / 2) + (penalty / options.Nu);
    }

    // Measured from least squares where that is at hand: its rounding error is then the same in every iteration.
    private double ResidualSquares(ReadOnlySpan<double> full, bool reweighed)
    {
        ReducedProblem problem = reduction.Problem;
        if (reweighed)
            return problem.ResidualSquares(full);

        int terms = problem.Layout.Terms;
        double squares = problem.ResidualSquares(reduction.LeastSquares);
        foreach (int equation in reduction.AllEquations)
        {
            TensorPrimitives.Subtract(
                full.Slice(equation * terms, terms), reduction.LeastSquares.Slice(equation * terms, terms),
                gap.Take(terms));
            problem.Correlate(gap.Span, 0, equation, pull.Take(terms));
            squares += Products.Dot(gap.Span, pull.Span);
        }

        return squares;
    }
}
