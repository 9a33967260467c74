using static SindyFast.Reference.Vectors;

namespace SindyFast.Reference;

/// <summary>
/// A whole dataset as columns: the variables that the terms read, and the left sides of the equations.
/// </summary>
internal sealed class Samples
{
    public Samples(Dataset data, Sampling sampling, CancellationToken cancellation)
    {
        int rows = (int)data.Rows, width = data.Variables.All.Count, states = data.States.Count;
        Variables = [.. Indices(width).Select(_ => new double[rows])];
        LeftSides = [.. sampling.Targets.Select(_ => new double[rows])];
        (Times, HasNeighbours) = (new double[rows], new bool[rows]);

        foreach (Trajectory run in data.Trajectories)
        {
            int first = (int)run.FirstRow;
            double[][] columns = [.. Indices(width).Select(variable => Column(run.Samples, width, variable))];
            if (sampling.Window > 0)
                Smooth(columns[..states], run.Clock, sampling.Window, cancellation);
            for (int variable = 0; variable < width; variable++)
                columns[variable].CopyTo(Variables[variable], first);

            foreach ((int equation, int target) in sampling.Targets.Index())
            {
                double[] side = !sampling.Differentiate ? columns[target]
                    : run.Derivatives.IsEmpty ? Differentiate(columns[target], run.Clock)
                    : Column(run.Derivatives, states, target);
                side.CopyTo(LeftSides[equation], first);
            }

            for (int i = 0; i < run.Rows; i++)
            {
                Times[first + i] = run.Clock[i];
                bool differenced = sampling.Differentiate && run.Derivatives.IsEmpty;
                HasNeighbours[first + i] = differenced && i > 0 && i < run.Rows - 1;
            }
        }
    }

    /// <summary>X: the states, smoothed if asked, then the controls.</summary>
    public double[][] Variables { get; }

    /// <summary>Ẋ, or the response of a regression.</summary>
    public double[][] LeftSides { get; }

    public double[] Times { get; }

    /// <summary>Whether a sample enters the differences of the rows on both sides of it.</summary>
    public bool[] HasNeighbours { get; }

    private static double[] Column(ReadOnlyMemory<double> rows, int width, int column) =>
        [.. Indices(rows.Length / width).Select(row => rows.Span[(row * width) + column])];

    private static double Elapsed(Clock clock, int from, int to) =>
        clock.IsEven ? (to - from) * clock.Step : clock[to] - clock[from];

    // The slope at each sample of the parabola through the nearest three, from Newton's divided differences.
    private static double[] Differentiate(double[] x, Clock clock)
    {
        double[] slopes = new double[x.Length];
        for (int i = 0; i < x.Length; i++)
        {
            int a = Math.Clamp(i - 1, 0, x.Length - 3), b = a + 1, c = a + 2;
            double first = (x[b] - x[a]) / Elapsed(clock, a, b), second = (x[c] - x[b]) / Elapsed(clock, b, c);
            double curvature = (second - first) / Elapsed(clock, a, c);
            slopes[i] = first + (curvature * (Elapsed(clock, a, i) + Elapsed(clock, b, i)));
        }

        return slopes;
    }

    // Savitzky–Golay: fits a cubic in the time from each sample to the nearest window, and keeps its constant.
    private static void Smooth(double[][] states, Clock clock, int window, CancellationToken cancellation)
    {
        double[][] measured = [.. states.Select(state => state.ToArray())];
        int rows = states[0].Length;
        for (int i = 0; i < rows; i++)
        {
            int start = Math.Clamp(i - (window / 2), 0, rows - window), end = start + window;
            double[] offsets =
                [.. Enumerable.Range(start, window).Select(k => Elapsed(clock, i, k) / Elapsed(clock, start, end - 1))];
            var cubic = new Qr(
                Indices(4).Select(power => offsets.Select(offset => Math.Pow(offset, power)).ToArray()), cancellation);
            for (int state = 0; state < states.Length; state++)
                states[state][i] = cubic.Solve(measured[state][start..end])[0];
        }
    }
}
