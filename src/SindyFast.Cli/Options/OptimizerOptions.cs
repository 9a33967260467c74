namespace SindyFast.Cli;

/// <summary>What chooses the terms, and what it must respect.</summary>
internal static class OptimizerOptions
{
    public static readonly Flag
        Optimizer = new("--optimizer", "sr3|stlsq|lasso", "What chooses the terms [default: sr3]"),
        Threshold = new("--threshold", "X", "Drop smaller coefficients; alpha for lasso. 0 is least squares [default: 0.1]"),
        ThresholdFor = new("--threshold-for", "WHERE=X",
            "A threshold for an equation x', a term [x y] or both, x'[x y]. Repeats")
        { Repeats = true },
        Nu = new("--nu", "X", "How far SR3 relaxes [default: 1]"),
        Regularizer = new("--regularizer", "l0|l1", "SR3's penalty [default: l0]"),
        Guess = new("--guess", "x'[y]=X|MODEL", "Where SR3 starts: a coefficient, or a saved model. Repeats") { Repeats = true },
        Ridge = new("--ridge", "X", "STLSQ's ridge [default: 0]"),
        Tolerance = new("--tolerance", "X", "The change below which SR3 and LASSO stop [default: 1e-5]"),
        MaxIterations = new("--max-iterations", "N", "The most iterations [default: 1000]"),
        Refit = new("--refit", "none|once|stable", "Least squares on the kept terms [default: stable]"),
        Constraint =
            new("--constraint", "EQUATION", "A linear equation such as \"2*px'[y^2] = py'[x y]\". Repeats") { Repeats = true },
        Gradient = new("--gradient", null, "Make the targets a gradient in the features"),
        Pin = new("--pin", "x'[y]=X", "Fix a coefficient. Repeats") { Repeats = true },
        Exclude = new("--exclude", "x'[y]", "Bar a term from one equation. Repeats") { Repeats = true },
        Restarts = new("--restarts", "N", "Other starts to try for each --param [default: 8]"),
        Seed = new("--seed", "S", "The seed of --ensemble and of the restarts [default: 0]");

    public enum Kind
    {
        Sr3,
        Stlsq,
        Lasso,
    }

    public static Flag[] Flags =>
    [
        Optimizer, Threshold, ThresholdFor, Nu, Regularizer, Guess, Ridge, Tolerance, MaxIterations, Refit,
        Constraint, Gradient, Pin, Exclude, Restarts, Seed,
    ];

    /// <summary>The saved models that these options read.</summary>
    public static IEnumerable<string> InputFiles(Invocation call) => call.All(Guess).Where(IsFile);

    /// <summary>All the options of a fit. Those that cannot apply to its optimizer are refused.</summary>
    /// <param name="call">The command.</param>
    /// <param name="variableName">Gives the variable's name for a column as the user spelled it.</param>
    /// <param name="kinds">The optimizers in use, in place of <c>--optimizer</c>. The options get the first.</param>
    public static FitOptions Read(Invocation call, Func<string, string> variableName, params IReadOnlyList<Kind> kinds)
    {
        if (kinds.Count == 0)
            kinds = [call.Has(Optimizer) ? call.Choice<Kind>(Optimizer)!.Value : Kind.Sr3];
        RefuseUnused(call, kinds);

        FitOptions options = RowOptions.Read(call, new FitOptions { Weak = call.Has(RowOptions.Weak) }, variableName);
        var names = new CoefficientNames(options, variableName);
        options = options with { Optimizer = ReadOptimizer(call, kinds[0], names), Constraints = ReadConstraints(call, names) };
        options = call.Apply(options, Refit, (fit, flag) => fit with { Refit = call.Choice<Refit>(flag)!.Value });
        options = call.Apply(options, Restarts, (fit, flag) => fit with { Restarts = call.Whole(flag)!.Value });
        return options with { Seed = call.Whole(Seed) ?? 0 };
    }

    /// <summary>One optimizer, with those of the options that apply to it.</summary>
    public static Optimizer ReadOptimizer(Invocation call, Kind kind, CoefficientNames names)
    {
        Optimizer optimizer = kind switch
        {
            Kind.Sr3 => ReadSr3(call, names),
            Kind.Stlsq => call.Apply(new Stlsq(), Ridge, (stlsq, flag) => stlsq with { Ridge = call.Number(flag)!.Value }),
            _ => call.Apply(new Lasso(), Tolerance, (lasso, flag) => lasso with { Tolerance = call.Number(flag)!.Value }),
        };
        optimizer = call.Apply(optimizer, Threshold, (any, flag) => any with { Threshold = call.Number(flag)!.Value });
        optimizer = call.Apply(optimizer, MaxIterations, (any, flag) => any with { MaxIterations = call.Whole(flag)!.Value });
        return call.Apply(optimizer, ThresholdFor, (any, flag) =>
            any with { ThresholdRules = [.. call.All(flag).Select(text => names.ParseRule(flag, text))] });
    }

    private static void RefuseUnused(Invocation call, IReadOnlyList<Kind> kinds)
    {
        if (!kinds.Contains(Kind.Sr3))
            call.Refuse("belongs to SR3 alone. Leave it out, or use --optimizer sr3.", Nu, Regularizer, Guess);
        if (!kinds.Contains(Kind.Stlsq))
            call.Refuse("belongs to STLSQ alone. Leave it out, or use --optimizer stlsq.", Ridge);
        if (kinds is [Kind.Stlsq])
            call.Refuse("cannot apply to STLSQ, which stops when its terms stop changing. Leave it out.", Tolerance);
        if (!call.Has(TermOptions.Parameter))
            call.Refuse("applies only to parameters inside terms. Add --param, or leave it out.", Restarts);
        if (!call.Has(TermOptions.Parameter) && !call.Has(EnsembleFlags.Ensemble))
            call.Refuse("has nothing to seed: only --ensemble and the restarts of --param are random. Leave it out.", Seed);
    }

    private static Sr3 ReadSr3(Invocation call, CoefficientNames names)
    {
        Sr3 sr3 = call.Apply(new Sr3(), Nu, (old, flag) => old with { Nu = call.Number(flag)!.Value });
        sr3 = call.Apply(sr3, Regularizer, (old, flag) => old with { Regularizer = call.Choice<Regularizer>(flag)!.Value });
        sr3 = call.Apply(sr3, Tolerance, (old, flag) => old with { Tolerance = call.Number(flag)!.Value });
        return call.Apply(sr3, Guess, (old, flag) => old with
        {
            Guess = [.. call.All(flag)
                .SelectMany(text => IsFile(text) ? names.Of(ModelFile.Read(text)) : [names.ParseValued(flag, text)])],
        });
    }

    private static bool IsFile(string guess) => File.Exists(guess) || guess.IndexOfAny(['=', '[']) < 0;

    private static List<Constraint> ReadConstraints(Invocation call, CoefficientNames names)
    {
        List<Constraint> constraints = call.Has(Gradient) ? [SindyFast.Constraint.Gradient] : [];
        foreach (string text in call.All(Constraint))
            constraints.Add(SindyFast.Constraint.Parse(text));
        foreach (string text in call.All(Pin))
        {
            (string equation, string term, double value) = names.ParseValued(Pin, text);
            constraints.Add(SindyFast.Constraint.Pin(equation, term, value));
        }

        foreach (string text in call.All(Exclude))
        {
            (string equation, string term) = names.ParseCoefficient(Exclude, text);
            constraints.Add(SindyFast.Constraint.Exclude(equation, term));
        }

        return constraints;
    }
}
