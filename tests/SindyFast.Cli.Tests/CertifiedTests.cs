using System.Globalization;
using System.Text.Json;

namespace SindyFast.Cli.Tests;

/// <summary>Answers that others have published, reached through the command.</summary>
public sealed class CertifiedTests : CommandTest
{
    [Theory]
    [InlineData("fast")]
    [InlineData("reference")]
    public void Every_parity_case_gives_PySINDys_answer(string engine)
    {
        JsonElement cases = JsonSerializer.Deserialize<JsonElement>(File.ReadAllText(Repository.Shared("parity/cases.json")));
        Assert.Equal(10, cases.GetArrayLength());
        Assert.All(cases.EnumerateArray(), known =>
        {
            JsonElement found = Run(
            [
                "fit", Repository.Shared($"parity/{known.GetProperty("file")}"), "--json", "--engine", engine,
                .. known.GetProperty("arguments").EnumerateArray().Select(word => word.GetString()),
            ]).Json;

            Assert.Equal(Flat(known).Select(term => term.Name), Flat(found).Select(term => term.Name));
            Assert.All(Flat(known).Zip(Flat(found)), pair =>
                Assert.Equal(pair.First.Value, pair.Second.Value, 1e-6 * Math.Max(1, Math.Abs(pair.First.Value))));
        });
    }

    [Theory]
    [InlineData("Norris", 1, 11)]
    [InlineData("Pontius", 2, 10)]
    [InlineData("Longley", 1, 10)]
    [InlineData("Filip", 10, 6.5)]
    [InlineData("Wampler1", 5, 8.5)]
    [InlineData("Wampler2", 5, 9)]
    [InlineData("Wampler3", 5, 8.5)]
    [InlineData("Wampler4", 5, 7)]
    [InlineData("Wampler5", 5, 5)]
    public void A_streamed_regression_reaches_NISTs_digits(string name, int degree, double digits) =>
        AssertDigits(digits, Certified(name), Values(Run([.. Regression(Nist(name), name), "--degree", $"{degree}"]).Model));

    [Fact]
    public void A_small_pipe_is_kept_so_that_it_reaches_them_too() => AssertDigits(
        6.5, Certified("Filip"),
        Values(Shell($"cat '{Nist("Filip")}' | sindyfast {string.Join(' ', Regression("-", "Filip"))} --degree 10").Model));

    [Theory]
    [InlineData("BoxBOD", "1-exp(-b2*x)")]
    [InlineData("Misra1a", "1-exp(-b2*x)")]
    [InlineData("MGH17", "1", "exp(-x*b4)", "exp(-x*b5)")]
    [InlineData("Lanczos3", "exp(-b2*x)", "exp(-b4*x)", "exp(-b6*x)")]
    [InlineData("Gauss1", "exp(-b2*x)", "exp(-(x-b4)^2/b5^2)", "exp(-(x-b7)^2/b8^2)")]
    [InlineData(
        "ENSO", "1", "cos(2*pi*x/12)", "sin(2*pi*x/12)", "cos(2*pi*x/b4)", "sin(2*pi*x/b4)", "cos(2*pi*x/b7)", "sin(2*pi*x/b7)")]
    public void Parameters_reach_six_digits_from_NISTs_second_start(string name, params string[] terms)
    {
        ILookup<bool, string[]> isInside = Header(name).Where(words => words is [['b', _], "=", _, _, _, _])
            .ToLookup(words => terms.Any(term => term.Contains(words[0], StringComparison.Ordinal)));

        SindyModel model = Run(
        [
            .. Regression(Nist(name), name), "--degree", "0", "--no-constant",
            .. terms.SelectMany(term => new[] { "--term", term }),
            .. isInside[true].SelectMany(words => new[] { "--param", $"{words[0]}={words[3]}" }),
        ]).Model;

        AssertDigits(6, [.. isInside[false].Select(words => Number(words[4]))], Values(model));
        AssertDigits(6, [.. isInside[true].Select(words => Number(words[4]))],
            [.. isInside[true].Select(words => model.Parameters[words[0]])]);
    }

    [Theory]
    [InlineData("exports/cassy_lab.txt", 6609, 5)]
    [InlineData("exports/logger_temperaturen.txt", 2407, 8)]
    [InlineData("exports/flow_log_timestamps.csv", 239, 5)]
    [InlineData("exports/openfoam_probes_p", 260, 3)]
    [InlineData("measured/tclab.txt", 599, 7)]
    [InlineData("cylinder-wake-pod.dat", 3000, 10)]
    public void Instruments_files_are_inspected_as_they_are(string file, int rows, int columns)
    {
        JsonElement found = Run("inspect", Repository.Shared($"data/{file}"), "--json").Json;

        Assert.Equal((rows, columns), (found.GetProperty("rows").GetInt32(), found.GetProperty("columns").GetArrayLength()));
    }

    private static IEnumerable<(string Name, double Value)> Flat(JsonElement model) =>
        model.GetProperty("equations").EnumerateObject().SelectMany(equation =>
            equation.Value.EnumerateObject().Select(term => ($"{equation.Name}'[{term.Name}]", term.Value.GetDouble())));

    private static string Nist(string name) => Repository.Shared($"data/nist/{name}.dat");

    private static string[][] Header(string name) =>
        [.. File.ReadLines(Nist(name)).Take(60).Select(line => line.Split(' ', StringSplitOptions.RemoveEmptyEntries))];

    private static string[] Regression(string file, string name) =>
        ["fit", file, "--skip-lines", "60", "--names", string.Join(',', Header(name)[^1][1..]),
            "--response", "y", "--threshold", "0", "--json"];

    private static double[] Certified(string name) =>
        [.. Header(name).Where(words => words is [['B', >= '0' and <= '9', ..], _, _]).Select(words => Number(words[1]))];

    private static double[] Values(SindyModel model) => [.. model.Coefficients.Select(found => found.Value)];

    private static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);

    private static void AssertDigits(double digits, double[] known, double[] found)
    {
        Assert.Equal(known.Length, found.Length);
        Assert.InRange(known.Zip(found, (one, other) => Math.Abs((other / one) - 1)).Max(), 0, Math.Pow(10, -digits));
    }
}
