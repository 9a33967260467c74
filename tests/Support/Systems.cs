using static System.FormattableString;

namespace SindyFast.Testing;

/// <summary>
/// Seeded data for the experiments of Champion et al. (2020), section S2, and for the benchmarks. The files
/// <c>Systems*.cs</c> use only SindyFast's public types, so any project can link them.
/// </summary>
internal static partial class Systems
{
    /// <summary>The forcing term of <see cref="ForcedLorenz"/>. The paper starts from a = 5 and b = 10.</summary>
    public const string Forcing = "tanh(a*t - b)";

    /// <summary>The true a and b of <see cref="Forcing"/>.</summary>
    public const double ForcingRate = 0.8, ForcingDelay = 3;

    private const int LorenzSamples = 2000;
    private const double LorenzStep = 0.005;

    private static readonly string[] Xyz = ["x", "y", "z"];
    private static readonly FitOptions Cubic = new() { Library = Library.Polynomial(3) };

    private static readonly Coefficient[] LorenzTruth =
    [
        new("x", "x", -10), new("x", "y", 10),
        new("y", "x", 28), new("y", "y", -1), new("y", "x z", -1),
        new("z", "z", -8.0 / 3), new("z", "x y", 1),
    ];

    /// <summary>The paper's six conditions for Duffing's force to be a gradient.</summary>
    public static IReadOnlyList<string> DuffingConstraints { get; } =
    [
        "px'[y] = py'[x]", "px'[x y] = 2*py'[x^2]", "2*px'[y^2] = py'[x y]",
        "px'[x^2 y] = 3*py'[x^3]", "px'[x y^2] = py'[x^2 y]", "3*px'[y^3] = py'[x y^2]",
    ];

    /// <summary>
    /// Lorenz runs from a box round the attractor. 20 runs are the paper's and lorenz-40k; 500 are lorenz-1m.
    /// </summary>
    public static Experiment Lorenz(int seed = 0, int runs = 20, int samples = LorenzSamples, double noise = 0.01) =>
        Lorenz(new Random(seed), runs, samples, noise);

    /// <summary>
    /// The small workload: 1,000 samples of one Lorenz run from (−8, 7, 27), and at most 30 iterations.
    /// </summary>
    public static Experiment SmallLorenz(int seed = 0) => Collect(
        Xyz,
        Measure(LorenzFlow, [[-8, 7, 27]], 1000, LorenzStep, 0.01, new Random(seed)),
        LorenzStep,
        LorenzTruth,
        Cubic with { Optimizer = new Sr3 { MaxIterations = 30 } });

    /// <summary>Five Lorenz runs in which a tenth of the samples are off by up to 50.</summary>
    public static Experiment LorenzWithOutliers(int seed = 0) => LorenzWithOutliers(seed, 1e-3);

    /// <summary>The same with other noise than the paper's.</summary>
    public static Experiment LorenzWithOutliers(int seed, double noise)
    {
        var random = new Random(seed);
        return Corrupt(Lorenz(random, 5, LorenzSamples, noise), 0.1, 50, random) with { TrimFraction = 0.4 };
    }

    /// <summary>
    /// Five Rössler runs in which a hundredth of the samples are off by up to <paramref name="size"/>.
    /// </summary>
    public static Experiment RosslerWithOutliers(int seed = 0, double size = 100)
    {
        const double step = 0.01;
        var random = new Random(seed);

        // The paper gives no box, only "around the portion of the attractor in the plane", which is about 40 wide.
        double[][] starts = Starts(5, random, draw => [draw.Uniform(-20, 20), draw.Uniform(-20, 20), 0]);
        Coefficient[] truth =
        [
            new("x", "y", -1), new("x", "z", -1),
            new("y", "x", 1), new("y", "y", 0.1),
            new("z", "1", 0.1), new("z", "z", -14), new("z", "x z", 1),
        ];
        Experiment clean = Collect(
            Xyz, Measure(RosslerFlow, starts, 5000, step, 1e-3, random), step, truth,
            Cubic with { Optimizer = new Sr3 { Threshold = 0.05 } });
        return Corrupt(clean, 0.01, size, random) with { TrimFraction = 0.05 };
    }

    /// <summary>Duffing's oscillator in the plane. Only the momenta get equations, in the positions alone.</summary>
    public static Experiment Duffing(double noise, int seed = 0, int runs = 20)
    {
        const double step = 0.01;
        var random = new Random(seed);
        Coefficient[] truth =
        [
            new("px", "x", 1), new("px", "x^3", -1), new("px", "x y^2", -1),
            new("py", "y", 1), new("py", "x^2 y", -1), new("py", "y^3", -1),
        ];
        return Collect(
            ["x", "y", "px", "py"],
            Measure(DuffingFlow, Starts(runs, random, DuffingStart), 1000, step, noise, random),
            step,
            truth,
            Cubic with { Targets = ["px", "py"], Features = ["x", "y"] });
    }

    /// <summary>
    /// One Lorenz run whose first equation gains 20 times <see cref="Forcing"/>. The options lack that term.
    /// </summary>
    public static Experiment ForcedLorenz(int seed = 0) => Collect(
        Xyz,
        Measure(ForcedLorenzFlow, [[8, -7, 27]], LorenzSamples, LorenzStep, 1e-3, new Random(seed)),
        LorenzStep,
        [.. LorenzTruth[..2], new("x", Forcing, 20), .. LorenzTruth[2..]],
        Cubic with { Optimizer = new Sr3 { Nu = 0.1 } });

    /// <summary>Lorenz-96 with forcing 8, in <c>x0</c>, <c>x1</c>, … The defaults are the lorenz96 workload.</summary>
    public static Experiment Lorenz96(
        int variables = 40, int runs = 50, int samples = LorenzSamples, double noise = 0.01, int seed = 0)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(variables, 4);
        var random = new Random(seed);
        string[] names = [.. Enumerable.Range(0, variables).Select(i => Invariant($"x{i}"))];
        double[][] starts = Starts(runs, random, draw => [.. names.Select(_ => draw.Uniform(-4, 8))]);
        Coefficient[] truth =
        [
            .. names.SelectMany((name, i) => new Coefficient[]
            {
                new(name, "1", 8), new(name, name, -1),
                new(name, Product(i - 2, i - 1), -1), new(name, Product(i - 1, i + 1), 1),
            }),
        ];
        return Collect(names, Measure(Lorenz96Flow, starts, samples, LorenzStep, noise, random), LorenzStep, truth,
            new FitOptions());

        string Product(params int[] factors) =>
            string.Join(' ', factors.Select(i => (i + variables) % variables).Order().Select(i => names[i]));
    }

    /// <summary>A start from the paper's box round the Lorenz attractor.</summary>
    public static double[] LorenzStart(Random random) =>
        [random.Uniform(-36, 36), random.Uniform(-48, 48), random.Uniform(-16, 66)];

    public static double[] DuffingStart(Random random) =>
        [.. Enumerable.Range(0, 4).Select(_ => random.Uniform(-Math.PI, Math.PI))];

    public static void LorenzFlow(double time, ReadOnlySpan<double> state, Span<double> rate)
    {
        (double x, double y, double z) = (state[0], state[1], state[2]);
        (rate[0], rate[1], rate[2]) = (10 * (y - x), (x * (28 - z)) - y, (x * y) - (8.0 / 3 * z));
    }

    public static void ForcedLorenzFlow(double time, ReadOnlySpan<double> state, Span<double> rate)
    {
        LorenzFlow(time, state, rate);
        rate[0] += 20 * Math.Tanh((ForcingRate * time) - ForcingDelay);
    }

    public static void RosslerFlow(double time, ReadOnlySpan<double> state, Span<double> rate)
    {
        (double x, double y, double z) = (state[0], state[1], state[2]);
        (rate[0], rate[1], rate[2]) = (-y - z, x + (0.1 * y), 0.1 + (z * (x - 14)));
    }

    public static void DuffingFlow(double time, ReadOnlySpan<double> state, Span<double> rate)
    {
        (double x, double y) = (state[0], state[1]);
        double stiffness = 1 - (x * x) - (y * y);
        (rate[0], rate[1], rate[2], rate[3]) = (state[2], state[3], x * stiffness, y * stiffness);
    }

    public static void Lorenz96Flow(double time, ReadOnlySpan<double> state, Span<double> rate)
    {
        int n = state.Length;
        for (int i = 0; i < n; i++)
            rate[i] = ((state[(i + 1) % n] - state[(i + n - 2) % n]) * state[(i + n - 1) % n]) - state[i] + 8;
    }

    private static Experiment Lorenz(Random random, int runs, int samples, double noise) => Collect(
        Xyz, Measure(LorenzFlow, Starts(runs, random, LorenzStart), samples, LorenzStep, noise, random), LorenzStep,
        LorenzTruth, Cubic);
}
