namespace SindyFast.Cli;

/// <summary>The report of a sweep: its front, and the recommended fit against the data.</summary>
internal sealed class SweepReport
{
    private readonly Invocation call;
    private readonly string[] inputs;
    private readonly OutputFile? file;

    /// <summary>Checks the file, so make this before the work starts.</summary>
    public SweepReport(Invocation call, string[] inputs)
    {
        (this.call, this.inputs) = (call, inputs);
        if (call.Has(SweepCommand.Each))
            call.Refuse(
                "shows one model, and --each finds one for each file. Sweep the file that you want to see on its own.",
                ReportPage.Flag);
        if (call.Has(StudyOptions.Shard) || call.Has(StudyOptions.Slurm))
            call.Refuse(
                "needs the whole sweep. When the shares are done, run the command with --merge and --report.",
                ReportPage.Flag);
        if (call.Text(ReportPage.Flag) is { } path && call.Text(SweepCommand.Out) is { } root)
            PrepareFolder(path, root);
        file = new OutputFiles(StudyOptions.AllRead(call, inputs)).Claim(call, ReportPage.Flag);
    }

    public void Write(IEnumerable<SweepOutcome> outcomes)
    {
        if (file is null)
            return;
        SweepOutcome outcome = outcomes.Single();
        (SindyModel model, RowFeed? feed) = (SindyModel.FromJson(outcome.Model!), null);
        if (!SummaryFiles.Are(inputs))
        {
            // The parts may have been made elsewhere, and a saved model does not say which rows were trimmed.
            // The reader's notes were said already.
            using var input = new DataInput(call.With(new Terminal(TextWriter.Null, TextWriter.Null)), inputs);
            Recording rows = input.Hold("The report");
            if (outcome.Recommended!.TrimFraction > 0)
            {
                var grid = new SweepGrid(SweptOptions.Read(call, rows.VariableName), new FitOptions());
                model = Sindy.Fit(rows.Data, grid.OptionsOf(outcome.Recommended.Index), null, call.Cancellation);
            }

            feed = RowFeed.Held(rows.Data);
        }

        file.Write(new ReportPage(call, inputs, model, feed) { Sweep = (outcome.Front, outcome.Recommended!) }.Write());
    }

    // A page may go into the sweep's folder before that exists, under a name that none of the sweep's own files has.
    private static void PrepareFolder(string path, string root)
    {
        if (path.Length == 0 || root.Length == 0)
            return;
        (string page, string folder) = (OutputFiles.RealPath(path), OutputFiles.RealPath(root));
        if (page == folder)
            throw new InvalidOptionException($"{ReportPage.Flag} {path} is the folder of --out. Name a file in it.");
        if (!page.StartsWith(folder + Path.DirectorySeparatorChar, StringComparison.Ordinal))
            return;
        if (Path.GetExtension(path).ToUpperInvariant() is not (".HTML" or ".HTM"))
            throw new InvalidOptionException(
                $"{ReportPage.Flag} {path} lies among the sweep's own files, and could replace one. End its name with .html.");
        Directory.CreateDirectory(root);
    }
}
