namespace SindyFast.Cli;

/// <summary>The page that <c>--report</c> writes: one file, with no script and nothing to fetch.</summary>
/// <param name="call">The command that made the model. What its terminal has said so far goes into the page.</param>
/// <param name="files">The data files.</param>
/// <param name="model">The model.</param>
/// <param name="rows">Its rows, or null if it came from summaries.</param>
internal sealed class ReportPage(Invocation call, IReadOnlyList<string> files, SindyModel model, RowFeed? rows)
{
    public static readonly Flag Flag =
        new("--report", "FILE.html", "Write a page with the equations, and plots of the model against the data");

    private const int MostWords = 400;

    private readonly Labels labels = new(model);
    private readonly InlineSvg svg = new();

    /// <summary>The sweep that recommended the model, if any.</summary>
    public (IReadOnlyList<SweepFit> Front, SweepFit Recommended)? Sweep { get; init; }

    private bool IsWeak => model.Kind == ModelKind.Continuous && (model.Fit.Verdict is not null || call.Has(RowOptions.Weak));

    public string Write()
    {
        string title = Html.Text(Title());
        string selection = Sweep is { } sweep
            ? SelectionSection.OfSweep(sweep.Front, sweep.Recommended, svg)
            : SelectionSection.OfDiscovery(model, labels, svg);
        (string dynamics, string evidence) = Plots();
        return $"""
            <!DOCTYPE html>
            <html lang="en">
            <head>
            <meta charset="utf-8">
            <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <title>{title}</title>
            <style>
            {Style()}</style>
            </head>
            <body><main>
            <header><p class="brand">SindyFast report</p><h1>{title}</h1><p>{Html.Text(Facts())}</p></header>
            {Verdict()}{Warnings()}{EquationSection.Write(model, labels)}{dynamics}{selection}
            {new CoefficientSection(model, labels, svg).Write()}{evidence}{Origin()}
            </main></body>
            </html>

            """;
    }

    private static string Style()
    {
        using var reader = new StreamReader(typeof(ReportPage).Assembly.GetManifestResourceStream("report.css")!);
        return reader.ReadToEnd();
    }

    // As a POSIX shell would need it.
    private static string Quoted(string word) => word.Length > 0
        && word.All(letter => char.IsLetterOrDigit(letter) || "-_./,:=+@%".Contains(letter, StringComparison.Ordinal))
        ? word
        : $"'{word.Replace("'", @"'\''", StringComparison.Ordinal)}'";

    private string Title()
    {
        string source = files[0] == "-" ? "standard input" : Path.GetFileName(files[0]);
        source += files.Count > 1 ? $" and {Printable.Count(files.Count - 1, "more file")}" : "";
        return model.Kind switch
        {
            ModelKind.Regression => "A regression on ",
            ModelKind.Discrete => "A map found in ",
            _ => "Equations found in ",
        } + source;
    }

    private string Facts()
    {
        FitReport fit = model.Fit;
        int[] shown = [.. EquationText.Shown(model)];
        return $"{Printable.Count(shown.Sum(equation => model.KeptTerms(equation).Count()), "term")} "
            + $"in {Printable.Count(shown.Length, "equation")}, "
            + $"from {Printable.Count(model.Terms.Count, "candidate")}, "
            + $"fitted to {Printable.Count(fit.RowsUsed, IsWeak ? "window" : "row")}"
            + (fit.TrimmedRows.Count > 0 ? $" after trimming {Printable.Count(fit.TrimmedRows.Count, "sample")}." : ".")
            + (fit.ConstraintViolation is double violation
                ? $" The constraints hold to within {EquationText.Rounded(violation)}."
                : "");
    }

    private string Verdict() => model.Fit.Verdict is { } verdict && verdict.ToString().ToLowerInvariant() is string name
        ? $"<p id=\"verdict\" class=\"alert {name}\"><b>Verdict: {name}.</b> {Html.Text(model.Fit.Explanation ?? "")}</p>\n"
        : "";

    private string Warnings() =>
        Html.Block("warnings", call.Terminal.Remarks.Where(remark => remark.IsWarning).Select(remark => remark.Message)
        .Union(model.Fit.Warnings.Select(warning => warning.Message)).Where(message => message != model.Fit.Explanation)
        .Select(message => $"<p class=\"alert\"><b>Warning.</b> {Html.Text(message)}</p>\n"));

    // The plots that go above the coefficients, and those that go below.
    private (string Dynamics, string Evidence) Plots()
    {
        if (rows?.Read is null)
        {
            return (Html.Section("no-data", "Data", Html.Paragraph(rows is null
                ? "This model was fitted from summaries, which hold no samples, so there is no data to plot."
                : "The data came through a pipe and was too large to keep, so it is not plotted. "
                    + "Save it to a file, and name that.")), "");
        }

        var sketch = new Sketch(model, rows, call.Whole(RowOptions.Smooth) ?? 0, IsWeak, call.Cancellation);
        int equations = EquationText.Shown(model).Count();
        string chosen = equations > sketch.Equations.Count
            ? Html.Paragraph(Invariant(
                $"The plots show the {sketch.Equations.Count} of the {equations:N0} equations that fit worst."))
            : "";
        var whole = new RowSections(model, sketch, labels, svg);
        bool trimmed = model.Fit.TrimmedRows.Count > 0;
        if (model.Kind == ModelKind.Regression)
            return (whole.Agreement(), (trimmed ? whole.Record() : "") + whole.Residuals());

        var simulation = new SimulationSection(model, sketch, labels, svg);
        return (
            chosen + simulation.Write(call.Cancellation),
            (trimmed || !simulation.ShowsAllRows ? whole.Record() : "") + whole.Agreement() + whole.Residuals());
    }

    private string Origin()
    {
        FitReport fit = model.Fit;
        IReadOnlyList<string> words = call.Words;
        string command = words.Count <= MostWords
            ? string.Join(' ', words.Select(Quoted))
            : string.Join(' ', [.. words.Take(MostWords / 2).Select(Quoted),
                Invariant($"[{words.Count - MostWords:N0} more words]"), .. words.TakeLast(MostWords / 2).Select(Quoted)]);
        string stop = fit.Verdict is not null ? ""
            : $"{(fit.StopReason == StopReason.Converged ? "Converged" : "Stopped without converging")} "
                + $"after {Printable.Count(fit.Iterations, "iteration")}. ";
        return Html.Section(
            "origin",
            "How this was made",
            $"<pre>sindyfast {Html.Text(command)}</pre>\n",
            string.Concat(
                call.Terminal.Remarks.Where(remark => !remark.IsWarning).Distinct()
                    .Select(remark => Html.Paragraph("Note: " + remark.Message))),
            Html.Paragraph(
                $"{stop}SindyFast {InfoCommand.Version}, {fit.Backend.ToString().ToLowerInvariant()} back end, {fit.Simd}."));
    }
}
