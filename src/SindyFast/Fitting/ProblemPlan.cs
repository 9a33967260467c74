using static System.FormattableString;

namespace SindyFast;

/// <summary>The regression that some options make of some variables.</summary>
/// <param name="Shape">Its terms and equations.</param>
/// <param name="Sampling">How the left sides come from the samples.</param>
internal sealed record ProblemPlan(ModelShape Shape, Sampling Sampling)
{
    public static ProblemPlan Resolve(Variables variables, ProblemOptions options)
    {
        bool regression = options.Response is not null;
        if (regression && options.Targets is not null)
            throw new InvalidOptionException("A response is the only target. Give either a response or targets.");
        if (regression && options.Smooth > 0)
            throw new InvalidOptionException("A regression has no time to smooth over. Give either a response or a smoothing window.");
        if (options.Targets is [])
            throw new InvalidOptionException("The list of targets is empty. Name at least one state.");
        RequireCompatible(options.Trim);

        int[] targets = regression
            ? [Names.IndexOf(options.Response!, variables.All, "variable")]
            : Indices(options.Targets, variables.States, "state");
        int[] features = Indices(options.Features, variables.All, "variable");
        if (regression && options.Features is not null && features.Contains(targets[0]))
            throw new InvalidOptionException($"The response '{options.Response}' cannot be one of its own features.");
        if (regression)
            features = [.. features.Where(feature => feature != targets[0])];

        var terms = new TermSet(options.Library, variables, features);
        if (regression && terms.Reads(targets[0]))
            throw new InvalidOptionException($"A term reads the response '{options.Response}', which would then explain itself.");
        RequireMemory(terms.Count, targets.Length);
        string[] equations = [.. targets.Select(target => variables.All[target])];
        return new ProblemPlan(
            new ModelShape(terms, equations.AsReadOnly(), regression ? ModelKind.Regression : ModelKind.Continuous),
            new Sampling(targets, Differentiate: !regression, options.Smooth));
    }

    public static void RequireCompatible(Trim? trim)
    {
        if (trim is { Method: TrimMethod.Robust, Step: not 1 })
            throw new InvalidOptionException("Only the paper's trim method has a step. Choose that method, or leave the step out.");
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
                Invariant($"A fit of {equations:N0} equations in {terms:N0} terms"), bytes, "Lower the degree or choose fewer features.");
        }
    }

    private static int[] Indices(IReadOnlyList<string>? chosen, IReadOnlyList<string> known, string kind) =>
        chosen is null ? [.. Enumerable.Range(0, known.Count)] : [.. chosen.Select(name => Names.IndexOf(name, known, kind))];
}
