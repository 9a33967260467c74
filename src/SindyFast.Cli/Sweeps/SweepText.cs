namespace SindyFast.Cli;

/// <summary>A sweep's results as the terminal shows them.</summary>
internal static class SweepText
{
    private const int MostRows = 20;

    /// <summary>The Pareto front and the recommended model.</summary>
    public static void PrintOne(Terminal terminal, SweepOutcome outcome, bool json)
    {
        SindyModel model = SindyModel.FromJson(outcome.Model!);
        if (outcome.Notes is { } notes)
            terminal.Note(notes);
        foreach (FitWarning warning in model.Fit.Warnings)
            terminal.Warn(warning.Message);
        if (json)
        {
            terminal.Output.WriteLine(outcome.Model);
            return;
        }

        int place = outcome.Front.TakeWhile(fit => fit != outcome.Recommended).Count();
        SweepFit[] shown = [.. outcome.Front
            .Skip(Math.Clamp(place - (MostRows / 2), 0, Math.Max(0, outcome.Front.Count - MostRows))).Take(MostRows)];
        terminal.Print(
            shown.Length < outcome.Front.Count
                ? Invariant($"Pareto front, {shown.Length} of its {outcome.Front.Count:N0} fits:")
                : "Pareto front:");
        Columns.Print(
            terminal, [["", .. Headings(shown[0])],
                .. shown.Select(fit => (string[])[fit == outcome.Recommended ? "*" : "", .. Cells(fit)])]);
        terminal.Print();
        terminal.Print("Recommended (*):");
        ModelText.PrintEquations(terminal, model);
    }

    /// <summary>The recommended fit of the first few files.</summary>
    public static void PrintEach(Terminal terminal, IEnumerable<SweepOutcome> outcomes)
    {
        SweepOutcome[] first = [.. outcomes.Where(outcome => outcome.Recommended is not null).Take(MostRows + 1)];
        terminal.Print(
            first.Length > MostRows
                ? Invariant($"Recommended fits of the first {MostRows} files:")
                : "Recommended fits:");
        Columns.Print(terminal, [["file", .. Headings(first[0].Recommended!)], .. first.Take(MostRows)
            .Select(outcome => (string[])[outcome.Name, .. Cells(outcome.Recommended!)])]);
    }

    private static string[] Headings(SweepFit fit) =>
        ["terms", fit.CrossValidatedError is null ? "error" : "cv error", "settings"];

    // The options that give the fit alone, beside those that were not swept.
    private static string[] Cells(SweepFit fit)
    {
        SweepOptions swept = fit.Grid.Options;
        string settings = Invariant($"--degree {fit.Degree} --threshold {fit.Threshold}")
            + (swept.Optimizers.Count > 0 ? $" --optimizer {ResultRows.OptimizerName(fit)}" : "")
            + (swept.Nus.Count > 0 && fit.Nu is double nu ? Invariant($" --nu {nu}") : "")
            + (swept.TrimFractions.Count > 0 ? Invariant($" --trim {fit.TrimFraction}") : "");
        return [Csv.Number(fit.Terms), Invariant($"{fit.RankedError:G4}"), settings];
    }
}
