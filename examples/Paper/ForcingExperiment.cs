namespace SindyFast.Paper;

/// <summary>Lorenz forced by 20 tanh(0.8 t − 3), with and without such a term in the library.</summary>
internal static class ForcingExperiment
{
    public static void Run(Findings findings)
    {
        Findings.Heading("Forced Lorenz");
        Experiment forced = Systems.ForcedLorenz();
        Library forcing = Library.Expression(Systems.Forcing, new Parameter("a", 5), new Parameter("b", 10));
        SindyModel without = Sindy.Fit(forced.Data, forced.Options);
        SindyModel with = Sindy.Fit(
            forced.Data, forced.Options with { Library = forced.Options.Library + forcing, Restarts = 0 });
        double[] truth = Systems.Integrate(Systems.ForcedLorenzFlow, [8, -7, 27], (int)forced.Data.Rows, forced.Step);
        (double a, double b) = (with.Parameters["a"], with.Parameters["b"]);

        Findings.Table(
        [
            ["", "Terms in x'", "a", "b", "x within 2 until", "Paper"],
            ["no forcing term", TermsInX(without), "", "", Horizon(without), "many terms (10*), and a poor simulation"],
            ["tanh(a*t - b)", TermsInX(with), $"{a:F4}", $"{b:F4}", Horizon(with), "exact terms, a = 0.8, b = 3, several turns"],
        ]);
        Findings.Equations("With the forcing term, from a = 5 and b = 10:", with);
        findings.Require(forced.HasExactTerms(with), "The fit with the forcing term finds the exact terms.");
        findings.Require(
            Math.Abs((a / Systems.ForcingRate) - 1) < 0.02 && Math.Abs((b / Systems.ForcingDelay) - 1) < 0.02,
            "The forcing's parameters are within 2% of 0.8 and 3.");
        findings.Require(without.Coefficients.Count > forced.Truth.Count, "The fit with no forcing term takes up false terms.");
        findings.Draw("forcing", 2,
        [
            Panels.Pattern("No forcing term", without, forced), Panels.Tracking("No forcing term", truth, without, forced.Step),
            Panels.Pattern("With the forcing term", with, forced),
            Panels.Tracking("With the forcing term", truth, with, forced.Step),
        ]);

        string Horizon(SindyModel model)
        {
            double[] x = model.Simulate(truth.AsSpan(0, 3), Scores.Times(truth.Length / 3, forced.Step), Scores.Simulating)
                .Column("x");
            return $"t = {x.TakeWhile((value, sample) => Math.Abs(value - truth[3 * sample]) < 2).Count() * forced.Step:F1}";
        }
    }

    private static string TermsInX(SindyModel model) => $"{model.Coefficients.Count(found => found.Equation == "x")}";
}
