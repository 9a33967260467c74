namespace SindyFast.Cli;

internal static class Program
{
    /// <summary>The commands, in the order that the help lists them.</summary>
    public static Verb[] Verbs =>
    [
        new FitCommand(),
        new DiscoverCommand(),
        new SweepCommand(),
        new SummarizeCommand(),
        new InspectCommand(),
        new SimulateCommand(),
        new ExportCommand(),
        new InfoCommand(),
    ];

    private static int Main(string[] words)
    {
        WarmUp.Start(words);
        var terminal = Terminal.OfProcess();
        using var interruption = new Interruption(terminal);
        int code = CommandLine.Run(words, terminal, interruption.Token);
        return code == ExitCode.Interrupted ? interruption.Code : code;
    }
}
