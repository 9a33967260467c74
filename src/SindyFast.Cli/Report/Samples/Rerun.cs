using OxyPlot;

namespace SindyFast.Cli;

/// <summary>A model's simulation of a measured stretch, driven by the measured controls.</summary>
internal sealed class Rerun
{
    // More swings than this from low to high, or back, would merge in a plot.
    private const int MostSwings = 60;
    private const int MostStartRows = 200, StartSteps = 4, FewestPoints = 400;

    private readonly SindyModel model;
    private readonly Excerpt data;
    private readonly SimulationOptions options;
    private readonly CancellationToken cancellation;

    // The states that have an equation, which are the columns of a path.
    private readonly int[] simulated;

    // The path's points from one sample to the next, so that it is a smooth curve through few samples too.
    private readonly int stride;

    /// <exception cref="InvalidInputException">The model reads a state that it has no equation for.</exception>
    public Rerun(SindyModel model, Sketch sketch, CancellationToken cancellation)
    {
        (this.model, data, this.cancellation) = (model, sketch.Longest, cancellation);
        simulated = [.. Enumerable.Range(0, model.States.Count).Where(state => model.Equations.Contains(model.States[state]))];

        // The fastest state sets the length, unless it is so much faster than the rest that it may be noise.
        int[] legible = [.. sketch.Equations.Select(traces => LegibleRows(traces.Measured)).Order()];
        Rows = Math.Max(legible[0], legible[legible.Length / 2] / 5);
        stride = model.Kind == ModelKind.Continuous ? Math.Max(1, FewestPoints / Rows) : 1;
        double[] controls = [.. Enumerable.Range(0, Rows)
            .SelectMany(row => model.Controls.Select((_, control) => data[row, model.States.Count + control]))];
        options = new SimulationOptions
        {
            Controls = controls.Length == 0
                ? null
                : ControlSignal.Sampled(data.Times[..Rows], controls, hold: model.Kind == ModelKind.Discrete),
            RelativeTolerance = 1e-8,
            MaxSteps = 100_000 + (4 * Rows),
        };

        double[] start = [.. simulated.Select(state => data[0, state])];
        int rows = Math.Min(Rows / 20, MostStartRows);
        if (model.Kind == ModelKind.Continuous && rows >= 5 && FittedStart(start, rows, sketch.MeasuredStates) is { } better)
            (start, StartRows) = (better, rows);
        double[] times = [.. Enumerable.Range(0, ((Rows - 1) * stride) + 1).Select(point => point % stride == 0
            ? data.Time(point / stride)
            : double.Lerp(data.Time(point / stride), data.Time((point / stride) + 1), (double)(point % stride) / stride))];
        Path = model.Simulate(start, times, options, null, cancellation);
    }

    /// <summary>The rows of the excerpt that the simulation was to follow.</summary>
    public int Rows { get; }

    /// <summary>The rows that the start was fitted to, or 0 if it is the first sample.</summary>
    public int StartRows { get; }

    public Simulation Path { get; }

    public double[] Column(int state) => Path.Column(model.States[state]);

    public IEnumerable<DataPoint> Course(int state) =>
        Path.Times.ToArray().Zip(Column(state), (time, value) => new DataPoint(time, value));

    /// <summary>The share of a state's variance that a completed simulation explains.</summary>
    public double RSquared(int state)
    {
        double[] path = Column(state);
        return 1 - (data.Kept(Rows).Average(row => Math.Pow(path[row * stride] - data[row, state], 2))
            / Math.Pow(data.Spread(state, Rows).Deviation, 2));
    }

    /// <summary>The time at which a completed simulation first misses a state by its standard deviation, if it does.</summary>
    public double? Parting(int state)
    {
        (double[] path, double deviation) = (Column(state), data.Spread(state, Rows).Deviation);
        return data.Kept(Rows).Where(row => Math.Abs(path[row * stride] - data[row, state]) > deviation)
            .Select(row => (double?)data.Time(row)).FirstOrDefault();
    }

    private int LegibleRows(int variable)
    {
        (double mean, double deviation) = data.Spread(variable, data.Rows);
        (int side, int swings) = (1, 0);
        foreach (int row in data.Kept(data.Rows))
        {
            if (side * (data[row, variable] - mean) < -deviation / 2)
                (side, swings) = (-side, swings + 1);
            if (swings > MostSwings)
                return row;
        }

        return data.Rows;
    }

    // One sample is a noisy start, and a velocity from differences far more so. Gauss-Newton steps fit it to the first few.
    private double[]? FittedStart(double[] start, int rows, int measuredStates)
    {
        double[] scales = [.. simulated.Select(state => data.Spread(state, Rows).Deviation is > 0 and double size ? size : 1)];
        string[] unknowns = [.. simulated.Select(state => Invariant($"s{state}"))];
        var leastSquares = new FitOptions { Optimizer = new Stlsq { Threshold = 0 }, Threads = 1, Backend = Backend.Managed };
        (double[]? best, double[]? misses) = (null, Misses(start));
        for (int step = 0; step < StartSteps && misses is not null; step++)
        {
            const double nudge = 1e-5;
            double[] slopes = new double[misses.Length * start.Length];
            for (int state = 0; state < start.Length; state++)
            {
                if (Misses([.. start.Select((value, other) => other == state ? value + (nudge * scales[state]) : value)])
                    is not { } nudged)
                    return best;
                for (int miss = 0; miss < misses.Length; miss++)
                    slopes[(miss * start.Length) + state] = (misses[miss] - nudged[miss]) / nudge;
            }

            SindyModel move = Sindy.Solve(slopes, unknowns, misses, ["miss"], leastSquares, cancellationToken: cancellation);
            start = [.. start.Select((value, state) => value + (scales[state] * move.Coefficient("miss", unknowns[state])))];
            if (Misses(start) is not { } next || next.Sum(miss => miss * miss) >= misses.Sum(miss => miss * miss))
                break;
            (best, misses) = (start, next);
        }

        return best;

        double[]? Misses(double[] from)
        {
            Simulation path = model.Simulate(from, data.Times[..rows], options, null, cancellation);
            double[] values = path.Samples.ToArray();
            return path.StopReason != SimulationStopReason.Completed || !values.All(value => Math.Abs(value) < 1e100) ? null :
            [
                .. data.Kept(rows).SelectMany(row => simulated.Index().Where(state => state.Item < measuredStates).Select(state =>
                    (data[row, state.Item] - values[(row * simulated.Length) + state.Index]) / scales[state.Index])),
            ];
        }
    }
}
