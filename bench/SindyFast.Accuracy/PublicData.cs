using System.Globalization;
using System.Numerics;

namespace SindyFast.Accuracy;

/// <summary>What Discover finds in four public records, which lie anywhere under one folder.</summary>
internal sealed class PublicData(string folder)
{
    // The wake has settled on its cycle for its last ten turns.
    private const int CycleSamples = 560;

    public SindyModel Pelts()
    {
        double[][] lines = Lines("lynx-hare.csv");
        var data = new Dataset("Lynx", "Hare");
        data.AddColumns([Column(lines, 1), Column(lines, 2)], Column(lines, 0));
        return Sindy.Discover(data);
    }

    public SindyModel Pendulum()
    {
        var data = new Dataset("theta");
        foreach (double[][] run in Lines("pendulum.csv").GroupBy(line => line[0], (_, run) => run.ToArray()))
            data.AddColumns([Column(run, 2)], Column(run, 1));
        return Sindy.Discover(data, new DiscoverOptions { Library = Library.Polynomial(1) + Library.Fourier(1), Order = 2 });
    }

    /// <summary>
    /// The model of some modes, and its simulation to the record's end from the first sample at or after a time.
    /// </summary>
    public (SindyModel Model, Simulation Run) Wake(int[] modes, int degree, double from)
    {
        double[][] lines = Lines("cylinder-wake-pod.dat"), later = [.. lines.Where(line => line[0] >= from)];
        var data = new Dataset(modes.Select(mode => $"x{mode}"));
        data.AddColumns([.. modes.Select(mode => Column(lines, mode))], Column(lines, 0));
        SindyModel model = Sindy.Discover(data, new DiscoverOptions { Library = Library.Polynomial(degree) });
        return (model, model.Simulate([.. modes.Select(mode => later[0][mode])], Column(later, 0)));
    }

    /// <summary>The radius and angular frequency with which a run of the wake ends, in modes 1 and 2.</summary>
    public static (double Radius, double Frequency) Cycle(Simulation run)
    {
        Complex[] cycle = [.. run.Column("x1").Zip(run.Column("x2"), (x, y) => new Complex(x, y)).TakeLast(CycleSamples)];
        double angle = cycle.Zip(cycle.Skip(1), (from, to) => (to / from).Phase).Sum();
        return (cycle.Average(point => point.Magnitude), angle / (run.Times.Span[^1] - run.Times.Span[^CycleSamples]));
    }

    /// <summary>
    /// The model of the two temperatures. For each, the root mean square of its simulation's miss, and the data's own
    /// standard deviation.
    /// </summary>
    public (SindyModel Model, (double Miss, double Spread)[] States) Heaters(int degree)
    {
        double[][] lines = Lines("tclab.txt");
        double[] times = Column(lines, 0);
        double[][] temperatures = [Column(lines, 3), Column(lines, 4)];
        var data = new Dataset(["T1", "T2"], ["Q1", "Q2"]);
        data.AddColumns([.. temperatures, Column(lines, 1), Column(lines, 2)], times);
        SindyModel model = Sindy.Discover(data, new DiscoverOptions { Library = Library.Polynomial(degree) });
        var heaters = ControlSignal.Sampled(times, [.. lines.SelectMany(line => line[1..3])], hold: true);
        Simulation run = model.Simulate(lines[0].AsSpan(3, 2), times, new SimulationOptions { Controls = heaters });
        if (run.Times.Length < times.Length)
            throw new FitFailedException($"The heaters' model cannot be simulated. {run.Message}");

        return (model, [.. data.States.Zip(temperatures, (state, measured) =>
            (Distance(measured, run.Column(state)), Distance(measured, Enumerable.Repeat(measured.Average(), times.Length))))]);

        static double Distance(double[] left, IEnumerable<double> right) =>
            Math.Sqrt(left.Zip(right, (a, b) => (a - b) * (a - b)).Average());
    }

    private static double[] Column(double[][] lines, int index) => Array.ConvertAll(lines, line => line[index]);

    private double[][] Lines(string name) =>
    [
        .. File.ReadLines(Find(name)).Where(line => char.IsDigit(line.FirstOrDefault())).Select(line => Array.ConvertAll(
            line.Split([',', ' ', '\t'], StringSplitOptions.RemoveEmptyEntries),
            text => double.Parse(text, CultureInfo.InvariantCulture))),
    ];

    private string Find(string name) => Directory.EnumerateFiles(folder, name, SearchOption.AllDirectories).FirstOrDefault()
        ?? throw new FileNotFoundException($"There is no {name} under it.");
}
