using System.Diagnostics;
using System.Runtime.InteropServices;
using static System.FormattableString;

namespace SindyFast.Accuracy;

/// <summary>The head of a page: what was run, on which code and on which machine.</summary>
internal static class Heading
{
    public static string Of(string arguments) => Invariant($"""
        # Accuracy of Discover

        - Command: `dotnet run -c Release --project bench/SindyFast.Accuracy -- {arguments}`
        - Commit: {Commit()}
        - Hardware: {Processor()}, {Environment.ProcessorCount} threads, {RuntimeInformation.FrameworkDescription}


        """);

    private static string Commit() => Git("rev-parse --short HEAD") is { Length: > 0 } commit
        ? commit + (Git("status --porcelain -- src native-interop bench").Length > 0 ? ", with changes" : "")
        : "unknown";

    private static string Git(string arguments)
    {
        try
        {
            var start = new ProcessStartInfo("git", arguments) { RedirectStandardOutput = true, RedirectStandardError = true };
            using Process git = Process.Start(start)!;
            return git.StandardOutput.ReadToEnd().Trim();
        }
        catch (System.ComponentModel.Win32Exception)
        {
            return "";
        }
    }

    private static string Processor() =>
        (File.Exists("/proc/cpuinfo") ? File.ReadLines("/proc/cpuinfo") : [])
            .FirstOrDefault(line => line.StartsWith("model name", StringComparison.Ordinal))?.Split(':', 2)[1].Trim()
        ?? RuntimeInformation.ProcessArchitecture.ToString();
}
