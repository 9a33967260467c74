using System.Diagnostics;

namespace SindyFast.Benchmarks;

/// <summary>Runs other programs.</summary>
internal static class Shell
{
    /// <summary>The program's standard output. Its failure is an exception.</summary>
    public static string Run(string program, IEnumerable<string> arguments, params (string Name, string Value)[] environment)
    {
        var start = new ProcessStartInfo(program, arguments) { RedirectStandardOutput = true };
        foreach ((string name, string value) in environment)
            start.Environment[name] = value;
        using Process process = Process.Start(start)!;
        string output = process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        return process.ExitCode == 0
            ? output.Trim()
            : throw new InvalidOperationException($"{program} ended with {process.ExitCode}. {output}");
    }

    /// <summary>
    /// The wall time and the peak of resident memory, which is read every few milliseconds while the program runs.
    /// </summary>
    public static (double Seconds, long Bytes) Watch(string program, IEnumerable<string> arguments)
    {
        long begun = Stopwatch.GetTimestamp(), peak = 0;
        using Process process = Process.Start(
            new ProcessStartInfo(program, arguments) { RedirectStandardOutput = true, RedirectStandardError = true })!;
        Task<string> output = process.StandardOutput.ReadToEndAsync(), errors = process.StandardError.ReadToEndAsync();
        while (!process.WaitForExit(10))
        {
            try
            {
                process.Refresh();
                peak = Math.Max(peak, process.PeakWorkingSet64);
            }
            catch (InvalidOperationException) when (process.HasExited)
            {
                break;
            }
        }

        return process.ExitCode == 0
            ? (Stopwatch.GetElapsedTime(begun).TotalSeconds, peak)
            : throw new InvalidOperationException($"{program} ended with {process.ExitCode}. {output.Result}{errors.Result}");
    }
}
