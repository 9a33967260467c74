using static System.FormattableString;

namespace SindyFast;

/// <summary>A fit's options with every name looked up, and every combination checked. Immutable, and holds no data.</summary>
internal sealed class FitPlan
{
    private static readonly Sr3 Plain = new();

    public FitPlan(Variables variables, FitOptions options)
        : this(ProblemPlan.Resolve(variables, options, options.Weak), options)
    {
    }

    public FitPlan(ProblemPlan problem, FitOptions options)
    {
        (Problem, Options) = (problem, options);
        RequireCompatible(options);
        Settings = new SolveSettings(
            options.Optimizer, options.Refit, ResolveThresholds(Shape, options.Optimizer),
            ResolveGuess(Shape, options.Optimizer),
            [.. options.Constraints.SelectMany(constraint => constraint.Resolve(Shape))]);

        // Reducing the constraints refuses contradictory ones before any sample is read.
        if (Settings.Constraints.Length > 0)
            _ = new Echelon(Settings.Constraints);
    }

    public ProblemPlan Problem { get; }

    public FitOptions Options { get; }

    public SolveSettings Settings { get; }

    public ModelShape Shape => Problem.Shape;

    /// <summary>The variables of the samples.</summary>
    public Variables Variables => Problem.Variables;

    /// <summary>The plan of a regression of some named columns on others.</summary>
    public static FitPlan OfColumns(string[] terms, string[] equations, FitOptions options)
    {
        if (!SameProblem(new FitOptions(), options))
            throw new InvalidOptionException(
                "Θ and Ẋ are given, so options that make them from samples, such as the library and the smoothing, cannot apply.");
        if (terms.Length == 0 || equations.Length == 0 || equations.Any(string.IsNullOrWhiteSpace)
            || Names.FirstRepeated(equations) is not null)
            throw new InvalidInputException("Give at least one term and one equation, and each its own name.");

        var columns = new TermSet(
            Library.Polynomial(1, constant: false), new Variables(terms, []), [.. Enumerable.Range(0, terms.Length)]);
        ProblemPlan.RequireMemory(terms.Length, equations.Length);
        var shape = new ModelShape(columns, equations.AsReadOnly(), ModelKind.Regression);
        return new FitPlan(new ProblemPlan(shape, new Sampling([], false, 0)), options);
    }

    /// <summary>The plan of other options for the same variables. It shares the problem if they make the same Θ and Ẋ.</summary>
    public FitPlan With(FitOptions options) =>
        SameProblem(Options, options) ? new FitPlan(Problem, options) : new FitPlan(Variables, options);

    /// <summary>In what way, if any, another plan makes its rows differently from the same samples.</summary>
    public string? SamplingDifference(FitPlan other) =>
        Shape.Kind != other.Shape.Kind ? $"one is a {Shape.Kind} model and the other a {other.Shape.Kind} one."
        : Options.Order != other.Options.Order
            ? Invariant($"the order is {Options.Order} in one and {other.Options.Order} in the other.")
        : Options.Weak != other.Options.Weak ? "one uses the weak form and the other does not."
        : Options.Smooth != other.Options.Smooth
            ? Invariant($"the smoothing window is {Options.Smooth} in one and {other.Options.Smooth} in the other.")
        : null;

    /// <summary>A source of this plan's rows, still to be bound to samples.</summary>
    public TermRows OpenRows() =>
        Options.Weak ? new WeakRows(Shape, Problem.Sampling) : new SampleRows(Shape, Problem.Sampling);

    // Lists what has no bearing on the rows, so that an option added later counts as a difference.
    private static bool SameProblem(FitOptions one, FitOptions other) =>
        SameNames(one.Targets, other.Targets) && SameNames(one.Features, other.Features) && Essence(one) == Essence(other);

    private static bool SameNames(IReadOnlyList<string>? one, IReadOnlyList<string>? other) =>
        one is null || other is null ? one == other : one.SequenceEqual(other);

    private static FitOptions Essence(FitOptions options) => options with
    {
        Targets = null,
        Features = null,
        Optimizer = Plain,
        Refit = default,
        Constraints = [],
        Restarts = 0,
        Seed = 0,
        RecordObjective = false,
        Trim = options.Weak ? options.Trim : null,
        Backend = default,
        Threads = null,
    };

    private static double[]? ResolveGuess(ModelShape shape, Optimizer optimizer)
    {
        if (optimizer is not Sr3 { Guess: { } guesses })
            return null;
        double[] start = new double[shape.Size];
        foreach (Coefficient guess in guesses)
            start[shape.IndexOf(guess.Equation, guess.Term)] = guess.Value;
        return start;
    }

    private static void RequireCompatible(FitOptions options)
    {
        if (options.Optimizer is Lasso && options.Constraints.Count > 0)
            throw new InvalidOptionException("LASSO takes no constraints. Use SR3 with the l1 regularizer.");
        ProblemPlan.RequireCompatible(options.Trim);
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
