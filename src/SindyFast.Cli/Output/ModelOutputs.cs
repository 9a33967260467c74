namespace SindyFast.Cli;

/// <summary>Where a model goes: to standard output, and to the files that the options name.</summary>
internal sealed class ModelOutputs
{
    public static readonly Flag
        Json = new("--json", null, "Print the result as JSON"),
        Out = new("--out", "FILE", "Save the model as JSON"),
        Trimmed = new("--trimmed", "FILE", "Write the file and line of each row that --trim left out, as CSV"),
        Objective = new("--objective", null, "Show the objective after each iteration");

    private readonly Invocation call;
    private readonly OutputFile? saved, trimmed, report;

    /// <summary>Checks the files, so make this before the work starts.</summary>
    public ModelOutputs(Invocation call)
    {
        this.call = call;
        if (!call.Has(RowOptions.Trim))
            call.Refuse("lists the rows that trimming leaves out. Add --trim FRACTION, or leave it out.", Trimmed);
        var files = new OutputFiles(call.Files.Concat(OptimizerOptions.InputFiles(call)));
        saved = files.Claim(call, Out);
        trimmed = files.Claim(call, Trimmed);
        report = files.Claim(call, ReportPage.Flag);
    }

    public static Flag[] Flags => [Json, Out, ReportPage.Flag, Trimmed];

    /// <summary>
    /// Prints the model, and then writes each file. One that fails costs neither the others nor the printing.
    /// </summary>
    /// <param name="model">The result.</param>
    /// <param name="rows">Its data, if the rows were held.</param>
    /// <param name="stream">Its data, if the rows were streamed.</param>
    /// <returns>The exit code.</returns>
    public int Deliver(SindyModel model, Recording? rows, RowStream? stream = null)
    {
        int code = ExitCode.Success;
        Attempt(() => Print(model));
        foreach (FitWarning warning in model.Fit.Warnings)
            call.Terminal.Warn(warning.Message);
        Attempt(() => saved?.Write(model.ToJson().TrimEnd() + "\n"));
        Attempt(() => trimmed?.WriteText(writer => WriteTrimmed(writer, model, rows!)));
        Attempt(() => report?.Write(
            new ReportPage(call, call.Files, model, rows is null ? stream?.Again() : RowFeed.Held(rows.Data)).Write()));
        return code;

        void Attempt(Action output)
        {
            try
            {
                output();
            }
            catch (Exception error) when (error is SindyException or IOException or UnauthorizedAccessException)
            {
                (code, string message) = ExitCode.Of(error);
                call.Terminal.Fail(message);
            }
        }
    }

    private static void WriteTrimmed(TextWriter writer, SindyModel model, Recording rows)
    {
        Csv.WriteRow(writer, "file", "line");
        foreach (FileLine place in model.Fit.TrimmedRows.Select(rows.Locate))
            Csv.WriteRow(writer, Csv.Text(place.File), Csv.Number(place.Line));
    }

    private void Print(SindyModel model)
    {
        Terminal terminal = call.Terminal;
        if (call.Has(Json))
        {
            terminal.Output.WriteLine(model.ToJson().TrimEnd());
        }
        else
        {
            ModelText.Print(terminal, model);
            if (call.Has(Objective))
            {
                terminal.Print();
                Columns.Print(terminal, [["iteration", "objective"],
                    .. model.Fit.Objective.Select((value, index) => new[] { Csv.Number(index + 1), Csv.Number(value) })]);
            }
        }

        terminal.Output.Flush();
    }
}
