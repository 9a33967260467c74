namespace SindyFast.Accuracy;

/// <summary>What Discover made of one system at one rate, noise and seed.</summary>
/// <param name="System">The system's name.</param>
/// <param name="SamplesPerPeriod">The sampling rate.</param>
/// <param name="Noise">The noise, as a share of the root mean square.</param>
/// <param name="Seed">The seed of the noise.</param>
/// <param name="Verdict">Discover's own opinion.</param>
/// <param name="Misses">If the terms are exact, each coefficient's error as a share of its value and in standard errors.</param>
internal sealed record Attempt(
    string System, int SamplesPerPeriod, double Noise, int Seed, Verdict Verdict, (double Share, double Errors)[] Misses)
{
    public const int Degree = 4;

    public bool IsExact => Misses.Length > 0;

    public static Attempt Run(KnownSystem system, double[] exact, int samplesPerPeriod, double noise, int seed)
    {
        SindyModel model = Sindy.Discover(
            system.Measure(exact, samplesPerPeriod, noise, seed), new DiscoverOptions { Library = Library.Polynomial(Degree) });
        (double, double)[] misses = system.Match(model).Zip(model.Fit.StandardErrors, (pair, error) =>
            (Math.Abs((pair.Found.Value / pair.True) - 1), Math.Abs(pair.Found.Value - pair.True) / error.Value)).ToArray();
        return new Attempt(system.Name, samplesPerPeriod, noise, seed, model.Fit.Verdict!.Value, misses);
    }
}
