using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Diagnosers;
using BenchmarkDotNet.Jobs;
using BenchmarkDotNet.Running;
using BenchmarkDotNet.Toolchains.InProcess.Emit;
using SindyFast.Benchmarks;

switch (args)
{
    case ["compare", .. string[] pages]:
        return Comparison.Run(pages);
    case [Probes.Command, string name]:
        Console.WriteLine(Probes.Run(name));
        return 0;
    default:
        IConfig config = DefaultConfig.Instance
            .AddJob(
                Job.ShortRun.WithToolchain(new InProcessEmitToolchain(TimeSpan.FromMinutes(30), logOutput: false)).AsDefault())
            .AddDiagnoser(MemoryDiagnoser.Default);
        return BenchmarkSwitcher.FromAssembly(typeof(Comparison).Assembly).Run(args, config)
            .Any(summary => summary.HasCriticalValidationErrors || summary.Reports.Any(report => !report.Success)) ? 1 : 0;
}
