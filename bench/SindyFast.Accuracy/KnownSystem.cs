using System.Text.Json;
using System.Text.Json.Nodes;

namespace SindyFast.Accuracy;

/// <summary>A system from the benchmark's file, and its measurements by the protocol of Kaptanoglu et al. (2023).</summary>
/// <param name="Name">Its name.</param>
/// <param name="Period">Its dominant period.</param>
/// <param name="Start">A state on its attractor.</param>
/// <param name="Truth">Its equations.</param>
internal sealed record KnownSystem(string Name, double Period, double[] Start, SindyModel Truth)
{
    public const int Samples = 5000, Runs = 5;

    private const double Tolerance = 1e-11;

    /// <summary>Reads a JSON list of objects with a name, a period, a start, and equations as in a model file.</summary>
    public static KnownSystem[] Read(string path) => JsonNode.Parse(File.ReadAllText(path)) is JsonArray systems
        ? [.. systems.Select(system => From(system!))]
        : throw new JsonException("It must be a list of systems.");

    /// <summary>The exact samples, row after row.</summary>
    public double[] Integrate(int samplesPerPeriod)
    {
        double[] times = [.. Enumerable.Range(0, Samples).Select(sample => sample * Period / samplesPerPeriod)];
        Simulation run = Truth.Simulate(
            Start, times, new SimulationOptions { RelativeTolerance = Tolerance, AbsoluteTolerance = Tolerance });
        return run.Times.Length == Samples
            ? run.Samples.ToArray()
            : throw new FitFailedException($"{Name} cannot be integrated. {run.Message}");
    }

    /// <summary>The samples cut into runs, with Gaussian noise that is a share of the root mean square of all values.</summary>
    public Dataset Measure(double[] exact, int samplesPerPeriod, double noise, int seed)
    {
        var random = new Random(Name.Aggregate(seed, (hash, letter) => unchecked((hash * 31) + letter)));
        double deviation = noise * Math.Sqrt(exact.Average(value => value * value));
        var data = new Dataset(Truth.States);
        foreach (double[] run in exact.Select(value => value + (deviation * random.Gaussian())).Chunk(exact.Length / Runs))
            data.Add(run, Period / samplesPerPeriod);
        return data;
    }

    /// <summary>The model's coefficients, each with its true value, if it has just the true terms. Otherwise none.</summary>
    public (Coefficient Found, double True)[] Match(SindyModel model)
    {
        double[] truths = [.. model.Coefficients.Select(found => TrueValue(found))];
        return truths.Length == Truth.Coefficients.Count && !truths.Contains(0) ? [.. model.Coefficients.Zip(truths)] : [];
    }

    private static KnownSystem From(JsonNode system)
    {
        var model = new JsonObject { ["formatVersion"] = 1, ["equations"] = Field(system, "equations").DeepClone() };
        return new KnownSystem(
            (string)Field(system, "name")!,
            (double)Field(system, "period"),
            [.. Field(system, "start").AsArray().Select(value => (double?)value ?? double.NaN)],
            SindyModel.FromJson(model.ToJsonString()));
    }

    private static JsonNode Field(JsonNode system, string name) =>
        (system as JsonObject)?[name] ?? throw new JsonException($"A system has no '{name}'.");

    private double TrueValue(Coefficient found)
    {
        try
        {
            return Truth.Coefficient(found.Equation, found.Term);
        }
        catch (InvalidInputException)
        {
            // The true equations do not have this term.
            return 0;
        }
    }
}
