using System.Globalization;
using System.Text.Json.Nodes;

namespace SindyFast.Tests;

/// <summary>What PySINDy 2.1.0 answers on seeded files. Each case lists its settings as command-line options.</summary>
public class ParityTests
{
    private static readonly string[] Names =
    [
        "sr3", "sr3-refit-once", "sr3-small-nu", "sr3-l1", "stlsq", "smoothed", "uneven-times",
        "trimming-20-iterations",
        "control-and-fourier", "constraints",
    ];

    public static MatrixTheoryData<Engine, string> Cases => Engines.Each(Names);

    [Theory]
    [MemberData(nameof(Cases))]
    public void The_model_is_the_one_that_PySindy_finds(Engine engine, string name)
    {
        JsonArray all = JsonNode.Parse(File.ReadAllText(Repository.Shared("parity/cases.json"))).AsArray();
        Assert.Equal(Names, all.Select(entry => (string)entry["name"]));
        JsonNode recorded = all[Array.IndexOf(Names, name)];
        ILookup<string, string> arguments = recorded["arguments"].AsArray().GetValues<string>().Chunk(2).ToLookup(
            pair => pair[0], pair => pair[1]);

        SindyModel model = engine.Fit(Read((string)recorded["file"], [.. arguments["--controls"]]), Options(arguments));

        Coefficient[] expected =
        [
            .. from equation in recorded["equations"].AsObject()
               from term in equation.Value.AsObject()
               select new Coefficient(equation.Key, term.Key, (double)term.Value),
        ];
        Engines.AssertSameModel(expected, model, 1e-6);
    }

    // The columns are the run, the time, the states and the controls.
    private static Dataset Read(string file, string[] controls)
    {
        string[][] lines = [.. File.ReadLines(Repository.Shared($"parity/{file}")).Select(line => line.Split(','))];
        var data = new Dataset(lines[0][2..].Except(controls), controls);
        foreach (IGrouping<string, string[]> run in lines.Skip(1).GroupBy(cells => cells[0]))
            data.Add(run.SelectMany(cells => cells[2..]).Select(Number).ToArray(), run.Select(cells =>
                Number(cells[1])).ToArray());
        return data;
    }

    private static FitOptions Options(ILookup<string, string> arguments)
    {
        Optimizer optimizer = Text("--optimizer") == "stlsq"
            ? new Stlsq { Ridge = Value("--ridge", 0) }
            : new Sr3 { Nu = Value("--nu", 1), Regularizer = Text("--regularizer") == "l1" ? Regularizer.L1 : Regularizer.L0 };
        return new FitOptions
        {
            Library = Library.Polynomial((int)Value("--degree", 2)) + Library.Fourier((int)Value("--fourier", 0)),
            Optimizer =
                optimizer with { Threshold = Value("--threshold", 0.1), MaxIterations = (int)Value("--max-iterations", 1000) },
            Refit = Enum.Parse<Refit>(Text("--refit"), ignoreCase: true),
            Smooth = (int)Value("--smooth", 0),
            Trim = Text("--trim-method") is { } method
                ? new Trim(Value("--trim", 0)) { Method = Enum.Parse<TrimMethod>(method, true) }
                : null,
            Targets = Text("--targets")?.Split(','),
            Features = Text("--features")?.Split(','),
            Constraints = [.. arguments["--constraint"].Select(Constraint.Parse)],
        };

        string Text(string option) => arguments[option].SingleOrDefault();

        double Value(string option, double otherwise) => Text(option) is { } text ? Number(text) : otherwise;
    }

    private static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);
}
