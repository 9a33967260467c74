using SindyFast.Reference;

namespace SindyFast.Tests;

public enum Engine
{
    Fast,
    Reference,
}

internal static class Engines
{
    public static SindyModel Fit(this Engine engine, Dataset data, FitOptions options = null) =>
        engine == Engine.Fast ? Sindy.Fit(data, options) : ReferenceSindy.Fit(data, options);

    /// <summary>Each case on each engine.</summary>
    public static MatrixTheoryData<Engine, string> Each(IEnumerable<string> cases) =>
        new(Enum.GetValues<Engine>(), cases);

    /// <summary>Requires the same terms, and each coefficient within tolerance · max(1, |expected|).</summary>
    public static void AssertSameModel(IEnumerable<Coefficient> expected, SindyModel actual, double tolerance)
    {
        Assert.Equal(Listed(expected), Listed(actual.Coefficients));
        foreach ((string equation, string term, double value) in expected)
        {
            double found = actual.Coefficient(equation, term);
            Assert.True(Math.Abs(found - value) <= tolerance * Math.Max(1, Math.Abs(value)),
                $"{equation}'[{term}] is {found}, not {value}.");
        }

        static string Listed(IEnumerable<Coefficient> coefficients) =>
            string.Join(
                " ", coefficients.Select(found => $"{found.Equation}'[{found.Term}]").Order(StringComparer.Ordinal));
    }
}
