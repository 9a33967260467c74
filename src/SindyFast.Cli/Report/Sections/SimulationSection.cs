using OxyPlot;

namespace SindyFast.Cli;

/// <summary>The data against a simulation: through time, and as phase portraits.</summary>
internal sealed class SimulationSection(SindyModel model, Sketch sketch, Labels labels, InlineSvg svg)
{
    private const int MostControls = 3, MostPortraits = 3, MostPortraitPoints = 3000, MostRowsAsDots = 600;
    private const string Title = "Data against simulation";

    private readonly Excerpt data = sketch.Longest;

    /// <summary>Whether the plots show every row that there is.</summary>
    public bool ShowsAllRows { get; private set; }

    public string Write(CancellationToken cancellation)
    {
        if (model.Kind == ModelKind.Regression || data.Rows < 2)
            return "";
        Rerun rerun;
        try
        {
            rerun = new Rerun(model, sketch, cancellation);
        }
        catch (InvalidInputException error)
        {
            return Html.Section("simulation", Title, Html.Paragraph("There is no simulation. " + error.Message))
                + Portraits(null);
        }

        ShowsAllRows = rerun.Rows + 1 >= sketch.Rows;
        bool completed = rerun.Path.StopReason == SimulationStopReason.Completed;
        int[] states = [.. sketch.Equations.Select(traces => traces.Measured)];
        int[] controls = [.. model.Predictor.Reads.Where(variable => variable >= model.States.Count).Take(MostControls)];
        return Html.Section(
            "simulation",
            Title,
            completed ? "" : Html.Alert(Failure(rerun.Path)),
            Html.Paragraph(Method(
                rerun, controls.Length > 0,
                completed ? states.Where(state => rerun.RSquared(state) < 0.8).Min(rerun.Parting) : null)),
            Legend(rerun.Rows, DataInk(rerun.Rows), Ink.ModelLine),
            Html.Block("stack", [.. states.Select(state => Course(rerun, state, completed)),
                .. controls.Select(control => Input(rerun.Rows, control))]))
            + Portraits(rerun);
    }

    private static Ink DataInk(int rows) => rows <= MostRowsAsDots ? Ink.Samples(rows) : Ink.DataLine;

    // The engine's advice on steps and tolerances is about options that a report does not have.
    private static string Failure(Simulation path) =>
        path.StopReason is SimulationStopReason.Stalled or SimulationStopReason.MaxSteps
        ? Invariant($"The simulation stalled at t = {path.EndTime:G7}: ")
            + "the model is very stiff or singular there. The plots show its path until then."
        : path.Message + " The plots show its path until then.";

    private string Method(Rerun rerun, bool driven, double? parting)
    {
        string which = sketch.Trajectories > 1
            ? Invariant($" of trajectory {data.Trajectory:N0} of {sketch.Trajectories:N0}")
            : "";
        string start = rerun.StartRows > 0
            ? Invariant($"the start that best fits the first {rerun.StartRows} samples")
            : "the first sample";
        return $"The model runs freely through {Printable.Count(rerun.Rows, "sample")}{which}, "
            + $"from {start}{(driven ? ", driven by the measured controls" : "")}."
            + (parting is null ? "" : Invariant($" It parts from the data at t = {parting:G7}. That points to a ")
                + "wrong or missing term, unless the system is chaotic: then the phase portraits are the better test.");
    }

    private string Legend(int rows, Ink measured, Ink? simulated, string name = "simulation") => Html.Block(
        "legend", measured.Key("data"), simulated?.Key(name) ?? "",
        data.Kept(rows).Count() < rows ? Ink.Trimmed.Key("trimmed") : "");

    private string Course(Rerun rerun, int state, bool completed)
    {
        double score = completed ? rerun.RSquared(state) : double.NaN;
        var chart = new Chart(TimeLabel, labels.Variable(state))
        {
            Remark = double.IsFinite(score) ? $"R² {Html.Minus(ModelText.Share(score))}" : "",
        };
        return AddData(chart, DataInk(rerun.Rows), rerun.Rows, row => new DataPoint(data.Time(row), data[row, state]))
            .Add(Ink.ModelLine, rerun.Course(state), Claim.Nearby)
            .Strip(svg);
    }

    private string Input(int rows, int control) => new Chart(TimeLabel, labels.Variable(control)) { Remark = "control" }
        .Add(Ink.DenseLine, Enumerable.Range(0, rows).Select(row => new DataPoint(data.Time(row), data[row, control])))
        .Strip(svg, height: 100);

    private string TimeLabel => model.Kind == ModelKind.Discrete && data.Time(1) - data.Time(0) == 1 ? "step" : "time";

    private Chart AddData(Chart chart, Ink ink, int rows, Func<int, DataPoint> point) => chart
        .Add(ink, data.Kept(rows).Select(point))
        .Add(Ink.Trimmed, Enumerable.Range(0, rows).Where(data.IsTrimmed).Select(point), Claim.None);

    private string Portraits(Rerun? rerun)
    {
        if (sketch is { IsSecondOrder: false, Equations: [EquationTraces only] })
        {
            IReadOnlyList<DataPoint> measured = only.Portrait.Left.Points;
            Chart chart = new Chart(labels.Variable(only.Target), labels.Left(only.Equation))
                .Add(Ink.Samples(measured.Count), measured).Add(Ink.ModelDots, only.Portrait.Right.Points, Claim.Nearby);
            return Html.Section(
                "portrait", "Phase portrait", Legend(0, Ink.DataDots, Ink.ModelDots, "model"),
                Html.Block("panels", chart.Panel(svg)));
        }

        IEnumerable<(int Across, int Up)> planes = sketch.IsSecondOrder
            ? sketch.Equations.Select(traces => (traces.Measured, traces.Target))
            : sketch.Equations.SelectMany(
                (second, index) => sketch.Equations.Take(index).Select(first => (first.Target, second.Target)));
        int rows = rerun?.Rows ?? data.Rows;
        Ink ink = model.Kind == ModelKind.Discrete ? Ink.ModelDots : Ink.ModelLine with { Size = 0.9 };
        return Html.Section(
            "portrait",
            "Phase portrait",
            sketch.IsSecondOrder
                ? Html.Paragraph("The data's velocities are differences of its positions, which amplify noise.")
                : "",
            Legend(rows, Ink.DataDots, rerun is null ? null : ink),
            Html.Block("panels", planes.Take(MostPortraits).Select(Portrait)));

        string Portrait((int Across, int Up) plane)
        {
            var chart = new Chart(labels.Variable(plane.Across), labels.Variable(plane.Up));
            AddData(chart, Ink.Samples(rows), rows, row => new DataPoint(data[row, plane.Across], data[row, plane.Up]));
            IEnumerable<DataPoint> path =
                rerun?.Column(plane.Across).Zip(rerun.Column(plane.Up), (x, y) => new DataPoint(x, y)) ?? [];
            return chart.Add(ink, path.Where((_, row) => row % (1 + (rows / MostPortraitPoints)) == 0), Claim.Nearby)
                .Panel(svg);
        }
    }
}
