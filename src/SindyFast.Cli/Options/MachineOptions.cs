namespace SindyFast.Cli;

/// <summary>What does the arithmetic.</summary>
internal static class MachineOptions
{
    public static readonly Flag
        Backend = new("--backend", "auto|mkl|openblas|managed", "Who factors and solves [default: auto]"),
        Threads = new("--threads", "N", "The most threads to use [default: all]");

    public static Flag[] Flags => [Backend, Threads];

    public static Backend ReadBackend(Invocation call) => call.Has(Backend) ? call.Choice<Backend>(Backend)!.Value : default;

    public static int? ReadThreads(Invocation call) =>
        call.Whole(Threads) is int count ? OptionRange.AtLeast(count, 1, Threads.Name) : null;
}
