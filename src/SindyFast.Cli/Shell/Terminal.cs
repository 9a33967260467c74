using System.Text;

namespace SindyFast.Cli;

/// <summary>Standard output for results, and standard error for all else.</summary>
/// <param name="output">Takes the results.</param>
/// <param name="error">Takes notes, warnings, errors and progress.</param>
/// <param name="isInteractive">Whether a person watches <paramref name="error"/>, and so wants progress.</param>
internal sealed class Terminal(TextWriter output, TextWriter error, bool isInteractive = false)
{
    private const int MostRemarks = 100;
    private const string NoteMark = "note: ", WarningMark = "warning: ";

    private readonly Lock writing = new();
    private readonly List<(bool IsWarning, string Message)> remarks = [];
    private ProgressBar? bar;

    /// <summary>The first notes and warnings that were said, for a report to repeat.</summary>
    public IReadOnlyList<(bool IsWarning, string Message)> Remarks => remarks;

    /// <summary>Standard output, for text that is escaped already, such as JSON, CSV or code.</summary>
    public TextWriter Output => output;

    // The runtime's console streams drop what is written to a closed pipe, so `sindyfast ... | head` ends quietly.
    public static Terminal OfProcess() => new(
        OperatingSystem.IsWindows() && !Console.IsOutputRedirected ? Console.Out : Utf8(Console.OpenStandardOutput()),
        OperatingSystem.IsWindows() && !Console.IsErrorRedirected ? Console.Error : Utf8(Console.OpenStandardError()),
        !Console.IsErrorRedirected && Environment.GetEnvironmentVariable("TERM") != "dumb");

    public static StreamWriter Utf8(Stream stream) =>
        new(stream, new UTF8Encoding(false), bufferSize: 16 << 10, leaveOpen: true);

    /// <summary>Writes lines of a result. Characters that a terminal would obey are spelled out.</summary>
    public void Print(string text = "")
    {
        foreach (string line in text.Split(Environment.NewLine))
            output.WriteLine(Printable.Escape(line));
    }

    public void Note(string message) => Say(NoteMark, message);

    public void Warn(string message) => Say(WarningMark, message);

    /// <summary>Says why the command failed. Nothing is drawn after this.</summary>
    public void Fail(string message)
    {
        bar?.Dispose();
        Say("error: ", message);
    }

    /// <summary>Shows a bar until it is disposed, if the work takes long enough. Null unless a person is watching.</summary>
    public ProgressBar? StartProgress(string stage)
    {
        bar?.Dispose();
        return bar = isInteractive ? new ProgressBar(error, stage) : null;
    }

    private void Say(string kind, string message)
    {
        lock (writing)
        {
            if (kind is NoteMark or WarningMark && remarks.Count < MostRemarks)
                remarks.Add((kind == WarningMark, message));
            bar?.Hide();
            try
            {
                foreach (string line in (kind + message).Split('\n'))
                    error.WriteLine(Printable.Escape(line));
                error.Flush();
            }
            catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
            {
                // With standard error full or closed, there is nowhere left to say so, and the result may still get through.
            }

            bar?.Show();
        }
    }
}
