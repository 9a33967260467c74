using static System.FormattableString;

namespace SindyFast;

/// <summary>The regression that some options make of some variables.</summary>
/// <param name="Shape">Its terms and equations.</param>
/// <param name="Sampling">How the left sides come from the samples.</param>
internal sealed record ProblemPlan(ModelShape Shape, Sampling Sampling)
{
    /// <summary>The variables of the samples. At order 2 the terms have the velocities too.</summary>
    public Variables Variables { get; private init; } = Shape.Terms.Variables;

    public static ProblemPlan Resolve(Variables variables, ProblemOptions options, bool weak = false)
    {
        RequireOneKindOfRow(options, weak);
        Variables measured = variables;
        bool regression = options.Response is not null, secondOrder = options.Order == 2;
        if (secondOrder)
            variables = SecondOrder.Extend(measured);
        if (regression && options.Targets is not null)
            throw new InvalidOptionException("A response is the only target. Give either a response or targets.");
        if (regression && options.Smooth > 0)
            throw new InvalidOptionException(
                "A regression has no time to smooth over. Give either a response or a smoothing window.");
        if (options.Targets is [])
            throw new InvalidOptionException("The list of targets is empty. Name at least one state.");
        RequireCompatible(options.Trim);

        int[] targets = regression
            ? [Names.IndexOf(options.Response!, variables.All, "variable")]
            : Indices(options.Targets, measured.States, "state");
        if (secondOrder)
            targets = Array.ConvertAll(targets, position => position + measured.States.Count);
        int[] features = Indices(options.Features, variables.All, "variable");
        if (regression && options.Features is not null && features.Contains(targets[0]))
            throw new InvalidOptionException($"The response '{options.Response}' cannot be one of its own features.");
        if (regression)
            features = [.. features.Where(feature => feature != targets[0])];

        var terms = new TermSet(options.Library, variables, features);
        if (regression && terms.Reads(targets[0]))
            throw new InvalidOptionException(
                $"A term reads the response '{options.Response}', which would then explain itself.");
        RequireMemory(terms.Count, targets.Length);
        string[] equations = [.. targets.Select(target => variables.All[target])];
        ModelKind kind = regression ? ModelKind.Regression : options.Discrete ? ModelKind.Discrete : ModelKind.Continuous;
        var sampling = new Sampling(targets, Differentiate: !regression, options.Smooth)
        {
            Order = options.Discrete ? 0 : options.Order,
            Weak = weak,
            OutlierShare = weak ? options.Trim?.Fraction ?? 0 : 0,
        };
        var shape = new ModelShape(terms, equations.AsReadOnly(), kind) { IsSecondOrder = secondOrder };
        return new ProblemPlan(shape, sampling) { Variables = measured };
    }

    public static void RequireCompatible(Trim? trim)
    {
        if (trim is { Method: TrimMethod.Robust, Step: not 1 })
            throw new InvalidOptionException(
                "Only the paper's trim method has a step. Choose that method, or leave the step out.");
    }

    /// <summary>Refuses a regression whose square matrices would not fit in memory, or in an array.</summary>
    public static void RequireMemory(int terms, int equations)
    {
        const int squareMatrices = 5, coefficientMatrices = 12;
        double order = (double)terms + equations;
        double bytes = sizeof(double) * terms * ((squareMatrices * order) + (coefficientMatrices * (double)equations));
        if (!Limits.Fits(bytes) || terms * order > Array.MaxLength)
        {
            throw Limits.OutOfMemory(
                Invariant($"A fit of {equations:N0} equations in {terms:N0} terms"), bytes,
                "Lower the degree or choose fewer features.");
        }
    }

    private static void RequireOneKindOfRow(ProblemOptions options, bool weak)
    {
        string? reason = options switch
        {
            { Response: not null } when options.Order == 2 || options.Discrete || weak =>
                "A regression has no time, so it cannot be of order 2, discrete or weak. Leave out either the response or that option.",
            { Discrete: true, Order: 2 } =>
                "A map has no derivatives, so it has no order 2. Add each state's previous value as another state instead.",
            { Discrete: true } when weak =>
                "The weak form integrates over time, which a map does not have. Choose either discrete or weak.",
            { Discrete: true, Smooth: > 0 } =>
                "Smoothing would blur a map's jumps from one sample to the next. Choose either discrete or a smoothing window.",
            { Smooth: > 0 } when weak =>
                "The weak form averages the noise out itself, and smoothing first would bias it. Choose either weak or a smoothing window.",
            { Trim.Method: TrimMethod.Paper } when weak =>
                "The paper's trimming weighs rows, but one bad sample spoils every window that holds it. Use the robust trim method, which leaves bad samples out first.",
            _ => null,
        };
        if (reason is not null)
            throw new InvalidOptionException(reason);
    }

    private static int[] Indices(IReadOnlyList<string>? chosen, IReadOnlyList<string> known, string kind) =>
        chosen is null ? [.. Enumerable.Range(0, known.Count)] : [.. chosen.Select(name => Names.IndexOf(name, known, kind))];
}
