using BenchmarkDotNet.Attributes;

namespace SindyFast.Benchmarks;

/// <summary>The steps of SR3 that work on a long vector: the prox, and the projection of the row weights.</summary>
public class Projections
{
    private readonly CappedSimplex simplex = new();
    private double[] values = [], thresholds = [], result = [];
    private int calls;

    public static IEnumerable<int> Lengths => [1_000, 10_000, 100_000, 1_000_000, 10_000_000];

    [ParamsSource(nameof(Lengths))]
    public int Length { get; set; }

    [GlobalSetup]
    public void Load()
    {
        values = [.. Workloads.Uniform(Length).Select(value => (4 * value) - 2)];
        (thresholds, result) = ([.. values.Select(_ => 1.0)], new double[Length]);
    }

    [Benchmark]
    public double HardProx() => Prox.Hard(values, thresholds, result);

    [Benchmark]
    public double SoftProx() => Prox.Soft(values, thresholds, result);

    [Benchmark]
    public void ProjectBySorting() => simplex.ProjectBySorting(values, 0.6 * Length, result);

    // The sum changes from call to call, so that the last shift is near the answer but is not it.
    [Benchmark]
    public void ProjectBySearch() => simplex.Project(values, (calls++ % 2 == 0 ? 0.6 : 0.59) * Length, result);
}
