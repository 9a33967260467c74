namespace SindyFast.Cli;

/// <summary>The bootstrap of <c>fit</c>: its options and its table.</summary>
internal static class EnsembleFlags
{
    public static readonly Flag
        Ensemble = new("--ensemble", "N", "Also fit N resamples, for each term's inclusion probability and interval"),
        Blocks = new("--blocks", "N", "The contiguous blocks that --ensemble draws from [default: up to 50]"),
        Confidence = new("--confidence", "X", "The share of the resamples that an interval spans [default: 0.95]");

    // Rarer terms are left to the JSON, unless the model has them.
    private const double LeastShown = 0.05;

    public static Flag[] Flags => [Ensemble, Blocks, Confidence];

    /// <summary>The ensemble of fits with some options, or null if none was asked for.</summary>
    public static EnsembleOptions? Read(Invocation call, FitOptions fit)
    {
        if (!call.Has(Ensemble))
        {
            call.Refuse("applies only to an ensemble. Add --ensemble N, or leave it out.", Blocks, Confidence);
            return null;
        }

        EnsembleOptions options =
            call.Apply(
                new EnsembleOptions { Fit = fit, Seed = fit.Seed }, Ensemble,
                (old, flag) => old with { Models = call.Whole(flag)!.Value });
        options = call.Apply(options, Blocks, (old, flag) => old with { Blocks = call.Whole(flag) });
        return call.Apply(options, Confidence, (old, flag) => old with { Confidence = call.Number(flag)!.Value });
    }

    public static void Print(Terminal terminal, SindyModel model)
    {
        if (model.Fit.Ensemble is not { } ensemble)
            return;
        TermSpread[] shown = [.. ensemble.Terms.Where(
            term => term.Inclusion >= LeastShown || model.Coefficient(term.Equation, term.Term) != 0)];
        terminal.Print();
        terminal.Print(Invariant(
            $"Ensemble of {ensemble.Models:N0} resamples of {ensemble.Blocks} blocks, seed {ensemble.Seed}:"));
        Columns.Print(terminal,
        [
            ["equation", "term", "kept in", "median", Invariant($"{100 * ensemble.Confidence:0.###}% interval")],
            .. shown.Select(
                term => Row(ModelText.LeftSide(model, term.Equation), term.Term,
                    Invariant($"{100 * term.Inclusion:0.#}%"), term.Coefficient)),
            .. ensemble.Parameters.Select(parameter => Row("parameter", parameter.Key, "", parameter.Value)),
        ]);
        if (ensemble.Terms.Count - shown.Length is > 0 and int rare)
            terminal.Print($"Not shown: {Printable.Count(rare, "term")} kept in under 5% of them. --json lists all.");
        if (model.Kind == ModelKind.Continuous)
            terminal.Print("The intervals show noise alone. Without --weak, finite differences add a bias that may be larger.");

        static string[] Row(string equation, string term, string kept, Interval spread) =>
            [equation, term, kept, Invariant($"{spread.Median:G6}"), Invariant($"{spread.Lower:G6} to {spread.Upper:G6}")];
    }
}
