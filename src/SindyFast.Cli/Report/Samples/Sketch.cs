namespace SindyFast.Cli;

/// <summary>One pass over a model's rows, which keeps what the plots need in memory that does not grow with them.</summary>
internal sealed class Sketch
{
    public const int MostEquations = 6;

    private const int TileRows = 256;

    private readonly SindyModel model;
    private readonly CancellationToken cancellation;
    private readonly Sampling sampling;
    private readonly SampleWindow window;
    private readonly SampleReader reader;
    private readonly Tile tile;
    private readonly double[] inputs, times, fitted;
    private readonly int width, measuredWidth;
    private Excerpt current;
    private int nextTrimmed;

    /// <param name="model">The model.</param>
    /// <param name="rows">Its rows, which can still be read.</param>
    /// <param name="smooth">The smoothing window that the fit used, or 0.</param>
    /// <param name="weak">Whether it used the weak form.</param>
    /// <param name="cancellation">Stops the pass.</param>
    public Sketch(SindyModel model, RowFeed rows, int smooth, bool weak, CancellationToken cancellation)
    {
        Variables variables = model.Shape.Terms.Variables;
        (this.model, this.cancellation, width, measuredWidth) =
            (model, cancellation, variables.All.Count, rows.Variables.All.Count);
        (MeasuredStates, IsWeak) = (rows.Variables.States.Count, weak);
        Equations = [.. WorstFitted(model).Select(Traces)];
        sampling = new Sampling([.. Equations.Select(traces => traces.Target)], model.Kind != ModelKind.Regression, smooth)
        {
            Order = model.Kind == ModelKind.Discrete ? 0 : IsSecondOrder ? 2 : 1,
        };
        window = new SampleWindow(rows.Variables, Math.Max(1, sampling.Reach));
        reader = new SampleReader(
            variables, sampling, [.. Enumerable.Range(0, width).Select(variable => (variable, variable))], width,
            TileRows);
        tile = new Tile(width + Equations.Count, TileRows);
        (inputs, times, fitted) =
            (new double[TileRows * width], new double[TileRows], new double[TileRows * model.Equations.Count]);
        (current, Longest) = (new Excerpt(width), new Excerpt(width));
        rows.Read!(Take);
        EndTrajectory();

        EquationTraces Traces(int equation)
        {
            int target = Names.IndexOf(model.Equations[equation], variables.All, "variable");
            return new EquationTraces(equation, target, IsSecondOrder ? target % MeasuredStates : target);
        }
    }

    /// <summary>The equations that are drawn: all, or those that fit worst.</summary>
    public IReadOnlyList<EquationTraces> Equations { get; }

    /// <summary>The beginning of the longest trajectory.</summary>
    public Excerpt Longest { get; private set; }

    public int MeasuredStates { get; }

    public bool IsSecondOrder => model.States.Count > MeasuredStates;

    /// <summary>Whether the fit was of the weak form's windows, and not of the differences that are drawn.</summary>
    public bool IsWeak { get; }

    public bool IsSmoothed => sampling.Window > 0;

    public int Trajectories { get; private set; }

    public long Rows { get; private set; }

    /// <summary>The rows that have a residual and were not trimmed.</summary>
    public long KeptRows { get; private set; }

    private static IEnumerable<int> WorstFitted(SindyModel model) => EquationText.Shown(model)
        .OrderBy(equation => model.Fit.RSquared.GetValueOrDefault(model.Equations[equation])).Take(MostEquations).Order();

    private void Take(ReadOnlySpan<double> samples, ReadOnlySpan<double> at, bool startsTrajectory)
    {
        if (startsTrajectory)
        {
            EndTrajectory();
            current.Restart(++Trajectories);
        }

        for (int first = 0, rows; first < at.Length; first += rows)
        {
            if (window.Room == 0)
            {
                Note(window.Final);
                window.Advance(window.Final);
            }

            rows = Math.Min(window.Room, at.Length - first);
            window.Append(samples.Slice(first * measuredWidth, rows * measuredWidth), double.NaN, at.Slice(first, rows), []);
        }
    }

    private void EndTrajectory()
    {
        if (window.Count >= sampling.FewestSamples(hasDerivatives: false))
            Note(window.Count);
        else
            Rows += window.Count;
        window.Clear();
        if (current.Rows > Longest.Rows)
            (current, Longest) = (Longest, current);
    }

    // Notes the window's rows that are still to do, up to one. The last sample of a map has no row.
    private void Note(int end)
    {
        cancellation.ThrowIfCancellationRequested();
        Dataset data = sampling.Prepare(window.AsDataset(Trajectories - 1));
        Trajectory trajectory = data.Trajectories[0];
        int last = Math.Min(end, trajectory.Rows), equations = model.Equations.Count;
        for (int first = window.Summed; first < last; first += TileRows)
        {
            int rows = tile.Rows = Math.Min(TileRows, last - first);
            reader.Read(data, first, tile);
            trajectory.Clock.CopyTo(first, times.AsSpan(0, rows));
            for (int variable = 0; variable < width; variable++)
                Strided.Scatter(tile[variable], inputs.AsSpan(0, rows * width), width, variable);
            model.Predict(inputs.AsSpan(0, rows * width), fitted.AsSpan(0, rows * equations), times.AsSpan(0, rows));
            for (int row = 0; row < rows; row++)
                NoteRow(row, trajectory.Samples.Span.Slice((first + row) * width, width));
        }

        Rows += end - last;
    }

    private bool IsTrimmedWithin(int reach)
    {
        IReadOnlyList<long> rows = model.Fit.TrimmedRows;
        return (nextTrimmed < rows.Count && rows[nextTrimmed] - Rows <= reach)
            || (nextTrimmed > 0 && Rows - rows[nextTrimmed - 1] <= reach);
    }

    private void NoteRow(int row, ReadOnlySpan<double> sample)
    {
        // The weak form trims bad samples alone, but they spoil their neighbours' differences too.
        bool trimmed = IsTrimmedWithin(0), spoiled = trimmed || (IsWeak && IsTrimmedWithin(sampling.Reach));
        (Rows, KeptRows, nextTrimmed) = (Rows + 1, KeptRows + (spoiled ? 0 : 1), nextTrimmed + (trimmed ? 1 : 0));
        current.Add(times[row], sample, IsSecondOrder ? spoiled : trimmed);
        for (int index = 0; index < Equations.Count; index++)
        {
            EquationTraces traces = Equations[index];
            (trimmed ? traces.Trimmed : traces.Kept).Add(Rows, sample[traces.Measured]);
            if (spoiled)
                continue;

            (double left, double right) = (tile[width + index][row], fitted[(row * model.Equations.Count) + traces.Equation]);
            traces.Residuals.Add(Rows, left - right);
            traces.ResidualSquares += (left - right) * (left - right);
            traces.Agreement.Add(left, right);
            if (Equations.Count == 1 && model.Kind != ModelKind.Regression && !IsSecondOrder)
            {
                traces.Portrait.Left.Add(sample[traces.Target], left);
                traces.Portrait.Right.Add(sample[traces.Target], right);
            }
        }
    }
}
