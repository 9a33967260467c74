namespace SindyFast.Cli;

internal sealed class SweepCommand : Verb
{
    public static readonly Flag
        Each = new("--each", null, "Sweep each file on its own, and not all as one dataset"),
        Out = new("--out", "DIR", "The folder for results.csv and the recommended models. The same command resumes in it");

    public override string Name => "sweep";

    public override string Summary => "Fit many settings, cross-validate them, and recommend one.";

    public override string[] Examples =>
    [
        "sweep lorenz.csv --degrees 2,3 --thresholds 0.01:10:100 --out study",
        "sweep runs/*.csv --each --degrees 2,3,4 --thresholds 0.01:10:100 --out study",
        "sweep --files-from list.txt --each --thresholds 0.01:10:100 --out study --slurm --sbatch=\"--time=30 -c 4\"",
    ];

    public override Operand Operand => StudyOptions.Operand;

    public override Flag[] Flags =>
    [
        .. SweptOptions.Flags, Each, Out, ModelOutputs.Json, ReportPage.Flag,
        .. StudyOptions.Flags, .. DataOptions.Flags, .. TermOptions.Flags,
        .. RowOptions.Flags, .. RowOptions.Trimming, .. OptimizerOptions.Flags, .. MachineOptions.Flags,
    ];

    public override int Run(Invocation call)
    {
        StudyOptions.RefuseUnused(call);
        string[] inputs = StudyOptions.ReadInputs(call);
        if (!call.Has(Out))
            call.Refuse(
                "needs a folder for its results. Add --out DIR.", Each, StudyOptions.Shard, StudyOptions.Merge,
                StudyOptions.Slurm);
        if (call.Has(Each) || StudyOptions.IsSpread(call) && !call.Has(StudyOptions.Merge))
            call.Refuse(
                "prints the one recommended model, and here there is not one to print. The folder will hold each as JSON.",
                ModelOutputs.Json);

        var report = new SweepReport(call, inputs);
        string root = call.Text(Out) ?? TemporaryFolder();
        try
        {
            return new SweepStudy(this, call, inputs, root)
            {
                Present = (outcomes, fits) => Present(call, outcomes, fits, report),
            }.Run();
        }
        finally
        {
            if (!call.Has(Out))
                Directory.Delete(root, recursive: true);
        }
    }

    private static string TemporaryFolder()
    {
        try
        {
            return Directory.CreateTempSubdirectory("sindyfast-").FullName;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new InvalidInputException(
                $"A sweep needs a folder to work in, and none can be made in {Path.GetTempPath()}. Add {Out} DIR.", error);
        }
    }

    private static void Present(Invocation call, IEnumerable<SweepOutcome> outcomes, long fits, SweepReport report)
    {
        if (call.Has(Each))
            SweepText.PrintEach(call.Terminal, outcomes);
        else
            SweepText.PrintOne(call.Terminal, outcomes.Single(), call.Has(ModelOutputs.Json));
        if (call.Text(Out) is { } root && !call.Has(ModelOutputs.Json))
        {
            call.Terminal.Print();
            call.Terminal.Print($"{Path.Combine(root, SweepStudy.Results)} has {Printable.Count(fits, "fit")}. " + (call.Has(Each)
                ? $"{Path.Combine(root, SweepStudy.Recommendations)} has each file's recommended model."
                : $"The recommended model is {Path.Combine(root, "model.json")}."));
        }

        call.Terminal.Output.Flush();
        report.Write(outcomes);
    }
}
