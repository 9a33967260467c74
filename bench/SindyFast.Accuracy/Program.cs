using System.Globalization;
using System.Text.Json;
using SindyFast;
using SindyFast.Accuracy;

int seeds = 10;
if (args.Length is < 1 or > 3 || args[0].StartsWith('-')
    || (args.Length > 1 && !(int.TryParse(args[1], CultureInfo.InvariantCulture, out seeds) && seeds > 0)))
{
    Console.Error.WriteLine("""
        Usage: SindyFast.Accuracy SYSTEMS.json [SEEDS (10)] [REPORT (perf-results/accuracy.md)]
        The file is a list of {"name", "period", "start", "equations"}, with equations as in a model file.
        """);
    return 2;
}

try
{
    KnownSystem[] systems = KnownSystem.Read(args[0]);
    var trials = new List<Attempt>();
    foreach (int rate in (int[])[100, 50, 400])
    {
        Console.Error.WriteLine($"{rate} samples a period");
        double[][] paths = Array.ConvertAll(systems, system => system.Integrate(rate));
        foreach (double noise in (double[])[0, 0.001, 0.01, 0.05])
        {
            for (int seed = 0; seed < (noise > 0 ? seeds : 1); seed++)
                trials.AddRange(systems.Zip(paths, (system, path) => Attempt.Run(system, path, rate, noise, seed)));
        }
    }

    string command = $"dotnet run -c Release --project bench/SindyFast.Accuracy -- {Path.GetFileName(args[0])} {seeds}";
    string report = Report.Of(trials, command), path = Path.GetFullPath(args.Length > 2 ? args[2] : "perf-results/accuracy.md");
    Console.Write(report);
    Directory.CreateDirectory(Path.GetDirectoryName(path)!);
    File.WriteAllText(path, report);
    return 0;
}
catch (Exception error) when (error is SindyException or IOException or UnauthorizedAccessException or JsonException or InvalidOperationException)
{
    Console.Error.WriteLine($"The benchmark on {args[0]} stopped. {error.Message}");
    return 2;
}
