using System.Globalization;
using OxyPlot;

namespace SindyFast.Cli;

/// <summary>
/// The coefficient matrix with what is known of its uncertainty. A large one becomes a map and a table for each
/// equation.
/// </summary>
internal sealed class CoefficientSection(SindyModel model, Labels labels, InlineSvg svg)
{
    private const int MostColumns = 8, MostRows = 40, MostTables = 100, MostCells = 1500, MostUnused = 60;

    private readonly int[] equations = [.. EquationText.Shown(model)];

    private readonly Dictionary<(string, string), TermSpread> spreads =
        (model.Fit.Ensemble?.Terms ?? []).ToDictionary(spread => (spread.Equation, spread.Term));

    private readonly Dictionary<(string, string), double> errors =
        model.Fit.StandardErrors.ToDictionary(error => (error.Equation, error.Term), error => error.Value);

    public string Write()
    {
        int[] used = Used(equations);
        int kept = equations.Sum(equation => model.KeptTerms(equation).Count());
        string[] unused = [.. model.Terms.Where((_, term) => Array.BinarySearch(used, term) < 0)];
        return Html.Section(
            "coefficients",
            "Coefficients",
            Invariant($"<p>The model keeps {kept:N0} of {(long)equations.Length * model.Terms.Count:N0} coefficients. ")
                + Invariant($"{Uncertainty()}</p>\n"),
            used.Length == 0 ? ""
                : equations.Length <= MostColumns && used.Length <= MostRows ? Table(equations, used)
                : Map() + Tables(),
            unused.Length == 0 ? "" : Html.Folded(
                $"{Printable.Count(unused.Length, "candidate term")} that no equation uses",
                Html.Paragraph(string.Join(", ", unused.Take(MostUnused)) + (unused.Length > MostUnused ? ", …" : ""))));
    }

    private static double TwoDigits(double value) => double.Parse(Invariant($"{value:G2}"), CultureInfo.InvariantCulture);

    private string Uncertainty() => model.Fit.Ensemble is { } ensemble
        ? Invariant(
            $"Under each is the range that holds {100 * ensemble.Confidence:0.#}% of {ensemble.Models:N0} fits to resampled ")
            + "data, and how often the term was kept. It shows the effect of noise, and not a bias that all resamples share."
        : errors.Count > 0 ? "Under each is its standard error, which takes the terms to be right."
        : "For intervals, use <code>fit --ensemble</code>.";

    private double Value(int equation, int term) => model.Matrix[(equation * model.Terms.Count) + term];

    private int[] Used(int[] columns) =>
    [
        .. Enumerable.Range(0, model.Terms.Count).Where(term => columns.Any(equation =>
            Value(equation, term) != 0 || spreads.ContainsKey((model.Equations[equation], model.Terms[term])))),
    ];

    private string Table(int[] columns, IEnumerable<int> terms) => Html.Table(
        columns.Select(labels.Left).Prepend("term"),
        terms.Select(term => columns.Select(equation => Cell(equation, term)).Prepend(Html.Cell(labels.Term(term)))));

    private string Cell(int equation, int term)
    {
        (double value, (string, string) key) = (Value(equation, term), (model.Equations[equation], model.Terms[term]));
        string doubt = spreads.TryGetValue(key, out TermSpread spread)
            ? Invariant($"<small>{Html.Number(spread.Coefficient.Lower)} to {Html.Number(spread.Coefficient.Upper)}</small>")
                + Invariant($"<small>kept in {100 * spread.Inclusion:0.#}%</small>")
            : errors.TryGetValue(key, out double error) ? $"<small>± {Html.Number(TwoDigits(error))}</small>"
            : "";
        return value == 0
            ? $"<td class=\"zero\">{(doubt.Length > 0 ? "0" : "·")}{doubt}</td>"
            : Invariant($"<td class=\"{(value > 0 ? "plus" : "minus")}\" title=\"{value:R}\">{Html.Number(value)}{doubt}</td>");
    }

    private string Map()
    {
        (DataPoint Place, double Value)[] cells =
            [.. equations.SelectMany(
                (equation, row) =>
                    model.KeptTerms(equation).Select(kept => (new DataPoint(kept.Term + 1, row + 1), kept.Value)))];
        (Ink plus, Ink minus) = (Ink.ModelDots with { Size = 2.2 }, Ink.Trimmed with { Size = 2.2 });
        Chart chart = new Chart("term, in the library's order", "equation") { CountsAcross = true, CountsUp = true }
            .Add(plus, cells.Where(cell => cell.Value > 0).Select(cell => cell.Place))
            .Add(minus, cells.Where(cell => cell.Value < 0).Select(cell => cell.Place));
        return Html.Block("legend", plus.Key("positive"), minus.Key("negative"))
            + chart.Strip(svg, Math.Clamp(60 + (6 * equations.Length), 120, 320));
    }

    private string Tables()
    {
        int most = MostCells / Math.Min(equations.Length, MostTables);
        return Html.Block("folds", equations.Take(MostTables).Select(equation =>
        {
            int[] terms = Used([equation]);
            string count = Printable.Count(model.KeptTerms(equation).Count(), "term");
            return Html.Folded(
                $"{labels.Left(equation)} <small>{count}</small>",
                Table([equation], terms.OrderByDescending(term => Math.Abs(Value(equation, term))).Take(most).Order())
                + (terms.Length > most
                    ? Html.Paragraph(Invariant($"These are the largest {most:N0}. --out saves them all."))
                    : ""));
        }));
    }
}
