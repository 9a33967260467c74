namespace SindyFast.Cli;

/// <summary>The settings that a sweep varies. Each takes the place of the option of <c>fit</c> that gives one value.</summary>
internal static class SweptOptions
{
    public static readonly Flag
        Thresholds = new("--thresholds", "LOW:HIGH:N|A,B", "N thresholds spaced evenly in the logarithm, or a list"),
        Degrees = new("--degrees", "A,B|LOW:HIGH", "Polynomial degrees"),
        Nus = new("--nus", "LOW:HIGH:N|A,B", "Values of SR3's nu"),
        Optimizers = new("--optimizers", "A,B", "Any of sr3, stlsq and lasso"),
        Trims = new("--trims", "A,B", "Shares of rows to trim. 0 trims none"),
        Folds = new("--folds", "K", "Contiguous folds of the cross-validation. 0 is none [default: 5]");

    public static Flag[] Flags => [Thresholds, Degrees, Nus, Optimizers, Trims, Folds];

    /// <param name="call">The command.</param>
    /// <param name="variableName">Gives the variable's name for a column as the user spelled it.</param>
    /// <param name="summary">The input, if it is a summary, whose settings fill in for those not given.</param>
    public static SweepOptions Read(Invocation call, Func<string, string> variableName, Summary? summary = null)
    {
        RefuseBoth(call, (Thresholds, OptimizerOptions.Threshold), (Degrees, TermOptions.Degree), (Nus, OptimizerOptions.Nu),
            (Optimizers, OptimizerOptions.Optimizer), (Trims, RowOptions.Trim));
        if (call.Has(Trims))
            call = call.With(RowOptions.Trim, "0");

        OptimizerOptions.Kind[] kinds =
            [.. (call.List(Optimizers) ?? []).Select(text => Invocation.ParseChoice<OptimizerOptions.Kind>(Optimizers, text))];
        FitOptions fit = OptimizerOptions.Read(call, variableName, kinds);
        fit = summary is null ? fit : SummaryFiles.Inherit(call, fit, summary);
        var options = new SweepOptions
        {
            Fit = fit,
            Optimizers = [.. kinds.Select(
                kind => OptimizerOptions.ReadOptimizer(call, kind, new CoefficientNames(fit, variableName)))],
        };
        options = call.Apply(options, Thresholds, (sweep, flag) => sweep with { Thresholds = Numbers(call, flag) });
        options = call.Apply(options, Nus, (sweep, flag) => sweep with { Nus = Numbers(call, flag) });
        options = call.Apply(options, Trims, (sweep, flag) => sweep with { TrimFractions = Numbers(call, flag) });
        options = call.Apply(
            options, Degrees, (sweep, flag) => sweep with { Degrees = [.. call.List(flag)!.SelectMany(DegreesIn)] });
        return call.Apply(options, Folds, (sweep, flag) => sweep with { Folds = call.Whole(flag)!.Value });
    }

    private static void RefuseBoth(Invocation call, params ReadOnlySpan<(Flag Many, Flag One)> pairs)
    {
        foreach ((Flag many, Flag one) in pairs)
        {
            if (call.Has(many))
                call.Refuse($"gives one value and {many} gives several. Leave out one or the other.", one);
        }
    }

    private static IReadOnlyList<double> Numbers(Invocation call, Flag flag)
    {
        string text = call.Text(flag)!;
        if (!text.Contains(':', StringComparison.Ordinal))
            return [.. call.List(flag)!.Select(item => Invocation.ParseNumber(flag, item))];
        if (text.Split(':') is not [string low, string high, string count] || text.Contains(',', StringComparison.Ordinal))
            throw new InvalidOptionException(
                $"{flag} is written as LOW:HIGH:COUNT, such as 0.01:10:100, "
                + $"or as a list such as 0.1,0.5, but has {Printable.Quote(text)}.");
        SweepGrid.RequireWithinLimit(Invocation.ParseNumber(flag, count));
        return SweepOptions.LogSpaced(
            Invocation.ParseNumber(flag, low), Invocation.ParseNumber(flag, high),
            (int)Invocation.ParseWhole(flag, count));
    }

    // No library of a higher degree is within the limit on terms.
    private static IEnumerable<int> DegreesIn(string item) => item.Split(':') switch
    {
        [string one] => [(int)Invocation.ParseWhole(Degrees, one)],
        [string from, string to] when (Invocation.ParseWhole(Degrees, from, Limits.Terms),
            Invocation.ParseWhole(Degrees, to, Limits.Terms)) is var (low, high) && low <= high =>
            Enumerable.Range((int)low, (int)(high - low + 1)),
        _ => throw new InvalidOptionException(
            $"{Degrees} is a list such as 2,3,4 or a rising range such as 2:4, but has {Printable.Quote(item)}."),
    };
}
