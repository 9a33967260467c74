using System.Text.Json;

namespace SindyFast;

/// <summary>The fields of the <c>fit</c> object that only a discovered model has.</summary>
internal static class VerdictJson
{
    public static void Write(Utf8JsonWriter json, FitReport fit)
    {
        if (fit.Verdict is not Verdict verdict)
            return;

        json.WriteString("verdict", JsonWriting.NameOf(verdict));
        json.WriteString("explanation", fit.Explanation);
        json.WriteStartObject("standardErrors");
        foreach (IGrouping<string, Coefficient> equation in fit.StandardErrors.GroupBy(error => error.Equation))
            json.WriteNumbers(equation.Key, ByTerm(equation));
        json.WriteEndObject();
        json.WriteList("alternatives", fit.Alternatives, alternative =>
        {
            json.WriteStartObject();
            json.WriteString("equation", alternative.Equation);
            json.WriteString("kind", JsonWriting.NameOf(alternative.Kind));
            json.WriteNumbers("terms", ByTerm(alternative.Coefficients));
            json.WritePropertyName("error");
            json.WriteNumberOrNull(alternative.Error);
            json.WritePropertyName("gap");
            json.WriteNumberOrNull(alternative.Gap);
            json.WriteEndObject();
        });
    }

    public static FitReport Read(JsonField fit, FitReport report) => !fit["verdict"].Exists ? report : report with
    {
        Verdict = fit["verdict"].Choice(Verdict.Nothing),
        Explanation = fit["explanation"].Exists ? fit["explanation"].Text() : null,
        StandardErrors = [.. fit["standardErrors"].Members.SelectMany(equation => Numbers(equation.Name, equation.Value))],
        Alternatives =
        [
            .. fit["alternatives"].Items.Select(item => new Alternative
            {
                Equation = item["equation"].Text(),
                Kind = item["kind"].Choice(AlternativeKind.Rival),
                Coefficients = [.. Numbers(item["equation"].Text(), item["terms"])],
                Error = item["error"].Number(double.NaN),
                Gap = item["gap"].Number(double.NaN),
            }),
        ],
    };

    private static IEnumerable<KeyValuePair<string, double>> ByTerm(IEnumerable<Coefficient> numbers) =>
        numbers.Select(number => KeyValuePair.Create(number.Term, number.Value));

    private static IEnumerable<Coefficient> Numbers(string equation, JsonField terms) =>
        terms.Members.Select(term => new Coefficient(equation, term.Name, term.Value.Number(double.NaN)));
}
