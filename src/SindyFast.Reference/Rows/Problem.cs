using static System.FormattableString;
using static SindyFast.Reference.Vectors;

namespace SindyFast.Reference;

/// <summary>
/// The regression Ẋ ≈ Θ(α) Ξ at one choice of the parameters α and the row weights v. A matrix is an array of its
/// columns, and coefficients are stacked equation by equation.
/// </summary>
internal sealed class Problem
{
    private Problem(FitPlan plan, Samples samples, TermWalk[] walks, double[] alpha, double[][] theta, double[] weights) =>
        (Plan, Samples, Walks, Alpha, Theta, Weights) = (plan, samples, walks, alpha, theta, weights);

    public FitPlan Plan { get; }

    public Samples Samples { get; }

    public TermWalk[] Walks { get; }

    public double[] Alpha { get; }

    public double[][] Theta { get; }

    public double[] Weights { get; }

    public required CancellationToken Cancellation { get; init; }

    public int Rows => Weights.Length;

    public int Terms => Theta.Length;

    public int Equations => Samples.LeftSides.Length;

    /// <summary>The same least squares in as many rows as there are independent terms.</summary>
    public ReducedProblem Reduced => field ??= new ReducedProblem(this);

    /// <summary>Builds Θ and Ẋ, with the parameters at their starts and every weight 1.</summary>
    public static Problem Start(Dataset data, FitPlan plan, CancellationToken cancellation)
    {
        TermSet terms = plan.Shape.Terms;
        var samples = new Samples(data, plan.Problem.Sampling, cancellation);
        TermWalk[] walks = [.. Indices(terms.Count).Select(term => new TermWalk(terms, term, samples))];
        double[] alpha = [.. terms.Parameters.Select(parameter => parameter.Start)];
        double[][] theta = new double[terms.Count][];
        for (int term = 0; term < terms.Count; term++)
        {
            cancellation.ThrowIfCancellationRequested();
            theta[term] = walks[term].Column(alpha);
            RequireFinite(theta[term], $"The term '{terms.Names[term]}'", "Change the term, or leave that sample out.");
        }

        foreach ((double[] side, string name) in samples.LeftSides.Zip(plan.Shape.Equations))
            RequireFinite(side, $"The derivative of '{name}'", "Rescale the data or the times.");
        double[] ones = [.. samples.Times.Select(_ => 1.0)];
        return new Problem(plan, samples, walks, alpha, theta, ones) { Cancellation = cancellation };

        void RequireFinite(double[] column, string what, string remedy)
        {
            int row = Array.FindIndex(column, value => !double.IsFinite(value));
            if (row < 0)
                return;
            string message = Invariant($"{what} is {column[row]} at {data.Locate(row)}. {remedy}");
            throw new InvalidInputException(message) { Row = row };
        }
    }

    public Problem WithWeights(double[] weights) =>
        new(Plan, Samples, Walks, Alpha, Theta, weights) { Cancellation = Cancellation };

    public Problem WithParameters(double[] alpha)
    {
        double[][] theta = [.. Walks.Zip(Theta, (walk, old) => walk.Parameters.Length > 0 ? walk.Column(alpha) : old)];
        return new Problem(Plan, Samples, Walks, alpha, theta, Weights) { Cancellation = Cancellation };
    }

    /// <summary>One column of Ẋ − ΘΞ.</summary>
    public double[] Residual(double[] xi, int equation)
    {
        double[] residual = [.. Samples.LeftSides[equation]];
        for (int term = 0; term < Terms; term++)
            AddMultiple(-xi[(equation * Terms) + term], Theta[term], residual);
        return residual;
    }

    /// <summary>‖(Ẋ − ΘΞ)ᵢ‖² for each row i.</summary>
    public double[] SquaredResiduals(double[] xi)
    {
        double[] squares = new double[Rows];
        for (int equation = 0; equation < Equations; equation++)
        {
            double[] residual = Residual(xi, equation);
            for (int row = 0; row < Rows; row++)
                squares[row] += residual[row] * residual[row];
        }

        return squares;
    }

    /// <summary>½ Σ vᵢ ‖(Ẋ − ΘΞ)ᵢ‖².</summary>
    public double Misfit(double[] xi) => Dot(Weights, SquaredResiduals(xi)) / 2;
}
