namespace SindyFast.Cli;

internal sealed class SummarizeCommand : Verb
{
    private static readonly Flag
        Each = new("--each", null, "Write a summary of each file too. --shard and --slurm always do"),
        Out = new("--out", "FILE|DIR", "The summary to write, or with --each, --shard or --slurm a folder for them");

    public override string Name => "summarize";

    public override string Summary => "Sum data into a small file, which fit and sweep take in its place.";

    public override string[] Examples =>
    [
        "summarize monday/*.csv --degree 3 --out monday.summary",
        "summarize --files-from list.txt --degree 3 --out sums --slurm",
    ];

    public override Operand Operand => StudyOptions.Operand;

    public override Flag[] Flags =>
    [
        Out, Each, .. StudyOptions.Flags, .. DataOptions.Flags, .. TermOptions.Flags, .. RowOptions.Flags,
        .. MachineOptions.Flags,
    ];

    /// <summary>Sums data files in memory that does not grow with them, or merges summaries.</summary>
    public static (Summary Summary, IReadOnlyList<string> Notes) Summarize(Invocation call, string[] files)
    {
        if (SummaryFiles.Are(files))
        {
            call.Refuse("cannot change a summary, which is only merged here. Give it to fit or sweep instead.",
                [.. TermOptions.Flags, .. RowOptions.Flags, DataOptions.Response]);
            return (SindyFast.Summary.Merge(SummaryFiles.Load(call, files)), []);
        }

        using var input = new DataInput(call, files);
        FitOptions options = ReadOptions(call, input);
        SindyFast.Summary summary = options.Weak
            ? DataInput.Locating(input.Hold("The weak form"), data => Sindy.Summarize(data, options, null, call.Cancellation))
            : input.Stream(options).Summarize();
        return (summary, input.Notes);
    }

    public static FitOptions ReadOptions(Invocation call, DataInput input)
    {
        FitOptions options = OptimizerOptions.Read(call, input.VariableName);
        SindyFast.Summary.RequireSummable(new FitPlan(input.Empty.Variables, options));
        return options;
    }

    public static void Describe(Terminal terminal, Summary summary, string path) => terminal.Print(
        $"{path} sums {Printable.Count(summary.Rows, "row")}, "
        + $"for {Printable.Count(summary.Equations.Count, "equation")} in {Printable.Count(summary.Terms.Count, "term")}.");

    public override string? WhyNot(Flag flag) =>
        RowOptions.Trimming.Contains(flag) ? "Trimming needs the samples, which a summary does not keep."
        : OptimizerOptions.Flags.Contains(flag) ? "Give it when you fit the summary."
        : null;

    public override int Run(Invocation call)
    {
        StudyOptions.RefuseUnused(call);
        string[] inputs = StudyOptions.ReadInputs(call);
        string path = call.Text(Out)
            ?? throw new InvalidOptionException($"summarize needs somewhere to write, as in: sindyfast {Examples[0]}");
        if (call.Has(Each) || StudyOptions.IsSpread(call))
            return new SummaryStudy(this, call.With(Each), inputs, path).Run();

        OutputFile file = new OutputFiles(StudyOptions.AllRead(call, inputs)).Claim(path, Out.Name);
        SindyFast.Summary summary = Summarize(call, inputs).Summary;
        file.WriteBytes(summary.Save);
        if (!file.IsDevice)
            Describe(call.Terminal, summary, path);
        return ExitCode.Success;
    }
}
