namespace SindyFast.Cli;

/// <summary>The typeset equations, each with its R², and the parameters.</summary>
internal static class EquationSection
{
    private const int MostEquations = 100, MostTermsEach = 60, MostTermsInAll = 1200;

    public static string Write(SindyModel model, Labels labels)
    {
        int[] equations = [.. EquationText.Shown(model)];
        int mostTerms = Math.Min(MostTermsEach, MostTermsInAll / Math.Clamp(equations.Length, 1, MostEquations));
        string[] parameters =
            [.. labels.Notation.Parameters().Zip(model.Parameters.Keys, (formula, name) => formula + Spread(name))];
        string[] units = [.. model.Units.Select(unit => $"{labels.Notation.Variable(unit.Key)} in {Html.Text(unit.Value)}")];
        return Html.Section(
            "equations",
            "Equations",
            Html.Block("equations", equations.Take(MostEquations).Select(Line)),
            equations.Length > MostEquations
                ? Html.Paragraph(Invariant($"And {equations.Length - MostEquations:N0} more, which --out saves."))
                : "",
            parameters.Length > 0 ? $"<p class=\"where\">where {string.Join(", ", parameters)}</p>\n" : "",
            units.Length > 0 ? $"<p>With {string.Join(", ", units)}.</p>\n" : "");

        string Line(int equation)
        {
            int omitted = model.KeptTerms(equation).Count() - mostTerms;
            string more = omitted > 0 ? $" <small>and {Printable.Count(omitted, "more term")}</small>" : "";
            string score = model.Fit.RSquared.TryGetValue(model.Equations[equation], out double share)
                ? $"R² {Html.Minus(ModelText.Share(share))}"
                : "";
            return $"<div class=\"formula\">{labels.Notation.Equation(equation, mostTerms)}{more}</div>"
                + $"<div class=\"score\">{score}</div>\n";
        }

        string Spread(string name) => model.Fit.Ensemble?.Parameters.TryGetValue(name, out Interval interval) == true
            ? $" <small>({Html.Number(interval.Lower)} to {Html.Number(interval.Upper)})</small>"
            : "";
    }
}
