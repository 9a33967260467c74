namespace SindyFast.Testing;

internal static partial class Systems
{
    /// <summary>Samples a flow from time 0 by the classical Runge–Kutta method, row after row.</summary>
    public static double[] Integrate(Flow flow, ReadOnlySpan<double> start, int samples, double step, int substeps = 4)
    {
        int width = start.Length;
        double[] path = new double[samples * width], state = [.. start], trial = new double[width];
        double[] k1 = new double[width], k2 = new double[width], k3 = new double[width], k4 = new double[width];
        double h = step / substeps;
        for (int sample = 0; sample < samples; sample++)
        {
            state.CopyTo(path, sample * width);
            for (int substep = 0; substep < substeps; substep++)
            {
                double time = (sample * step) + (substep * h);
                flow(time, state, k1);
                flow(time + (h / 2), Ahead(k1, h / 2), k2);
                flow(time + (h / 2), Ahead(k2, h / 2), k3);
                flow(time + h, Ahead(k3, h), k4);
                for (int i = 0; i < width; i++)
                    state[i] += h / 6 * (k1[i] + (2 * (k2[i] + k3[i])) + k4[i]);
            }
        }

        return path;

        double[] Ahead(double[] rate, double by)
        {
            for (int i = 0; i < width; i++)
                trial[i] = state[i] + (by * rate[i]);
            return trial;
        }
    }

    public static double Uniform(this Random random, double low, double high) =>
        low + ((high - low) * random.NextDouble());

    /// <summary>A standard normal number, by the Box–Muller transform.</summary>
    public static double Gaussian(this Random random) =>
        Math.Sqrt(-2 * Math.Log(1 - random.NextDouble())) * Math.Cos(Math.Tau * random.NextDouble());

    private static double[][] Measure(
        Flow flow, double[][] starts, int samples, double step, double noise, Random random)
    {
        double[][] runs = [.. starts.Select(start => Integrate(flow, start, samples, step))];
        foreach (double[] run in runs)
        {
            for (int i = 0; i < run.Length; i++)
                run[i] += noise * random.Gaussian();
        }

        return runs;
    }

    private static double[][] Starts(int runs, Random random, Func<Random, double[]> draw) =>
        [.. Enumerable.Range(0, runs).Select(_ => draw(random))];

    private static Experiment Collect(
        string[] states, double[][] runs, double step, Coefficient[] truth, FitOptions options)
    {
        var data = new Dataset(states);
        foreach (double[] run in runs)
            data.Add(run, step);
        return new Experiment(data, runs, step, truth, options);
    }

    // Adds uniform noise to every state of a share of the samples, which are drawn without repeats.
    private static Experiment Corrupt(Experiment clean, double share, double size, Random random)
    {
        int width = clean.Data.States.Count, samples = clean.Runs[0].Length / width;
        int[] rows = [.. Enumerable.Range(0, (int)clean.Data.Rows)];
        random.Shuffle(rows);
        int[] chosen = [.. rows.Take((int)Math.Round(share * rows.Length)).Order()];
        foreach (int row in chosen)
        {
            for (int state = 0; state < width; state++)
                clean.Runs[row / samples][(row % samples * width) + state] += random.Uniform(-size, size);
        }

        return clean with { Outliers = [.. chosen.Select(row => (long)row)] };
    }
}
