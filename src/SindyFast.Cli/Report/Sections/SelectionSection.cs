using OxyPlot;

namespace SindyFast.Cli;

/// <summary>Error against size, among the models that a sweep or a discovery chose from.</summary>
internal static class SelectionSection
{
    private const int MostRows = 60, MostEquations = 12;
    private const string Title = "Error against size";

    public static string OfSweep(IReadOnlyList<SweepFit> front, SweepFit recommended, InlineSvg svg)
    {
        string measure = recommended.CrossValidatedError is null ? "error" : "cross-validated error";
        Chart chart = new Chart("terms", measure) { IsLogarithmic = true, CountsAcross = true }
            .Add(Ink.ModelLine, front.Select(Point)).Add(Ink.Marked, front.Select(Point))
            .Add(Ink.Chosen, [Point(recommended)]);
        IEnumerable<SweepFit> listed =
            front.OrderBy(fit => Math.Abs(fit.Terms - recommended.Terms)).Take(MostRows).OrderBy(fit => fit.Terms);
        return Html.Section(
            "selection",
            Title,
            Html.Paragraph("An error of 0 is exact, and 1 is no better than a constant. "
                + "The rest of this page is about the recommended fit, beyond which more terms gain little."),
            Html.Block("legend", Ink.Chosen.Key("recommended"), Ink.Marked.Key("beaten by no fit with as few terms")),
            chart.Strip(svg, height: 240),
            Html.Folded("The settings of the best fits",
                Html.Table(["terms", measure, "degree", "threshold", "ν", "trim", ""], listed.Select(fit => new[]
            {
                Invariant($"{fit.Terms}"), Html.Number(fit.RankedError), Invariant($"{fit.Degree}"), Html.Number(fit.Threshold),
                fit.Nu is double nu ? Html.Number(nu) : "", Html.Number(fit.TrimFraction),
                fit.Index == recommended.Index ? "recommended" : "",
            }.Select(Html.Cell)))));

        static DataPoint Point(SweepFit fit) => new(fit.Terms, fit.RankedError);
    }

    public static string OfDiscovery(SindyModel model, Labels labels, InlineSvg svg)
    {
        (int Equation, Alternative[] Candidates)[] equations =
        [
            .. model.Fit.Alternatives.GroupBy(candidate => candidate.Equation)
                .OrderBy(group => group.Where(other => other.Kind != AlternativeKind.Chosen)
                    .Select(other => other.Gap).DefaultIfEmpty().Min())
                .Take(MostEquations)
                .Select(group => (Equation: Names.IndexOf(group.Key, model.Equations, "equation"), Candidates: group.ToArray()))
                .OrderBy(entry => entry.Equation),
        ];
        return equations.Length == 0 ? "" : Html.Section(
            "selection",
            Title,
            Html.Paragraph("A clear choice sits at a corner: a term fewer costs much, and a term more gains almost nothing."
                + (equations.Length < EquationText.Shown(model).Count()
                    ? Invariant($" These are the {equations.Length} closest choices.")
                    : "")),
            Html.Block(
                "legend", Ink.Chosen.Key("chosen"), Ink.Marked.Key("best of its size"),
                Ink.FewDots.Key("best with other terms")),
            Html.Block("panels", equations.Select(entry => Panel(entry.Candidates, labels.Left(entry.Equation), svg))),
            Html.Folded("The alternatives", Html.Table(
                ["", "", "change", "error", "score behind by"],
                equations.SelectMany(entry => entry.Candidates.Select(candidate => new[]
                {
                    labels.Left(entry.Equation), candidate.Kind.ToString().ToLowerInvariant(),
                    Change(entry.Candidates[0], candidate),
                    Html.Number(candidate.Error), Html.Number(candidate.Gap),
                }.Select(Html.Cell))))));

        string Change(Alternative chosen, Alternative other) => string.Join(
            "; ", new[] { Only("with", other, chosen), Only("without", chosen, other) }.Where(part => part.Length > 0));

        string Only(string word, Alternative first, Alternative second) =>
            string.Join(", ", first.Coefficients.ExceptBy(second.Coefficients.Select(one => one.Term), one => one.Term)
                .Select(one => labels.Term(model.Shape.Terms.IndexOf(one.Term)))) is { Length: > 0 } terms
                    ? $"{word} {terms}"
                    : "";
    }

    private static string Panel(Alternative[] candidates, string left, InlineSvg svg)
    {
        DataPoint[] ladder = Points(kind => kind != AlternativeKind.Rival);
        return new Chart("terms", "error in " + left) { IsLogarithmic = true, CountsAcross = true }
            .Add(Ink.FewDots, Points(kind => kind == AlternativeKind.Rival)).Add(Ink.ModelLine, ladder).Add(Ink.Marked, ladder)
            .Add(Ink.Chosen, Points(kind => kind == AlternativeKind.Chosen)).Panel(svg);

        DataPoint[] Points(Func<AlternativeKind, bool> wanted) =>
            [.. candidates.Where(one => wanted(one.Kind))
                .Select(one => new DataPoint(one.Coefficients.Count, one.Error)).OrderBy(point => point.X)];
    }
}
