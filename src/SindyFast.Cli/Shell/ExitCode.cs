namespace SindyFast.Cli;

/// <summary>The exit codes, and the one place where an exception becomes a code and a message.</summary>
internal static class ExitCode
{
    public const int Success = 0;
    public const int BadInput = 2;
    public const int Failed = 3;

    // Shells report 128 plus the number of the signal.
    public const int Interrupted = 130;
    public const int Terminated = 143;

    public const string InterruptedMessage = "Interrupted. Files that were already written are intact.";

    public static (int Code, string Message) Of(Exception error) => error switch
    {
        AggregateException { InnerException: { } first } => Of(first),
        OperationCanceledException => (Interrupted, InterruptedMessage),
        FitFailedException => (Failed, error.Message),
        SindyException => (BadInput, error.Message),
        OutOfMemoryException => (BadInput, Invariant(
            $"The work is past the memory limit of {Limits.AvailableBytes / 1e6:N0} MB. Use fewer terms or fewer rows.")),

        // The runtime's words name the path.
        UnauthorizedAccessException or DirectoryNotFoundException =>
            (BadInput, $"Reading or writing failed: {error.Message} Check that it exists, and its permissions."),
        IOException => (BadInput, $"Reading or writing failed: {OutputFile.Cause(error)}"),
        _ => (Failed,
            $"SindyFast has a fault of its own ({error.GetType().Name}): {error.Message} Please report it, with this command."),
    };
}
