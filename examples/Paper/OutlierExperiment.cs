using OxyPlot;

namespace SindyFast.Paper;

/// <summary>Lorenz and Rössler with corrupted samples, fitted with no trimming and with each method.</summary>
internal static class OutlierExperiment
{
    private const int Seeds = 10;

    private static readonly (string Name, TrimMethod? Method)[] Methods =
        [("no trimming", null), ("paper's method", TrimMethod.Paper), ("robust method", TrimMethod.Robust)];

    public static void Run(Findings findings)
    {
        Findings.Heading("Outliers");
        List<string[]> rows = [["", "", "Exact", "Within 2 terms", "Outliers left in", "Rows used", "Converged", "Paper"]];
        List<PlotModel> panels = [];
        Compare("Lorenz, outliers to 50", Systems.LorenzWithOutliers, "consistently within 2 terms");
        Compare("Rossler, outliers to 100", seed => Systems.RosslerWithOutliers(seed), "mostly within 2 terms");
        Compare("Rossler, outliers to 25*", seed => Systems.RosslerWithOutliers(seed, size: 25), "exact in one run*");
        Findings.Table(rows);
        Console.WriteLine($"Each row is {Seeds} seeds. Outliers left in and rows used are means.");
        findings.Draw("outliers", 3, panels);

        void Compare(string name, Func<int, Experiment> generate, string claim)
        {
            Experiment[] trials = [.. Enumerable.Range(0, Seeds).Select(generate)];
            foreach ((string label, TrimMethod? method) in Methods)
            {
                SindyModel[] models = [.. trials.AsParallel().AsOrdered().Select(trial => Fit(trial, method))];
                int[] wrong = [.. trials.Zip(models, WrongTerms)];
                int exact = wrong.Count(count => count == 0);
                double missed = trials.Zip(models, (trial, model) => trial.Outliers.Except(model.Fit.TrimmedRows).Count())
                    .Average();
                rows.Add(
                [
                    method is null ? name : "", label, $"{exact}", $"{wrong.Count(count => count <= 2)}",
                    $"{missed:0.#} of {trials[0].Outliers.Count}", $"{models.Average(model => model.Fit.RowsUsed):F0}",
                    $"{models.Count(model => model.Fit.StopReason == StopReason.Converged)}",
                    method switch { null => "not identified", TrimMethod.Paper => claim, _ => "" },
                ]);
                if (method == TrimMethod.Robust)
                    findings.Require(exact == Seeds, $"Robust trimming finds the exact terms for every seed of {name}.");
                else if (method is null)
                    findings.Require(exact == 0, $"No seed of {name} is identified without trimming.");
                panels.Add(Draw($"{name.TrimEnd('*')}: {label}", trials[0], models[0]));
            }
        }
    }

    private static SindyModel Fit(Experiment trial, TrimMethod? method) => Sindy.Fit(
        trial.Data,
        trial.Options with
        {
            Threads = 1,
            Trim = method is { } chosen ? new Trim(trial.TrimFraction) { Method = chosen } : null,
        });

    private static int WrongTerms(Experiment trial, SindyModel model)
    {
        HashSet<(string, string)> wrong = [.. model.Coefficients.Select(found => (found.Equation, found.Term))];
        wrong.SymmetricExceptWith(trial.Truth.Select(known => (known.Equation, known.Term)));
        return wrong.Count;
    }

    private static PlotModel Draw(string title, Experiment trial, SindyModel model)
    {
        DataPoint[] points = [.. trial.Runs.SelectMany(run => run.Chunk(3))
            .Select(sample => new DataPoint(sample[0], sample[2]))];
        HashSet<long> trimmed = [.. model.Fit.TrimmedRows], corrupt = [.. trial.Outliers];
        PlotModel plot = Panels.Frame(title, "x", "z")
            .Dots("trimmed", Panels.Grey, points.Where((_, row) => trimmed.Contains(row)), 1)
            .Dots("valid and kept", Panels.Blue, points.Where((_, row) => !trimmed.Contains(row) && !corrupt.Contains(row)), 0.8)
            .Dots("corrupt and kept", Panels.Red, points.Where((_, row) => !trimmed.Contains(row) && corrupt.Contains(row)), 1.6);
        plot.Subtitle = $"wrong terms: {WrongTerms(trial, model)}";
        plot.SubtitleFontSize = 11;
        return plot;
    }
}
