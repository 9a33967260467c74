using static System.FormattableString;

namespace SindyFast;

/// <summary>Turns what was found for each equation into a verdict in plain words, standard errors and alternatives.</summary>
internal sealed class Conclusion(ModelShape shape, IReadOnlyList<Finding> findings, int[] copies)
{
    // Other terms are as good unless the odds against them are 20 to 1. One term more or fewer is in doubt below 3 to 1.
    private const double RivalGap = 6, NeighbourGap = 2.2;

    // An equation that explains less than this share explains nothing.
    private const double LeastExplained = 0.5;

    public FitReport Complete(FitReport report)
    {
        Alternative[][] alternatives = [.. findings.Select(Alternatives)];
        (Verdict Verdict, string? Words)[] each =
            [.. findings.Select((finding, equation) => Weigh(finding, equation, alternatives[equation]))];
        Verdict verdict = each.All(one => one.Verdict == Verdict.Nothing) ? Verdict.Nothing
            : each.Where((one, equation) => !IsFlat(findings[equation])).Max(one => one.Verdict) is var worst
                && worst == Verdict.Nothing
                ? Verdict.Approximate
                : worst;
        if (verdict == Verdict.Clear && copies.Length > 0)
            verdict = Verdict.Ambiguous;
        IEnumerable<string?> reasons = copies.Select(Copied).Concat(each.Select(one => one.Words));
        return report with
        {
            Verdict = verdict,
            Explanation = string.Join(' ', reasons.Prepend(Headline(verdict)).OfType<string>()),
            Alternatives = [.. alternatives.SelectMany(list => list)],
            StandardErrors = [.. findings.SelectMany(
                (finding, equation) =>
                    Named(equation, finding.Chosen, finding.Ranking.StandardErrors(finding.Chosen)))],
            RSquared = findings.Index()
                .ToDictionary(entry => shape.Equations[entry.Index], entry => entry.Item.RSquared).AsReadOnly(),
        };
    }

    private static string Headline(Verdict verdict) => verdict switch
    {
        Verdict.Clear => "These terms explain the data down to its noise, and no other set that was tried does as well.",
        Verdict.Ambiguous => "The data does not settle the terms. More samples, less noise or runs from other starts would.",
        Verdict.Approximate => "These equations are only an approximation. The library may lack a term, a variable or input may be unmeasured, or the samples may be too far apart.",
        _ => "Nothing was found: no terms in the library explain the data. Try other terms, or check the variables and their times.",
    };

    // A state that stays put is no mark against the other equations.
    private static bool IsFlat(Finding finding) => finding is { Chosen.Size: 0, KnowsNoise: true, Excess: null };

    private static string Percent(double share) => Invariant($"{Math.Floor(1e4 * Math.Max(0, share)) / 100}%");

    private string Copied(int state) =>
        $"{shape.Terms.Variables.All[state]} is a linear combination of earlier variables, noise and all, so its polynomial "
        + "terms would fit as well as theirs and were left out. Choose the features to settle which are used.";

    private (Verdict, string?) Weigh(Finding finding, int equation, Alternative[] alternatives)
    {
        string left = shape.Equations[equation]
            + shape.Kind switch { ModelKind.Continuous => "'", ModelKind.Discrete => "[k+1]", _ => "" };
        if (IsFlat(finding))
            return (Verdict.Nothing, $"{left} is 0 within its noise.");
        if (finding.Chosen.Size == 0)
            return (Verdict.Nothing, $"No term explains {left}.");
        if (finding.RSquared < LeastExplained && (finding.Excess is not null || !finding.KnowsNoise))
            return (Verdict.Nothing, $"The best terms explain only {Percent(finding.RSquared)} of {left}.");

        string? misfit = !(finding.RSquared < 1 - Evidence.NegligibleShare) ? null
            : finding.Excess is double excess
                ? $"is {EquationText.Rounded(Math.Round(excess, excess < 10 ? 1 : 0))} times the measurement noise"
            : finding.IsRough ? "is not ordinary noise: there are outliers, which trimming would leave out, or changes too fast for the sampling"
            : finding.HasPattern ? "follows a pattern"
            : null;
        Alternative? close = alternatives.Skip(1)
            .Where(other => other.Gap < (other.Kind == AlternativeKind.Rival ? RivalGap : NeighbourGap))
            .MinBy(other => other.Gap);
        string? doubt = close is null ? null : Doubt(left, alternatives[0], close);
        return misfit is not null
            ? (Verdict.Approximate,
                $"The terms explain {Percent(finding.RSquared)} of {left}, and the rest {misfit}. {doubt}".TrimEnd())
            : (doubt is null ? Verdict.Clear : Verdict.Ambiguous, doubt);
    }

    private static string Doubt(string left, Alternative chosen, Alternative other)
    {
        string[] own = [.. chosen.Coefficients.Select(one => one.Term)],
            others = [.. other.Coefficients.Select(one => one.Term)];
        string lost = Quoted(own.Except(others)), gained = Quoted(others.Except(own));
        string change = lost.Length == 0 ? $"with {gained} too"
            : gained.Length == 0 ? $"without {lost}"
            : $"with {gained} in place of {lost}";
        return $"{left} fits about as well {change}.";

        static string Quoted(IEnumerable<string> terms) => string.Join(" and ", terms.Select(term => $"[{term}]"));
    }

    private Alternative[] Alternatives(Finding finding, int equation)
    {
        (Subset chosen, Ranking ranking, _) = finding;
        (AlternativeKind Kind, Subset? Subset)[] candidates =
        [
            (AlternativeKind.Chosen, chosen),
            (AlternativeKind.Simpler, ranking.BestOf(other => other.Size == chosen.Size - 1)),
            (AlternativeKind.Richer, ranking.BestOf(other => other.Size == chosen.Size + 1)),
            (AlternativeKind.Rival, ranking.BestOf(other => !other.Contains(chosen) && !chosen.Contains(other))),
        ];
        return
        [
            .. candidates.Where(candidate => candidate.Subset is not null).Select(candidate => new Alternative
            {
                Equation = shape.Equations[equation],
                Kind = candidate.Kind,
                Coefficients = Named(equation, candidate.Subset!, ranking.Coefficients(candidate.Subset!)),
                Error = ranking.TotalSquares > 0 ? Math.Sqrt(candidate.Subset!.Squares / ranking.TotalSquares) : 0,
                Gap = ranking.Score(candidate.Subset!) - ranking.Score(chosen),
            }),
        ];
    }

    private IReadOnlyList<Coefficient> Named(int equation, Subset subset, double[] values) =>
        [.. subset.Terms.Select((term, k) => new Coefficient(shape.Equations[equation], shape.Terms.Names[term], values[k]))];
}
