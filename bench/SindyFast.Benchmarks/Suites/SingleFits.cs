using BenchmarkDotNet.Attributes;
using SindyFast.Reference;

namespace SindyFast.Benchmarks;

/// <summary>One fit from samples to model, on each back end that is installed and on the reference engine.</summary>
public class SingleFits
{
    private Experiment experiment = null!;

    public static IEnumerable<Backend> Backends => Workloads.Backends();

    [Params(Workloads.Lorenz40kName, Workloads.Lorenz1mName, Workloads.Lorenz96Name)]
    public string Workload { get; set; } = "";

    [GlobalSetup]
    public void Load() => experiment = Workloads.Named(Workload);

    [Benchmark]
    public SindyModel Default() => Sindy.Fit(experiment.Data, experiment.Options);

    [Benchmark]
    [ArgumentsSource(nameof(Backends))]
    public SindyModel Fast(Backend backend) => Sindy.Fit(experiment.Data, experiment.Options with { Backend = backend });

    [Benchmark]
    public SindyModel FreshWorkspace() => new Workspace().Fit(experiment.Data, experiment.Options);
}

/// <summary>The reference engine. It needs minutes for lorenz96, which only the comparison waits for.</summary>
public class ReferenceFits
{
    private Experiment experiment = null!;

    [Params(Workloads.Lorenz40kName, Workloads.Lorenz1mName)]
    public string Workload { get; set; } = "";

    [GlobalSetup]
    public void Load() => experiment = Workloads.Named(Workload);

    [Benchmark(Baseline = true)]
    public SindyModel Reference() => ReferenceSindy.Fit(experiment.Data, experiment.Options);

    [Benchmark]
    public SindyModel Fast() => Sindy.Fit(experiment.Data, experiment.Options);
}
