using System.Globalization;

namespace SindyFast.Cli.Tests;

/// <summary>Recordings to sweep, and ways to read a study's folder.</summary>
public abstract class StudyTest : CommandTest
{
    protected static readonly string[] Grid = ["--degrees", "2,3,4", "--thresholds", "0.01:10:100"];

    protected string Out => Folder.PathOf("out");

    protected static Dictionary<string, string>[] ReadTable(string path)
    {
        using var parser = new Microsoft.VisualBasic.FileIO.TextFieldParser(path) { Delimiters = [","] };
        string[] header = parser.ReadFields();
        var rows = new List<Dictionary<string, string>>();
        while (parser.ReadFields() is { } cells)
        {
            Assert.Equal(header.Length, cells.Length);
            rows.Add(header.Zip(cells).ToDictionary());
        }

        return [.. rows];
    }

    protected static void AssertSameModel(SindyModel expected, SindyModel actual) => Assert.Equal(
        expected.Coefficients, actual.Coefficients, (a, b) =>
            (a.Equation, a.Term) == (b.Equation, b.Term) && Math.Abs((a.Value / b.Value) - 1) < 1e-9);

    /// <summary>Noisy Lorenz runs that each cover the attractor, as run000.csv and so on.</summary>
    protected string[] Recordings(int count, int samples = 800)
    {
        const double step = 0.02;
        var random = new Random(0);
        return [.. Enumerable.Range(0, count).Select(index =>
        {
            double[] run = Systems.Integrate(Systems.LorenzFlow, Systems.LorenzStart(random), samples, step);
            return Table(string.Create(CultureInfo.InvariantCulture, $"run{index:D3}.csv"), "t,x,y,z", samples, 1, row =>
                [row * step, .. run[(3 * (int)row)..(3 * ((int)row + 1))].Select(value => value + (0.1 * random.Gaussian()))]);
        })];
    }

    protected string ResultsIn(string folder) => File.ReadAllText(Folder.PathOf(Path.Combine(folder, "results.csv")));

    /// <summary>When each finished part was written.</summary>
    protected Dictionary<string, DateTime> Parts(string folder = "out") =>
        Folder.PathOf(Path.Combine(folder, "parts")) is var parts && Directory.Exists(parts)
        ? Directory.GetFiles(parts, "*.part").ToDictionary(path => path, File.GetLastWriteTimeUtc)
        : [];
}
