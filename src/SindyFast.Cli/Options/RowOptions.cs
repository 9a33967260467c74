namespace SindyFast.Cli;

/// <summary>How samples become the rows of a regression, and which rows are left out.</summary>
internal static class RowOptions
{
    public static readonly Flag
        Smooth = new("--smooth", "WINDOW", "Smooth the states over an odd number of samples (Savitzky-Golay)"),
        Weak = new("--weak", null, "Integrate over windows and take no differences, for noisy data"),
        Order = new("--order", "1|2", "2 finds second-order equations from positions alone [default: 1]"),
        Discrete = new("--discrete", null, "Find a map from each sample to the next"),
        Trim = new("--trim", "FRACTION", "Leave out up to this share of rows as outliers"),
        TrimMethod = new("--trim-method", "robust|paper", "How outliers are found [default: robust]"),
        TrimStep = new("--trim-step", "X", "The step on the row weights of --trim-method paper [default: 1]");

    public static Flag[] Flags => [Smooth, Weak, Order, Discrete];

    public static Flag[] Trimming => [Trim, TrimMethod, TrimStep];

    /// <summary>The options that every entry point shares: terms, rows and machine.</summary>
    /// <param name="call">The command.</param>
    /// <param name="options">Where to put them.</param>
    /// <param name="variableName">Gives the variable's name for a column as the user spelled it.</param>
    public static T Read<T>(Invocation call, T options, Func<string, string> variableName)
        where T : ProblemOptions
    {
        ProblemOptions read = (ProblemOptions)options with
        {
            Library = TermOptions.Read(call),
            Response = call.Text(DataOptions.Response) is { } response ? variableName(response) : null,
            Discrete = call.Has(Discrete),
            Trim = ReadTrim(call),
            Backend = MachineOptions.ReadBackend(call),
            Threads = MachineOptions.ReadThreads(call),
        };
        read = call.Apply(read, Order, (all, flag) => all with { Order = call.Whole(flag)!.Value });
        variableName = WithVelocities(read, variableName);
        read = call.Apply(
            read, TermOptions.Targets,
            (all, flag) => all with { Targets = [.. call.List(flag)!.Select(variableName)] });
        read = call.Apply(
            read, TermOptions.Features,
            (all, flag) => all with { Features = [.. call.List(flag)!.Select(variableName)] });
        read = call.Apply(read, Smooth, (all, flag) => all with { Smooth = call.Whole(flag)!.Value });
        return (T)read;
    }

    /// <summary>The shortest stretch of samples that these options can use.</summary>
    public static int FewestRows(Invocation call) =>
        call.Has(DataOptions.Response) ? 1
            : call.Has(Discrete) ? 2
            : Math.Max(FiniteDifference.Points, call.Whole(Smooth) ?? 0);

    /// <summary>At order 2, also knows each state's velocity, which is written with a prime.</summary>
    public static Func<string, string> WithVelocities(ProblemOptions options, Func<string, string> variableName) =>
        typed => options.Order == 2 && typed is [.. string position, '\''] ? variableName(position) + "'" : variableName(typed);

    private static Trim? ReadTrim(Invocation call)
    {
        if (!call.Has(Trim))
        {
            call.Refuse("applies only to trimming. Add --trim FRACTION, or leave it out.", TrimMethod, TrimStep);
            return null;
        }

        Trim trim = call.Apply(new Trim(0), Trim, (_, flag) => new Trim(call.Number(flag)!.Value));
        trim = trim with { Method = call.Choice<TrimMethod>(TrimMethod) ?? default };
        if (trim.Method != SindyFast.TrimMethod.Paper)
            call.Refuse("is a step of the paper's method. Add --trim-method paper, or leave it out.", TrimStep);
        return call.Apply(trim, TrimStep, (paper, flag) => paper with { Step = call.Number(flag)!.Value });
    }
}
