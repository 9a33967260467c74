namespace SindyFast;

/// <summary>The base of SindyFast's own errors. The message names the cause and is fit to show to a user.</summary>
public abstract class SindyException : Exception
{
    private protected SindyException(string message, Exception? innerException)
        : base(message, innerException)
    {
    }
}

/// <summary>The data, a name or a stored model cannot be used.</summary>
/// <param name="message">The cause, and what to do about it.</param>
/// <param name="innerException">The error behind this one, if any.</param>
public sealed class InvalidInputException(string message, Exception? innerException = null)
    : SindyException(message, innerException)
{
    /// <summary>The row at fault, counted from 0 through the whole dataset, or null if no one row is.</summary>
    public long? Row { get; internal init; }
}

/// <summary>An option is out of range, or cannot be combined with another.</summary>
/// <param name="message">The cause, and what to do about it.</param>
public sealed class InvalidOptionException(string message) : SindyException(message, null);

/// <summary>The work asked for is past one of SindyFast's limits, or past the memory available.</summary>
/// <param name="message">The limit, and how to stay within it.</param>
public sealed class LimitExceededException(string message) : SindyException(message, null);

/// <summary>A back end that was asked for by name could not be loaded.</summary>
/// <param name="message">Every place that was tried, and why it failed.</param>
public sealed class BackendUnavailableException(string message) : SindyException(message, null);

/// <summary>The input was valid, but the arithmetic gave no finite model.</summary>
/// <param name="message">The cause, and what to do about it.</param>
public sealed class FitFailedException(string message) : SindyException(message, null);
