namespace SindyFast.Cli;

/// <summary>What <c>discover</c> adds to a model in the terminal: its verdict, standard errors and alternatives.</summary>
internal static class DiscoveryText
{
    public static void Print(Terminal terminal, SindyModel model, Verdict verdict)
    {
        terminal.Print($"Verdict: {verdict.ToString().ToLowerInvariant()}.");
        foreach (string sentence in model.Fit.Explanation?.Split(". ") ?? [])
            terminal.Print($"  {sentence.TrimEnd('.')}.");
        if (model.Fit.StandardErrors.Count > 0)
        {
            terminal.Print();
            Columns.Print(terminal, [["Equation", "Term", "Coefficient", "Standard error"],
                .. model.Fit.StandardErrors.Select(error => Row(model, error))]);
        }

        terminal.Print();
        Columns.Print(terminal,
        [
            ["Equation", "Choice", "Error", "Odds against", "Terms"],
            .. model.Fit.Alternatives.GroupBy(choice => choice.Equation)
                .SelectMany(choices => choices.Select(choice => Row(model, choices.First(), choice))),
        ]);
    }

    private static string[] Row(SindyModel model, Coefficient error)
    {
        double value = model.Coefficient(error.Equation, error.Term);
        return [ModelText.LeftSide(model, error.Equation), error.Term, Digits(value, 6), Digits(error.Value, 2)];
    }

    private static string[] Row(SindyModel model, Alternative chosen, Alternative choice)
    {
        string[] own = [.. chosen.Coefficients.Select(kept => kept.Term)],
            other = [.. choice.Coefficients.Select(kept => kept.Term)];
        string lost = Bracketed(own.Except(other)), gained = Bracketed(other.Except(own));
        bool isChosen = choice.Kind == AlternativeKind.Chosen;
        return
        [
            isChosen ? ModelText.LeftSide(model, choice.Equation) : "",
            choice.Kind.ToString().ToLowerInvariant(),
            Digits(100 * choice.Error, 4) + "%",
            isChosen ? "" : Odds(choice.Gap),
            isChosen ? (own.Length == 0 ? "none" : Bracketed(own))
                : lost.Length == 0 ? $"with {gained}"
                : gained.Length == 0 ? $"without {lost}"
                : $"{gained} in place of {lost}",
        ];
    }

    private static string Odds(double gap) => Math.Exp(gap / 2) switch
    {
        > 1e6 => "over 1e6 to 1",
        >= 10 and double odds => Invariant($"{odds:N0} to 1"),
        double odds => $"{Digits(odds, 2)} to 1",
    };

    private static string Bracketed(IEnumerable<string> terms) => string.Join(' ', terms.Select(term => $"[{term}]"));

    private static string Digits(double value, int digits) =>
        value.ToString(Invariant($"g{digits}"), System.Globalization.CultureInfo.InvariantCulture);
}
