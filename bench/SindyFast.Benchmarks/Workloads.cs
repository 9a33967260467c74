using static System.FormattableString;

namespace SindyFast.Benchmarks;

/// <summary>The data and settings that every benchmark shares. Each dataset is made at its first use.</summary>
internal static class Workloads
{
    public const string Lorenz40kName = "lorenz-40k", Lorenz1mName = "lorenz-1m", Lorenz96Name = "lorenz96";

    public static IReadOnlyList<string> SingleFits { get; } = [Lorenz40kName, Lorenz1mName, Lorenz96Name];

    public static Experiment Lorenz40k => field ??= Systems.Lorenz();

    public static Experiment Lorenz1m => field ??= Systems.Lorenz(runs: 500);

    public static Experiment Lorenz96 => field ??= Systems.Lorenz96();

    public static Experiment Small => field ??= Systems.SmallLorenz();

    /// <summary>
    /// The first seed on which the paper's method converges and, refitted, has the true terms. On half of the seeds it
    /// cycles.
    /// </summary>
    public static Experiment Outliers => field ??= Systems.LorenzWithOutliers(seed: 3, noise: 0.01);

    /// <summary>5,000 samples on the attractor, at about 100 a period. The noise is 1% of their root mean square.</summary>
    public static Experiment Noisy => field ??= MakeNoisy();

    public static FitOptions PaperTrim => field ??= Outliers.Options with { Trim = new Trim(0.4) { Method = TrimMethod.Paper } };

    public static FitOptions DefaultTrim => field ??= Outliers.Options with { Trim = new Trim(0.4) };

    public static SweepOptions Sweep =>
        field ??= new() { Fit = Lorenz40k.Options, Thresholds = SweepOptions.LogSpaced(0.01, 10, 100) };

    public static EnsembleOptions Ensemble => field ??= new() { Fit = Lorenz40k.Options, Models = 100 };

    public static DiscoverOptions Discover { get; } = new() { Library = Library.Polynomial(4) };

    /// <summary>The model that is simulated and predicted with: the one that the peers find too.</summary>
    public static SindyModel Model => field ??= Sindy.Fit(Lorenz40k.Data, LikePeers(Lorenz40k.Options));

    public static double[] Start { get; } = [-8, 7, 27];

    public static double[] Times { get; } = [.. Enumerable.Range(0, 1000).Select(point => point * 5.0 / 999)];

    public static SimulationOptions Tight { get; } = new() { RelativeTolerance = 1e-12, AbsoluteTolerance = 1e-12 };

    /// <summary>Lorenz-96's 40 equations of 861 terms under 100 constraints that its true coefficients meet.</summary>
    public static FitOptions Constrained => field ??= new()
    {
        Constraints =
        [
            .. Enumerable.Range(1, 39).Select(i => Constraint.Parse(Invariant($"x{i}'[1] = x{i - 1}'[1]"))),
            .. Enumerable.Range(1, 39).Select(i => Constraint.Parse(Invariant($"x{i}'[x{i}] = x{i - 1}'[x{i - 1}]"))),
            .. Enumerable.Range(2, 22)
                .Select(i => Constraint.Parse(Invariant($"x{i}'[x{i - 1} x{i + 1}] + x{i + 1}'[x{i - 1} x{i}] = 0"))),
        ],
    };

    public static Experiment Named(string name) => name switch
    {
        Lorenz40kName => Lorenz40k,
        Lorenz1mName => Lorenz1m,
        Lorenz96Name => Lorenz96,
        _ => throw new ArgumentException($"There is no workload named '{name}'.", nameof(name)),
    };

    /// <summary>What the peers do: no refit, and at most 30 iterations.</summary>
    public static FitOptions LikePeers(FitOptions options) =>
        options with { Refit = Refit.None, Optimizer = options.Optimizer with { MaxIterations = 30 } };

    /// <summary>Streams copies of lorenz-40k's runs through an accumulator, and fits them.</summary>
    public static SindyModel Stream(long rows)
    {
        var stream = new Accumulator(new Dataset(Lorenz40k.Data.States), Lorenz40k.Options);
        for (int run = 0; stream.Rows < rows; run++)
        {
            stream.Add(Lorenz40k.Runs[run % Lorenz40k.Runs.Count], Lorenz40k.Step);
            stream.EndTrajectory();
        }

        return stream.Fit();
    }

    /// <summary>Seeded values from 0 to 1.</summary>
    public static double[] Uniform(int length)
    {
        var random = new Random(0);
        return [.. Enumerable.Range(0, length).Select(_ => random.NextDouble())];
    }

    /// <summary>The back ends that this machine has.</summary>
    public static IEnumerable<Backend> Backends() => new[] { Backend.Managed, Backend.OpenBlas, Backend.Mkl }.Where(IsHere);

    private static Experiment MakeNoisy()
    {
        const double step = 0.015;
        var random = new Random(0);
        double[] clean = Systems.Integrate(Systems.LorenzFlow, Start, 5000, step, substeps: 20);
        double noise = 0.01 * Math.Sqrt(clean.Average(value => value * value));
        double[] run = [.. clean.Select(value => value + (noise * random.Gaussian()))];
        var data = new Dataset(Lorenz40k.Data.States);
        data.Add(run, step);
        return new Experiment(data, [run], step, Lorenz40k.Truth, new FitOptions { Library = Discover.Library });
    }

    private static bool IsHere(Backend backend)
    {
        try
        {
            return BackendInfo.Find(backend).Backend == backend;
        }
        catch (BackendUnavailableException)
        {
            return false;
        }
    }
}
