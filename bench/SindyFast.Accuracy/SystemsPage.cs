using System.Text;
using static System.FormattableString;

namespace SindyFast.Accuracy;

/// <summary>Tries Discover on known systems at each sampling rate and noise, and gives the counts as Markdown.</summary>
internal static class SystemsPage
{
    private const double NinetyFivePercent = 1.96;

    public static string Of(KnownSystem[] systems, int seeds)
    {
        var text = new StringBuilder(Invariant($"""
            Each of {systems.Length} systems is integrated to 1e-11 and sampled {KnownSystem.Samples:N0} times, in {KnownSystem.Runs} runs.
            The deviation of the Gaussian noise is a share of the root mean square of all values. The library is the
            polynomials up to degree {Attempt.Degree}, and nothing else is set. A system is exact when every equation has just
            the true terms. The error is the median over exact trials of the worst coefficient's.
            Coverage is the share of their coefficients within 1.96 standard errors of the truth.

            | Samples a period | Noise | Seeds | Exact: mean | least | most | Error | Coverage | Exact and `clear` | Wrong but `clear` | Not exact (seeds) |
            |---|---|---|---|---|---|---|---|---|---|---|

            """));
        foreach (int rate in (int[])[100, 50, 400])
        {
            Console.Error.WriteLine($"{rate} samples a period");
            double[][] paths = Array.ConvertAll(systems, system => system.Integrate(rate));
            foreach (double noise in (double[])[0, 0.001, 0.01, 0.05])
            {
                Attempt[] trials =
                [
                    .. Enumerable.Range(0, noise > 0 ? seeds : 1)
                        .SelectMany(seed => systems.Zip(paths, (system, path) => Attempt.Run(system, path, rate, noise, seed))),
                ];
                text.Append(Invariant($"| {rate} | {100 * noise:G3}% | {Cells(trials, noise > 0)} |\n"));
            }
        }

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
            noisy && errors.Length > 0
                ? Invariant($"{100.0 * errors.Count(error => error <= NinetyFivePercent) / errors.Length:F1}%")
                : "",
            Clear(exact),
            Clear(wrong),
            string.Join(", ", wrong.CountBy(trial => trial.System).Select(entry => Invariant($"{entry.Key} ({entry.Value})"))));

        static string Clear(Attempt[] some) =>
            Invariant($"{some.Count(trial => trial.Verdict == Verdict.Clear)} of {some.Length}");
    }
}
