using System.Diagnostics;
using System.Globalization;
using System.Text.Json;

namespace SindyFast.Cli.Tests;

/// <summary>Runs the command, in this process or in its own, on files in a scratch folder.</summary>
public abstract class CommandTest : IDisposable
{
    private protected ScratchFolder Folder { get; } = new();

    /// <summary>The command's own executable.</summary>
    protected static string Executable { get; } = Path.Combine(AppContext.BaseDirectory, "SindyFast.Cli");

    public void Dispose()
    {
        Folder.Dispose();
        GC.SuppressFinalize(this);
    }

    protected static Outcome Run(params string[] words) => Run(CancellationToken.None, words);

    protected static Outcome Run(CancellationToken cancellation, params string[] words)
    {
        using StringWriter output = new(), error = new();
        int code = CommandLine.Run(words, new Terminal(output, error), cancellation);
        return new Outcome(code, output.ToString(), error.ToString());
    }

    /// <summary>
    /// Runs a line of bash in the scratch folder, where <c>sindyfast</c> is the command in a process of its own.
    /// </summary>
    protected Outcome Shell(string script)
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "This needs bash.");
        var start = new ProcessStartInfo("bash", ["-o", "pipefail", "-c", $"sindyfast() {{ \"$SINDYFAST\" \"$@\"; }}\n{script}"])
        {
            WorkingDirectory = Folder.Root,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            Environment = { ["SINDYFAST"] = Executable },
        };
        using var process = Process.Start(start);
        Task<string> error = process.StandardError.ReadToEndAsync();
        string output = process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        return new Outcome(process.ExitCode, output, error.Result);
    }

    /// <summary>Writes a CSV file whose rows are a function of t = 0, step, 2 step, ….</summary>
    protected string Table(string name, string header, int rows, double step, Func<double, double[]> row) => Folder.Write(
        name,
        header + "\n" + string.Concat(Enumerable.Range(0, rows).Select(index =>
            string.Join(',', row(index * step).Select(value => value.ToString(CultureInfo.InvariantCulture))) + "\n")));

    /// <summary>x' = 2y and y' = −2x, from (0, 1). Its squares add up to 1, so fit it at degree 1.</summary>
    protected string Oscillator(string name = "oscillator.csv", string header = "t,x,y") =>
        Table(name, header, 400, 0.005, t => [t, Math.Sin(2 * t), Math.Cos(2 * t)]);
}

/// <summary>What a run of the command gave.</summary>
public sealed record Outcome(int Code, string Output, string Error)
{
    public string[] Lines => Output.TrimEnd().Split(Environment.NewLine);

    public JsonElement Json => JsonSerializer.Deserialize<JsonElement>(Succeeded().Output);

    public SindyModel Model => SindyModel.FromJson(Succeeded().Output);

    public Outcome Succeeded()
    {
        Assert.True(Code == 0, $"Exit {Code}: {Error}");
        return this;
    }

    /// <summary>Asserts exit 2, no result, and a message that holds some words and no stack trace.</summary>
    public void Refused(params string[] words)
    {
        Assert.True(Code == 2, $"Exit {Code}: {Error}{Output}");
        Assert.Empty(Output);
        Assert.DoesNotContain("Exception", Error, StringComparison.Ordinal);
        Assert.All(words, word => Assert.Contains(word, Error, StringComparison.Ordinal));
    }
}
