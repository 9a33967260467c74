namespace SindyFast;

/// <summary>A fit's options with every name looked up, and every combination checked. Immutable, and holds no data.</summary>
internal sealed class FitPlan
{
    public FitPlan(Variables variables, FitOptions options)
        : this(ProblemPlan.Resolve(variables, options), options)
    {
    }

    public FitPlan(ProblemPlan problem, FitOptions options)
    {
        (Problem, Options) = (problem, options);
        RequireCompatible(options);
        Thresholds = ResolveThresholds(Shape, options.Optimizer);
        Constraints = [.. options.Constraints.SelectMany(constraint => constraint.Resolve(Shape))];
        if (options.Optimizer is Sr3 { Guess: { } guesses })
        {
            Guess = new double[Shape.Size];
            foreach (Coefficient guess in guesses)
                Guess[Shape.IndexOf(guess.Equation, guess.Term)] = guess.Value;
        }
    }

    public ProblemPlan Problem { get; }

    public FitOptions Options { get; }

    public ModelShape Shape => Problem.Shape;

    /// <summary>The threshold of each coefficient.</summary>
    public double[] Thresholds { get; }

    /// <summary>SR3's start, or null for least squares.</summary>
    public double[]? Guess { get; }

    /// <summary>The constraints as given: some may repeat or contradict others.</summary>
    public ConstraintRow[] Constraints { get; }

    private static void RequireCompatible(FitOptions options)
    {
        if (options.Optimizer is Lasso && options.Constraints.Count > 0)
            throw new InvalidOptionException("LASSO takes no constraints. Use SR3 with the l1 regularizer.");
        if (options.Trim is { Method: TrimMethod.Paper } && options.Optimizer is not Sr3)
            throw new InvalidOptionException("The paper's trimming is a step of SR3. Use SR3, or the robust trim method.");
    }

    private static double[] ResolveThresholds(ModelShape shape, Optimizer optimizer)
    {
        int terms = shape.Terms.Count;
        double[] thresholds = new double[shape.Size];
        Array.Fill(thresholds, optimizer.Threshold);
        foreach (ThresholdRule rule in optimizer.ThresholdRules)
        {
            int equation = rule.Equation is null ? -1 : Names.IndexOf(rule.Equation, shape.Equations, "equation");
            int term = rule.Term is null ? -1 : shape.Terms.IndexOf(rule.Term);
            for (int row = Math.Max(equation, 0); row < (equation < 0 ? shape.Equations.Count : equation + 1); row++)
                thresholds.AsSpan((row * terms) + Math.Max(term, 0), term < 0 ? terms : 1).Fill(rule.Threshold);
        }

        return thresholds;
    }
}
