using SindyFast.Reference;

namespace SindyFast.Cli;

internal sealed class FitCommand : Verb
{
    private static readonly Flag EngineFlag =
        new("--engine", "fast|reference", "The reference is the paper's algorithms in plain loops [default: fast]");

    private enum Engine
    {
        Fast,
        Reference,
    }

    public override string Name => "fit";

    public override string Summary => "Find sparse equations at a threshold that you choose.";

    public override string[] Examples =>
    [
        "fit lorenz.csv --degree 3",
        "fit pendulum.csv --trajectory run --time t --degree 1 --fourier 1 --threshold 0.5 --out model.json",
        "fit forced.csv --term \"tanh(a*t - b)\" --param a=5 --param b=10 --trim 0.2",
    ];

    public override Operand Operand => Operand.DataFiles;

    public override Flag[] Flags =>
    [
        .. DataOptions.Flags, .. TermOptions.Flags, .. RowOptions.Flags, .. RowOptions.Trimming, .. OptimizerOptions.Flags,
        .. EnsembleFlags.Flags, EngineFlag, .. MachineOptions.Flags, ModelOutputs.Objective, .. ModelOutputs.Flags,
    ];

    public override int Run(Invocation call)
    {
        bool reference = call.Has(EngineFlag) && call.Choice<Engine>(EngineFlag) == Engine.Reference;
        RefuseUnused(call, reference);
        var outputs = new ModelOutputs(call);
        if (SummaryFiles.Are(call.Files))
            return reference
                ? throw new InvalidOptionException(
                    "The reference engine needs the samples, which a summary does not keep.")
                : outputs.Deliver(SummaryFiles.Fit(call), null);

        using var input = new DataInput(call);
        FitOptions options =
            OptimizerOptions.Read(call, input.VariableName) with { RecordObjective = call.Has(ModelOutputs.Objective) };
        EnsembleOptions? ensemble = EnsembleFlags.Read(call, options);
        if ((ensemble is null ? WhatNeedsRows(options, reference) : "An ensemble") is not { } purpose)
        {
            RowStream stream = input.Stream(options);
            return outputs.Deliver(stream.Fit(), null, stream);
        }

        // A mistake in the options should not wait for a long file to be read.
        _ = new FitPlan(input.Empty.Variables, options);
        Recording rows = input.Hold(purpose);
        SindyModel model;
        using (ProgressBar? bar = call.Terminal.StartProgress("Fitting"))
        {
            model = DataInput.Locating(rows, data =>
                reference ? ReferenceSindy.Fit(data, options, bar, call.Cancellation)
                : ensemble is not null ? Sindy.Ensemble(data, ensemble, bar, call.Cancellation)
                : Sindy.Fit(data, options, bar, call.Cancellation));
        }

        return outputs.Deliver(model, rows);
    }

    private static void RefuseUnused(Invocation call, bool reference)
    {
        if (!reference)
            return;
        call.Refuse("cannot apply to the reference engine, which makes single fits. Leave it out.", EnsembleFlags.Ensemble);
        call.Refuse(
            "cannot apply to the reference engine, which descends from the given start alone. Leave it out.",
            OptimizerOptions.Restarts, OptimizerOptions.Seed);
    }

    private static string? WhatNeedsRows(FitOptions options, bool reference) =>
        reference ? "The reference engine"
        : options.Trim is not null ? "Trimming"
        : options.Weak ? "The weak form"
        : options.Library.Parameters.Count > 0 ? "Fitting parameters"
        : null;
}
