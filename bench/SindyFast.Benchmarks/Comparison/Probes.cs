using System.Diagnostics;
using System.Text.Json;

namespace SindyFast.Benchmarks;

/// <summary>Measurements that need a process of their own: another vector width, or a peak of resident memory.</summary>
internal static class Probes
{
    public const string Command = "probe";

    public static Dictionary<string, double> InChild(string name, params (string Name, string Value)[] environment) =>
        JsonSerializer.Deserialize<Dictionary<string, double>>(
            Shell.Run(Environment.ProcessPath!, [Command, name], environment))!;

    public static string Run(string name) => JsonSerializer.Serialize(name switch
    {
        "widths" => Widths(),
        "stream" => Resident(() => Workloads.Lorenz40k, run => Workloads.Stream(100_000_000)),
        "constrained" => Resident(() => Workloads.Lorenz96, run => Sindy.Fit(run.Data, Workloads.Constrained)),
        _ => Resident(() => Workloads.Named(name), run => Sindy.Fit(run.Data, run.Options)),
    });

    private static Dictionary<string, double> Widths()
    {
        Dictionary<string, double> figures = Workloads.SingleFits.ToDictionary(name => name, name =>
        {
            Experiment run = Workloads.Named(name);
            return Timing.Race(Timing.Of(() => Sindy.Fit(run.Data, run.Options)))[0];
        });
        figures[Simd.Name] = 1;
        return figures;
    }

    // The peak is the whole process's. What it held before the work is the runtime and the samples.
    private static Dictionary<string, double> Resident(Func<Experiment> load, Func<Experiment, SindyModel> work)
    {
        Experiment run = load();
        GC.Collect(GC.MaxGeneration, GCCollectionMode.Aggressive, blocking: true, compacting: true);
        using var process = Process.GetCurrentProcess();
        const string peakReset = "/proc/self/clear_refs";
        if (File.Exists(peakReset))
            File.WriteAllText(peakReset, "5");
        long before = process.WorkingSet64, allocated = GC.GetTotalAllocatedBytes(precise: true);
        SindyModel model = null!;
        double seconds = Timing.Once(() => model = work(run));
        allocated = GC.GetTotalAllocatedBytes(precise: true) - allocated;
        process.Refresh();
        return new()
        {
            ["seconds"] = seconds,
            ["allocated"] = allocated,
            ["peak"] = process.PeakWorkingSet64,
            ["growth"] = process.PeakWorkingSet64 - before,
            ["exact"] = run.HasExactTerms(model) ? 1 : 0,
        };
    }
}
