using System.Diagnostics;
using System.Runtime.InteropServices;
using System.Text.Json;

namespace SindyFast.Benchmarks;

/// <summary>A running <c>peers.py</c>, which holds one dataset and does NumPy's and PySINDy's work on request.</summary>
internal sealed class Peers : IDisposable
{
    private readonly Process process;

    public Peers()
    {
        process = Process.Start(
            new ProcessStartInfo(Python, [Script]) { RedirectStandardInput = true, RedirectStandardOutput = true })!;
        JsonElement greeting = Receive();
        (Versions, HasPySindy) = (greeting.GetProperty("versions").GetString()!, greeting.GetProperty("pysindy").GetBoolean());
    }

    public static string Python => Environment.GetEnvironmentVariable("SINDYFAST_PYTHON") ?? "python3";

    public static string Script => Path.Combine(AppContext.BaseDirectory, "peers.py");

    /// <summary>A folder for the files that both sides read.</summary>
    public string Folder { get; } = Directory.CreateTempSubdirectory("sindyfast-bench-").FullName;

    public string Versions { get; }

    public bool HasPySindy { get; }

    /// <summary>The number of windows in a weak fit.</summary>
    public int Windows { get; set; }

    public void Load(Experiment experiment)
    {
        string path = Path.Combine(Folder, "samples.bin");
        using (FileStream file = File.Create(path))
        {
            foreach (double[] run in experiment.Runs)
                file.Write(MemoryMarshal.AsBytes(run.AsSpan()));
        }

        Ask(new
        {
            load = path,
            runs = experiment.Runs.Count,
            width = experiment.Data.States.Count,
            step = experiment.Step,
            degree = experiment.Options.Library.Degree,
        });
    }

    /// <summary>Does a task once, which also warms it up, and returns its numbers.</summary>
    public double[] Answer(string task) =>
        [.. Ask(new { task, windows = Windows }).EnumerateArray().Select(value => value.GetDouble())];

    /// <summary>A task that has been answered, as a rival.</summary>
    public Func<double> Rival(string task) => () => Ask(new { task, seconds = Timing.TurnSeconds }).GetDouble();

    public void Dispose()
    {
        process.StandardInput.Close();
        process.WaitForExit();
        process.Dispose();
        Directory.Delete(Folder, recursive: true);
    }

    private JsonElement Ask(object request)
    {
        process.StandardInput.WriteLine(JsonSerializer.Serialize(request));
        return Receive();
    }

    private JsonElement Receive() => JsonElement.Parse(
        process.StandardOutput.ReadLine() ?? throw new InvalidOperationException(
            $"peers.py stopped. It needs {Python} with NumPy and SciPy; SINDYFAST_PYTHON names another."));
}
