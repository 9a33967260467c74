namespace SindyFast.Tests;

/// <summary>Measurements of small known systems, and the terms that a model found in them.</summary>
internal static class Records
{
    public const string LorenzTerms = "x, y | x, y, x z | z, x y";

    private static readonly string[] Names = ["x", "y", "z"];

    public static DiscoverOptions Degree(int degree) => new() { Library = Library.Polynomial(degree) };

    /// <summary>Each equation's terms, as in <see cref="LorenzTerms"/>.</summary>
    public static string TermsOf(SindyModel model) => string.Join(" | ", model.Equations.Select(equation =>
        string.Join(", ", model.Coefficients.Where(one => one.Equation == equation).Select(one => one.Term))));

    public static double[] Lorenz(int samples = 2000, double step = 0.01) =>
        Systems.Integrate(Systems.LorenzFlow, [-8, 7, 27], samples, step);

    public static double[] Noisy(IEnumerable<double> values, double deviation, int seed = 0)
    {
        var random = new Random(seed);
        return [.. values.Select(value => value + (deviation * random.Gaussian()))];
    }

    /// <summary>One trajectory of the first so many of x, y and z.</summary>
    public static Dataset Of(double[] samples, int width, double step)
    {
        var data = new Dataset(Names[..width]);
        data.Add(samples, step);
        return data;
    }

    /// <summary>Some samples of a path, at their own times.</summary>
    public static Dataset Thinned(double[] samples, int width, double step, Func<int, bool> keep)
    {
        int[] kept = [.. Enumerable.Range(0, samples.Length / width).Where(keep)];
        var data = new Dataset(Names[..width]);
        data.Add(kept.SelectMany(row => samples[(row * width)..((row + 1) * width)]).ToArray(),
            kept.Select(row => row * step).ToArray());
        return data;
    }

    public static double[] FirstColumn(double[] samples, int width) => [.. samples.Where((_, index) => index % width == 0)];

    /// <summary>x″ = −x + 2 (1 − x²) x′ at a step of 0.02, as positions and velocities.</summary>
    public static double[] VanDerPol(int samples = 2000) => Systems.Integrate(
        (_, s, rate) => (rate[0], rate[1]) = (s[1], (2 * (1 - (s[0] * s[0])) * s[1]) - s[0]), [2, 0], samples, 0.02);

    public static double[] Iterate(Func<double[], double[]> map, double[] start, int samples) =>
        [.. Enumerable.Range(0, samples).SelectMany(step => step == 0 ? start : start = map(start))];

    public static double[] Henon(int samples = 1000) =>
        Iterate(s => [1 - (1.4 * s[0] * s[0]) + s[1], 0.3 * s[0]], [0.1, 0.1], samples);

    public static double[] Logistic(int samples = 1000) => Iterate(s => [3.8 * s[0] * (1 - s[0])], [0.3], samples);

    public static void AssertWithin(double share, double expected, double actual) =>
        Assert.Equal(expected, actual, share * Math.Abs(expected));
}
