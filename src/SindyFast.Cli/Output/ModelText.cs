using System.Globalization;

namespace SindyFast.Cli;

/// <summary>A model as the terminal shows it.</summary>
internal static class ModelText
{
    public static void Print(Terminal terminal, SindyModel model)
    {
        PrintEquations(terminal, model);
        terminal.Print();
        FitReport fit = model.Fit;
        string[] scored =
            [.. EquationText.Shown(model).Select(index => model.Equations[index]).Where(fit.RSquared.ContainsKey)];
        terminal.Print("R²: "
            + string.Join(", ", scored.Select(equation => $"{LeftSide(model, equation)} {Share(fit.RSquared[equation])}")));

        string stop = fit.StopReason == StopReason.Converged ? "Converged after" : "Stopped without converging after";
        string trimmed = fit.TrimmedRows.Count > 0 ? Invariant($" ({fit.TrimmedRows.Count:N0} more were trimmed)") : "";
        if (fit.Verdict is { } verdict)
        {
            if (fit.TrimmedRows.Count > 0)
                terminal.Print($"Trimming left out {Printable.Count(fit.TrimmedRows.Count, "sample")}.");
            DiscoveryText.Print(terminal, model, verdict);
            return;
        }

        terminal.Print(
            $"{stop} {Printable.Count(fit.Iterations, "iteration")}, on {Printable.Count(fit.RowsUsed, "row")}{trimmed}.");
        if (fit.ConstraintViolation is double violation)
            terminal.Print($"The constraints hold to within {EquationText.Rounded(violation)}.");
        EnsembleFlags.Print(terminal, model);
    }

    /// <summary>The equations with their equals signs in one column, and then the parameters.</summary>
    public static void PrintEquations(Terminal terminal, SindyModel model)
    {
        string[] lines = WithUnitFactors(model).ToString().Split(Environment.NewLine);
        int[] widths =
            [.. EquationText.Shown(model).Select(index => EquationText.Visible(LeftSide(model, model.Equations[index])).Length)];
        int widest = widths.DefaultIfEmpty().Max();
        for (int line = 0; line < lines.Length; line++)
            terminal.Print(new string(' ', line < widths.Length ? widest - widths[line] : 0) + lines[line]);
    }

    public static string LeftSide(SindyModel model, string equation) =>
        equation + model.Kind switch { ModelKind.Continuous => "'", ModelKind.Discrete => "[k+1]", _ => "" };

    /// <summary>Four decimals, or up to eight where fewer would hide the distance from 1.</summary>
    public static string Share(double share)
    {
        int decimals = share < 1 ? (int)Math.Clamp(Math.Ceiling(-Math.Log10(1 - share)) + 1, 4, 8) : 8;
        share = Math.Abs(share) < 5e-5 ? 0 : share;
        return share < -10
            ? EquationText.Rounded(share)
            : share.ToString(Invariant($"F{decimals}"), CultureInfo.InvariantCulture);
    }

    // Four digits show 1.0004 as 1, so 0.9996 shows as 1 too. Not in a map, whose whole dynamics may lie in that distance.
    private static SindyModel WithUnitFactors(SindyModel model) => model.Kind != ModelKind.Continuous ? model : new SindyModel(
        model.Shape,
        Array.ConvertAll(model.Matrix.ToArray(), value => Math.Abs(Math.Abs(value) - 1) < 5e-4 ? Math.Sign(value) : value),
        model.ParameterValues.ToArray(), model.Units, model.Fit);
}
