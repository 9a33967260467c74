using System.Diagnostics.CodeAnalysis;
using BenchmarkDotNet.Attributes;

namespace SindyFast.Benchmarks;

/// <summary>The workloads beyond one plain fit.</summary>
[SuppressMessage("Performance", "CA1822", Justification = "BenchmarkDotNet runs instance methods only.")]
public class Pipelines
{
    private readonly Workspace workspace = new();
    private readonly double[] rates = new double[Workloads.Lorenz40k.Runs[0].Length];

    [Benchmark]
    public SindyModel Small() => workspace.Fit(Workloads.Small.Data, Workloads.Small.Options);

    [Benchmark]
    public SindyModel PaperTrim() => Sindy.Fit(Workloads.Outliers.Data, Workloads.PaperTrim);

    [Benchmark]
    public SindyModel DefaultTrim() => Sindy.Fit(Workloads.Outliers.Data, Workloads.DefaultTrim);

    [Benchmark]
    public SindyModel Constrained() => new Workspace().Fit(Workloads.Lorenz96.Data, Workloads.Constrained);

    [Benchmark]
    public SweepResult Sweep() => Sindy.Sweep(Workloads.Lorenz40k.Data, Workloads.Sweep);

    [Benchmark]
    public SindyModel Ensemble() => Sindy.Ensemble(Workloads.Lorenz40k.Data, Workloads.Ensemble);

    [Benchmark]
    public SindyModel Discover() => Sindy.Discover(Workloads.Noisy.Data, Workloads.Discover);

    [Benchmark]
    public SindyModel StreamOfAMillionRows() => Workloads.Stream(1_000_000);

    [Benchmark]
    public Simulation Simulate() => Workloads.Model.Simulate(Workloads.Start, Workloads.Times, Workloads.Tight);

    [Benchmark]
    public void PredictOneRow() => Workloads.Model.Predict(Workloads.Start, rates.AsSpan(0, 3));

    [Benchmark]
    public void Predict2000Rows() => Workloads.Model.Predict(Workloads.Lorenz40k.Runs[0], rates);
}
