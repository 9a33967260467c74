using static System.FormattableString;

namespace SindyFast.Benchmarks;

/// <summary>The <c>sindyfast</c> command as users without .NET get it, and files for it to read.</summary>
internal static class PublishedTool
{
    /// <summary>Publishes it into a folder, and returns the program's path.</summary>
    public static string Build(string folder)
    {
        string output = Path.Combine(folder, "tool");
        Shell.Run("dotnet", ["publish", "src/SindyFast.Cli", "-c", "Release", "--use-current-runtime", "--self-contained",
            "-o", output, "--disable-build-servers"]);
        return Path.Combine(output, "sindyfast");
    }

    public static string[] FitArguments(string csv) =>
        ["fit", csv, "--trajectory", "run", "--time", "t", "--degree", "3", "--json"];

    /// <summary>Writes the runs of a three-variable experiment some times over, with twelve digits.</summary>
    public static void WriteCsv(string path, Experiment experiment, int copies)
    {
        using var file = new StreamWriter(path) { NewLine = "\n" };
        file.WriteLine("run,t,x,y,z");
        for (int run = 0; run < copies * experiment.Runs.Count; run++)
        {
            double[] samples = experiment.Runs[run % experiment.Runs.Count];
            for (int at = 0; at < samples.Length; at += 3)
                file.WriteLine(Invariant(
                    $"{run},{at / 3 * experiment.Step:G12},{samples[at]:G12},{samples[at + 1]:G12},{samples[at + 2]:G12}"));
        }
    }
}
