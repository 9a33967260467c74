namespace SindyFast.Cli;

internal sealed class DiscoverCommand : Verb
{
    public override string Name => "discover";

    public override string Summary => "Find sparse equations in noisy data with no threshold, and say how far to trust them.";

    public override string[] Examples =>
    [
        "discover noisy.csv --degree 4",
        "discover pendulum.csv --trajectory run --states theta --order 2 --degree 1 --fourier 1",
    ];

    public override Operand Operand => Operand.DataFiles;

    public override Flag[] Flags =>
    [
        .. DataOptions.Flags, .. TermOptions.Flags.Except([TermOptions.Parameter]),
        .. RowOptions.Flags.Except([RowOptions.Smooth]),
        .. RowOptions.Trimming, .. MachineOptions.Flags, .. ModelOutputs.Flags,
    ];

    public override string? WhyNot(Flag flag) =>
        flag == RowOptions.Smooth ? "It judges the noise from the raw samples, and its windows average that out."
        : flag == TermOptions.Parameter
            ? "It chooses among fixed terms. Find the parameters with fit, and write their values into the terms."
        : OptimizerOptions.Flags.Contains(flag)
            ? "It searches the sets of terms itself, with no optimizer, threshold or constraints."
        : null;

    public override int Run(Invocation call)
    {
        if (call.Has(RowOptions.Discrete) || call.Has(DataOptions.Response))
            call.Refuse("integrates over time, which a map or a regression does not have. Leave it out.", RowOptions.Weak);
        var outputs = new ModelOutputs(call);
        if (call.Files.FirstOrDefault(SummaryFiles.Is) is { } summary)
            throw new InvalidInputException($"{summary} is a summary, but discover needs the samples. Give it the data files.");
        using var input = new DataInput(call);
        DiscoverOptions options = RowOptions.Read(call, new DiscoverOptions(), input.VariableName);

        // A mistake in the options should not wait for a long file to be read.
        ProblemPlan.Resolve(input.Empty.Variables, options);
        Recording rows = input.Hold("Discover");
        SindyModel model;
        using (ProgressBar? bar = call.Terminal.StartProgress("Choosing terms"))
            model = DataInput.Locating(rows, data => Sindy.Discover(data, options, bar, call.Cancellation));
        if (call.Has(ModelOutputs.Json) && model.Fit.Verdict != Verdict.Clear)
            call.Terminal.Warn(model.Fit.Explanation!);
        return outputs.Deliver(model, rows);
    }
}
