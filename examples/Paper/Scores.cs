namespace SindyFast.Paper;

/// <summary>How well simulated paths follow true ones.</summary>
internal static class Scores
{
    /// <summary>A bad model can turn stiff far from the data, and need not be followed there for long.</summary>
    public static SimulationOptions Simulating { get; } = new() { RelativeTolerance = 1e-8, MaxSteps = 20_000 };

    public static double[] Times(int samples, double step) => [.. Enumerable.Range(0, samples).Select(i => i * step)];

    /// <summary>R² as the authors take it: over all paths together, for each state, and then the mean of the states.</summary>
    public static double RSquared(IEnumerable<double[]> truths, IEnumerable<double[]> paths, int states)
    {
        double[] sums = new double[states], squares = new double[states], errors = new double[states];
        double samples = 0;
        foreach ((double[] truth, double[] path) in truths.Zip(paths))
        {
            samples += truth.Length / states;
            for (int i = 0; i < truth.Length; i++)
            {
                sums[i % states] += truth[i];
                squares[i % states] += truth[i] * truth[i];
                errors[i % states] += (truth[i] - path[i]) * (truth[i] - path[i]);
            }
        }

        return Enumerable.Range(0, states).Average(i => 1 - (errors[i] / (squares[i] - (sums[i] * sums[i] / samples))));
    }
}
