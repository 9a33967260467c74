using System.Runtime.InteropServices;
using System.Text;
using static System.FormattableString;

namespace SindyFast.Benchmarks;

/// <summary>One Markdown page of results, headed by the command, commit and hardware. It is echoed as it grows.</summary>
internal sealed class Page
{
    private readonly StringBuilder text = new();

    public Page(string name, string title)
    {
        string commit = Shell.Run("git", ["rev-parse", "--short", "HEAD"]);
        bool changed = Shell.Run("git", ["status", "--porcelain", "--", "src", "native-interop", "bench"]).Length > 0;
        IEnumerable<string> backends = Workloads.Backends().Select(BackendInfo.Find)
            .Select(info => $"{info.Backend} ({info.Version})");
        Line($"# {title}\n");
        Line($"- Command: `dotnet run --project bench/SindyFast.Benchmarks -c Release -- compare {name}`");
        Line($"- Commit: {commit}{(changed ? ", with changes" : "")}");
        Line(Invariant($"- Hardware: {Processor()}, {Environment.ProcessorCount} cores, {Simd.Name}; {RuntimeInformation.OSDescription}; {RuntimeInformation.FrameworkDescription}"));
        Line($"- Back ends: {string.Join(", ", backends)}. Unless one is named, the choice is `auto`.");
        Line($"- Timing: {Timing.Method}");
    }

    public static string Time(double seconds) => double.IsNaN(seconds) ? ""
        : seconds >= 1 ? $"{Figure(seconds)} s"
        : seconds >= 1e-3 ? $"{Figure(seconds * 1e3)} ms"
        : seconds >= 1e-6 ? $"{Figure(seconds * 1e6)} µs"
        : $"{Figure(seconds * 1e9)} ns";

    public static string Size(double bytes) =>
        bytes >= 1e6 ? $"{Figure(bytes / 1e6)} MB" : bytes >= 1e4 ? $"{Figure(bytes / 1e3)} kB" : Invariant($"{bytes:N0} B");

    /// <summary>Three significant digits, or the whole number.</summary>
    public static string Figure(double value) =>
        value >= 99.95 ? Invariant($"{value:N0}") : value >= 9.995 ? Invariant($"{value:F1}") : Invariant($"{value:F2}");

    public static string Verdict(string target, bool met) => $"{target}: {(met ? "met" : "**missed**")}";

    public void Section(string title, string method) => Line($"\n## {title}\n\n{method}");

    public void Header(params IEnumerable<string> titles)
    {
        Line("");
        Row(titles);
        Row(titles.Select(_ => "---"));
    }

    public void Row(params IEnumerable<string> cells) => Line($"| {string.Join(" | ", cells)} |");

    public void Line(string line)
    {
        text.Append(line).Append('\n');
        Console.WriteLine(line);
    }

    public override string ToString() => text.ToString();

    private static string Processor()
    {
        const string description = "/proc/cpuinfo";
        string? line = File.Exists(description)
            ? File.ReadLines(description).FirstOrDefault(entry => entry.StartsWith("model name", StringComparison.Ordinal))
            : null;
        return line?.Split(':', 2)[1].Trim() ?? RuntimeInformation.ProcessArchitecture.ToString();
    }
}
