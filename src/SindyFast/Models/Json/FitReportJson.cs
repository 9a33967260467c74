using System.Text.Json;

namespace SindyFast;

/// <summary>The <c>fit</c> object of a saved model. Any of its fields may be absent.</summary>
internal static class FitReportJson
{
    public static void Write(Utf8JsonWriter json, FitReport fit)
    {
        json.WriteStartObject("fit");
        json.WriteString("stopReason", JsonWriting.NameOf(fit.StopReason));
        json.WriteNumber("iterations", fit.Iterations);
        json.WriteNumber("rowsUsed", fit.RowsUsed);
        json.WriteString("backend", JsonWriting.NameOf(fit.Backend));
        json.WriteString("simd", fit.Simd);
        json.WriteNumbers("rSquared", fit.RSquared);
        EnsembleJson.Write(json, fit.Ensemble);
        if (fit.ConstraintViolation is double violation && double.IsFinite(violation))
            json.WriteNumber("constraintViolation", violation);
        if (fit.Objective.Count > 0)
            json.WriteList("objective", fit.Objective, json.WriteNumberOrNull);
        VerdictJson.Write(json, fit);
        json.WriteList("warnings", fit.Warnings, warning =>
        {
            json.WriteStartObject();
            json.WriteString("kind", JsonWriting.NameOf(warning.Kind));
            json.WriteString("message", warning.Message);
            json.WriteEndObject();
        });
        json.WriteEndObject();
    }

    public static FitReport Read(JsonField fit) => VerdictJson.Read(fit, new()
    {
        StopReason = fit["stopReason"].Choice(StopReason.Converged),
        Iterations = (int)fit["iterations"].Count(int.MaxValue),
        Ensemble = EnsembleJson.Read(fit["ensemble"]),
        RowsUsed = fit["rowsUsed"].Count(),
        Backend = fit["backend"].Choice(Backend.Managed) is not Backend.Auto and Backend backend
            ? backend
            : Backend.Managed,
        Simd = fit["simd"].Exists ? fit["simd"].Text() : "scalar",
        RSquared = fit["rSquared"].Members.ToDictionary(member => member.Name, member => member.Value.Number(double.NaN))
            .AsReadOnly(),
        ConstraintViolation = fit["constraintViolation"].Exists ? fit["constraintViolation"].Number() : null,
        Objective = [.. fit["objective"].Items.Select(item => item.Number(double.NaN))],
        Warnings = [.. fit["warnings"].Items.Select(ReadWarning)],
    });

    private static FitWarning ReadWarning(JsonField warning) =>
        new(warning["kind"].TryChoice<WarningKind>() ?? WarningKind.Other, warning["message"].Text());
}
