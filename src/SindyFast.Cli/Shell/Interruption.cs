using System.Runtime.InteropServices;

namespace SindyFast.Cli;

/// <summary>Turns Ctrl-C and SIGTERM into cancellation, so that the work can clear up after itself.</summary>
internal sealed class Interruption : IDisposable
{
    // A read from a silent pipe never sees the cancellation.
    private static readonly TimeSpan Grace = TimeSpan.FromSeconds(3);

    private readonly CancellationTokenSource source = new();
    private readonly PosixSignalRegistration interrupt, terminate;
    private readonly Terminal terminal;
    private Timer? deadline;

    public Interruption(Terminal terminal)
    {
        this.terminal = terminal;
        interrupt = PosixSignalRegistration.Create(PosixSignal.SIGINT, Handle);
        terminate = PosixSignalRegistration.Create(PosixSignal.SIGTERM, Handle);
    }

    public CancellationToken Token => source.Token;

    /// <summary>The exit code of the signal that came.</summary>
    public int Code { get; private set; } = ExitCode.Interrupted;

    public void Dispose()
    {
        interrupt.Dispose();
        terminate.Dispose();
        deadline?.Dispose();
    }

    private void Handle(PosixSignalContext context)
    {
        // A second signal ends the process at once.
        if (source.IsCancellationRequested)
            return;
        context.Cancel = true;
        Code = context.Signal == PosixSignal.SIGTERM ? ExitCode.Terminated : ExitCode.Interrupted;
        deadline = new Timer(_ => GiveUp(), null, Grace, Timeout.InfiniteTimeSpan);
        source.Cancel();
    }

    private void GiveUp()
    {
        terminal.Fail(ExitCode.InterruptedMessage);
        Environment.Exit(Code);
    }
}
