using static System.FormattableString;

namespace SindyFast.Tests;

/// <summary>A dataset of random shape with random options, all drawn from one seed.</summary>
internal sealed class RandomFit
{
    private readonly Random random;
    private readonly Func<double, double> lastFromFirst;

    public RandomFit(int seed, bool constrained = false, bool trimmed = false)
    {
        random = new Random(seed);
        string[] states = Named("x", random.Next(1, 5)), controls = Named("u", random.Next(3)),
        all = [.. states, .. controls];
        bool regression = all.Length > 1 && Chance(0.15), gradient = constrained && !regression && Chance(0.3);
        string[] targets = regression ? [Pick(all)] : Some(states);
        string[] features = gradient ? Shuffled(all)[..targets.Length] : Some(
            regression ? [.. all.Except(targets)] : all);

        Options = new FitOptions
        {
            Library = DrawLibrary(features, gradient),
            Response = regression ? targets[0] : null,
            Targets = regression ? null : targets,
            Features = features,
            Smooth = !regression && Chance(0.3) ? 5 + (2 * random.Next(4)) : 0,
            Refit = Pick(Enum.GetValues<Refit>()),
            Trim = trimmed
                ? new Trim(random.Uniform(0.02, 0.3)) { Method = TrimMethod.Paper, Step = Pick([0.1, 1, 3]) }
                : null,
            RecordObjective = true,
            Threads = random.Next(1, 4),
        };

        // Some datasets have a column that repeats another or is zero, so that terms are dependent.
        lastFromFirst = all.Length > 1 && !regression && !constrained && Chance(0.15) ? Chance(0.5) ? x => x : _ => 0 : null;
        Data = new Dataset(states, controls);
        Shape = new FitPlan(Data.Variables, Options).Shape;
        while (Data.Rows < 8 * Shape.Terms.Count || Chance(0.5))
            AddTrajectory();

        Options = Options with
        {
            Optimizer = DrawOptimizer(kinds: trimmed ? 1 : constrained ? 2 : 3),
            Constraints = gradient ? [Constraint.Gradient] : constrained ? DrawConstraints() : [],
        };
    }

    public Dataset Data { get; }

    public FitOptions Options { get; }

    public ModelShape Shape { get; }

    private static string[] Named(string letter, int count) =>
        [.. Enumerable.Range(0, count).Select(index => Invariant($"{letter}{index}"))];

    // A wave beside a polynomial of high degree is nearly dependent on it, and leaves too few digits to compare.
    private Library DrawLibrary(string[] features, bool gradient)
    {
        int degree = random.Next(1, features.Length > 3 ? 3 : 4);
        Library library = Library.Polynomial(degree, constant: Chance(0.8)) + Library.Fourier(
            degree < 3 && Chance(0.4) ? random.Next(1, 3) : 0);
        if (Chance(0.25))
            library += Library.Expression(
                gradient ? "sin(3*t)" : Pick([$"exp(-{features[0]}^2)*cos(t)", $"abs({features[^1]} - 0.1)"]));
        if (!gradient && Chance(0.1))
            library += Library.Custom("step", [features[0]], Step);
        return library;

        static void Step(TermInputs inputs, Span<double> values)
        {
            for (int row = 0; row < values.Length; row++)
                values[row] = Math.Atan(20 * inputs[0][row]);
        }
    }

    private Optimizer DrawOptimizer(int kinds)
    {
        Optimizer optimizer = random.Next(kinds) switch
        {
            0 => new Sr3
            {
                Nu = Pick([0.003, 0.1, 1, 20]),
                Regularizer = Chance(0.3) ? Regularizer.L1 : Regularizer.L0,
                Guess = Chance(0.25) ? [.. Enumerable.Range(0, random.Next(5)).Select(_ => AnyCoefficient())] : null,
                MaxIterations = Pick([1, 7, 25]),
            },
            1 => new Stlsq { Ridge = Pick([0, 0, 0.05, 10]), MaxIterations = Pick([1, 1000, 1000]) },
            _ => new Lasso { Tolerance = 1e-10, MaxIterations = 100_000 },
        };
        return optimizer with
        {
            Threshold = Chance(0.1) ? 0 : random.Uniform(0.01, 0.3),
            ThresholdRules =
            [
                .. Enumerable.Range(0, Chance(0.4) ? random.Next(4) : 0).Select(_ => new ThresholdRule(Pick([0, 0.02, 0.5]))
                {
                    Equation = Chance(0.5) ? Pick(Shape.Equations) : null,
                    Term = Chance(0.7) ? Pick(Shape.Terms.Names) : null,
                }),
            ],
        };
    }

    // All hold at one point, some of whose coefficients are 0, so they may overlap and repeat but never contradict.
    private Constraint[] DrawConstraints()
    {
        double[] point = [.. Enumerable.Range(0, Shape.Size).Select(_ => Chance(0.4) ? 0 : random.Uniform(-0.6, 0.6))];
        Constraint[] constraints = new Constraint[random.Next(1, 7)];
        for (int row = 0; row < constraints.Length; row++)
        {
            Coefficient[] weights = [.. Enumerable.Range(0, random.Next(1, 5)).Select(_ => AnyCoefficient())];
            double value = weights.Sum(weight => weight.Value * point[Shape.IndexOf(weight.Equation, weight.Term)]);
            constraints[row] = row > 0 && Chance(0.15) ? constraints[row - 1] : Constraint.Linear(weights, value);
        }

        return constraints;
    }

    private Coefficient AnyCoefficient() =>
        new(Pick(Shape.Equations), Pick(Shape.Terms.Names), random.Uniform(0.3, 2) * Pick([-1, 1]));

    // Each variable is a wave of its own with noise on it. Some trajectories are longer than a tile.
    private void AddTrajectory()
    {
        int rows = Math.Max(Options.Smooth, 3) + random.Next(Pick([3, 60, 700])), width = Data.Variables.All.Count;
        double start = random.Uniform(-5, 5), step = random.Uniform(0.1, 0.4);
        double[] times =
            [.. Enumerable.Range(0, rows).Select(row => start + (step * (row + random.Uniform(-0.3, 0.3))))];
        double[] rates = [.. Enumerable.Range(0, width).Select(_ => random.Uniform(0.5, 2))],
        samples = new double[rows * width];
        for (int i = 0; i < samples.Length; i++)
            samples[i] =
                (2 * Math.Sin((rates[i % width] * times[i / width]) + (i % width))) + (0.5 * random.Gaussian());

        for (int first = 0; lastFromFirst is not null && first < samples.Length; first += width)
            samples[first + width - 1] = lastFromFirst(samples[first]);

        double[] derivatives = Chance(0.2) ? random.Reals(rows * Data.States.Count) : null;
        if (Chance(0.5))
            Data.Add(samples, times, derivatives);
        else
            Data.Add(samples, step, start, derivatives);
    }

    private bool Chance(double probability) => random.NextDouble() < probability;

    private T Pick<T>(IReadOnlyList<T> items) => items[random.Next(items.Count)];

    private string[] Some(string[] names) => Chance(0.6) ? names : Shuffled(names)[..random.Next(1, names.Length + 1)];

    private string[] Shuffled(string[] names) => [.. names.OrderBy(_ => random.Next())];
}
