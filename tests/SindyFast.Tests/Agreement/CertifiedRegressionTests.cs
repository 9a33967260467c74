using System.Globalization;

namespace SindyFast.Tests;

/// <summary>The linear problems of NIST's Statistical Reference Datasets.</summary>
public class CertifiedRegressionTests(ITestOutputHelper output)
{
    private const int HeaderLines = 60;

    private static readonly Dictionary<string, double> DigitsWanted = new()
    {
        ["Norris"] = 11,
        ["Pontius"] = 10,
        ["Longley"] = 10,
        ["Filip"] = 6.5,
        ["Wampler1"] = 8.5,
        ["Wampler2"] = 9,
        ["Wampler3"] = 8.5,
        ["Wampler4"] = 7,
        ["Wampler5"] = 5,
    };

    public static MatrixTheoryData<Engine, string> Cases => Engines.Each(DigitsWanted.Keys);

    [Theory]
    [MemberData(nameof(Cases))]
    public void Least_squares_reaches_the_certified_digits(Engine engine, string name)
    {
        string[][] lines =
        [
            .. File.ReadLines(Repository.Shared($"data/nist/{name}.dat")).Select(line =>
                line.Split(' ', StringSplitOptions.RemoveEmptyEntries)),
        ];
        double[] certified = [.. lines[..HeaderLines].Where(words =>
            words is [['B', >= '0' and <= '9', ..], _, _]).Select(words => Number(words[1]))];
        double rSquared = Number(lines.Single(words => words is ["R-Squared", _])[1]);
        var data = new Dataset(lines[HeaderLines - 1][1..]);
        data.Add(lines[HeaderLines..].SelectMany(words => words).Select(Number).ToArray());

        Library library = Library.Polynomial(data.States.Count > 2 ? 1 : certified.Length - 1);
        SindyModel model = engine.Fit(
            data, new FitOptions { Response = "y", Library = library, Optimizer = new Sr3 { Threshold = 0 } });

        Assert.Equal(certified.Length, model.Coefficients.Count);
        double digits = -Math.Log10(
            certified.Zip(model.Coefficients, (known, found) => Math.Abs((found.Value - known) / known)).Max());
        output.WriteLine($"{name}, {engine}: {digits:F1} digits");
        Assert.InRange(digits, DigitsWanted[name], double.PositiveInfinity);
        Assert.Equal(rSquared, model.Fit.RSquared["y"], 1e-8);
    }

    private static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);
}
