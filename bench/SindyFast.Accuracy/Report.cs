using System.Diagnostics;
using System.Runtime.InteropServices;
using System.Text;
using static System.FormattableString;

namespace SindyFast.Accuracy;

/// <summary>The trials as Markdown.</summary>
internal static class Report
{
    private const double NinetyFivePercent = 1.96;

    public static string Of(IReadOnlyList<Attempt> trials, string command)
    {
        int systems = trials.DistinctBy(trial => trial.System).Count();
        var text = new StringBuilder(Invariant($"""
            # Accuracy of Discover

            - Command: `{command}`
            - Commit: {Commit()}
            - Hardware: {Processor()}, {Environment.ProcessorCount} threads, {RuntimeInformation.FrameworkDescription}

            Each of {systems} systems is integrated to 1e-11 and sampled {KnownSystem.Samples:N0} times, in {KnownSystem.Runs} runs. The deviation of
            the Gaussian noise is a share of the root mean square of all values. The library is the polynomials up to degree {Attempt.Degree},
            and nothing else is set. A system is exact when every equation has just the true terms. The error is the median over exact
            trials of the worst coefficient's. Coverage is the share of their coefficients within 1.96 standard errors of the truth.

            | Samples a period | Noise | Seeds | Exact: mean | least | most | Error | Coverage | Exact and `clear` | Wrong but `clear` | Not exact (seeds) |
            |---|---|---|---|---|---|---|---|---|---|---|

            """));
        foreach (IGrouping<(int Rate, double Noise), Attempt> setting in trials.GroupBy(trial => (trial.SamplesPerPeriod, trial.Noise)))
            text.Append(Invariant($"| {setting.Key.Rate} | {100 * setting.Key.Noise:G3}% | {Cells([.. setting], setting.Key.Noise > 0)} |\n"));
        return text.ToString();
    }

    private static string Cells(Attempt[] trials, bool noisy)
    {
        int[] counts = [.. trials.GroupBy(trial => trial.Seed).Select(seed => seed.Count(trial => trial.IsExact))];
        Attempt[] exact = [.. trials.Where(trial => trial.IsExact)], wrong = [.. trials.Where(trial => !trial.IsExact)];
        double[] worst = [.. exact.Select(trial => trial.Misses.Select(miss => miss.Share).Max()).Order()];
        double[] errors = [.. exact.SelectMany(trial => trial.Misses).Select(miss => miss.Errors)];
        return string.Join(" | ",
            Invariant($"{counts.Length} | {counts.Average():F1} | {counts.Min()} | {counts.Max()}"),
            worst.Length > 0 ? Invariant($"{worst[worst.Length / 2]:0.0e0}") : "",
            noisy && errors.Length > 0 ? Invariant($"{100.0 * errors.Count(error => error <= NinetyFivePercent) / errors.Length:F1}%") : "",
            Clear(exact),
            Clear(wrong),
            string.Join(", ", wrong.CountBy(trial => trial.System).Select(entry => Invariant($"{entry.Key} ({entry.Value})"))));

        static string Clear(Attempt[] some) => Invariant($"{some.Count(trial => trial.Verdict == Verdict.Clear)} of {some.Length}");
    }

    private static string Commit()
    {
        try
        {
            var start = new ProcessStartInfo("git", "describe --always --dirty") { RedirectStandardOutput = true, RedirectStandardError = true };
            using Process git = Process.Start(start)!;
            return git.StandardOutput.ReadToEnd().Trim() is { Length: > 0 } commit ? commit : "unknown";
        }
        catch (System.ComponentModel.Win32Exception)
        {
            return "unknown";
        }
    }

    private static string Processor() =>
        (File.Exists("/proc/cpuinfo") ? File.ReadLines("/proc/cpuinfo") : [])
            .FirstOrDefault(line => line.StartsWith("model name", StringComparison.Ordinal))?.Split(':', 2)[1].Trim()
        ?? RuntimeInformation.ProcessArchitecture.ToString();
}
