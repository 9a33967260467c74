namespace SindyFast.Cli;

/// <summary>The start, the times and the controls of a simulation: from the options, or else from a file.</summary>
internal sealed class Scenario
{
    private readonly Invocation call;
    private readonly SindyModel model;
    private readonly string[] states;
    private readonly Measured? data, controls;

    public Scenario(Invocation call, SindyModel model)
    {
        (this.call, this.model, states) = (call, model, [.. model.States.Where(model.Equations.Contains)]);
        if (model.Controls.Count == 0)
            call.Refuse(
                "cannot apply, since the model has no controls. Leave it out.", SimulateCommand.Controls,
                SimulateCommand.Hold);
        if (call.Has(SimulateCommand.Data))
            call.Refuse("cannot go with --data, which starts at its own first time. Leave one out.", SimulateCommand.From);

        string? given = call.Text(SimulateCommand.Controls);
        if (call.Text(SimulateCommand.Data) is { } file)
        {
            data = Measured.Read(
                call, model, file,
                [.. states.Where(state => PositionOf(state) is null), .. given is null ? model.Controls : []]);
            controls = given is null && model.Controls.Count > 0 ? data : null;
        }

        if (given is not null && !AreConstants(given))
            controls = Measured.Read(call, model, given, [.. model.Controls]);
        if (controls is null)
            call.Refuse(
                "applies only to controls from a file. Give one with --controls or --data, or leave it out.",
                SimulateCommand.Hold);
        if ((data ?? controls) is null)
            call.Refuse("says how to read a file, but none is given with --data or --controls. Leave it out.", FileFlags);
    }

    public static Flag[] FileFlags => [DataOptions.Time, DataOptions.Trajectory, .. DataOptions.Format];

    public double[] Start() =>
        Values(SimulateCommand.Start, states, "state", state => data is null ? null : First(data, state));

    public ControlSignal? Controls() =>
        controls is not null
            ? ControlSignal.Sampled(controls.Times, controls.Rows(model.Controls), call.Has(SimulateCommand.Hold))
        : call.Has(SimulateCommand.Controls)
            ? ControlSignal.Constant(Values(SimulateCommand.Controls, [.. model.Controls], "control", _ => null))
        : model.Predictor.Reads.Any(variable => variable >= model.States.Count) ? throw new InvalidOptionException(
            $"The model has the controls {Printable.List(model.Controls)}. "
            + $"Give them as constants, --controls {model.Controls[0]}=1, or in a file, --controls FILE.")
        : null;

    public double[] Times(long maxSteps)
    {
        double[]? measured = (data ?? controls)?.Times;
        double from = call.Number(SimulateCommand.From) ?? measured?[0] ?? 0;
        double? until = call.Number(SimulateCommand.Until), step = call.Number(SimulateCommand.Step);
        int? steps = call.Whole(SimulateCommand.Steps);
        if (measured is null or [_] || step is not null || steps is not null)
        {
            until ??= step is null || steps is null ? measured?[^1] : null;
            if (model.Kind == ModelKind.Discrete && step is null && (measured is not null || until is null || steps is null))
                (step, until) =
                    (measured is [double first, double second, ..] ? second - first : 1, call.Number(SimulateCommand.Until));
            return TimeGrid.Make(from, until, step, steps, maxSteps, states.Length);
        }

        // Past the file's end, the rows go on at its mean step.
        double last = measured[^1], end = until ?? last, pace = (last - measured[0]) / (measured.Length - 1), slack = 1e-7 * pace;
        TimeGrid.RequireOrder(from, end);
        if (end - last > pace - slack)
            measured = [.. measured, .. TimeGrid.Make(last, end, pace, null, maxSteps, states.Length)[1..]];
        double[] before = [from, .. measured.Where(time => time > from && time < end - slack)];

        // A map has no state between two of its steps.
        return model.Kind == ModelKind.Discrete && !measured.Any(time => Math.Abs(time - end) <= slack)
            ? before
            : [.. before, end];
    }

    private static bool AreConstants(string text) => !File.Exists(text)
        && (text.Contains('=', StringComparison.Ordinal)
            || double.TryParse(text.Split(',')[0], System.Globalization.CultureInfo.InvariantCulture, out _));

    private string? PositionOf(string state) => state is [.. string position, '\''] && model.Kind == ModelKind.Continuous
        && model.Equations.Contains(position)
        && model.Coefficients.Where(kept => kept.Equation == position).ToArray() is [{ Value: 1 } link] && link.Term == state
        ? position
        : null;

    private double? First(Measured file, string state)
    {
        if (PositionOf(state) is not { } position)
            return file.Rows([state])[0];
        if (file.Times is not [double t0, double t1, double t2, ..])
            return null;

        // The slope of the parabola through the first three samples.
        double[] x = file.Rows([position]);
        double early = (x[1] - x[0]) / (t1 - t0), late = (x[2] - x[1]) / (t2 - t1);
        double velocity = early - ((late - early) * (t1 - t0) / (t2 - t0));
        call.Terminal.Note($"{state} starts at {EquationText.Rounded(velocity)}, the slope of the first three samples. "
            + "If they are noisy, give it with --start.");
        return velocity;
    }

    // Reads 1,2 or x=1,y=2.
    private double[] Values(Flag flag, string[] names, string kind, Func<string, double?> otherwise)
    {
        string[] items = call.List(flag) ?? [];
        double?[] values = new double?[names.Length];
        bool named = items.Any(item => item.Contains('=', StringComparison.Ordinal));
        if (!named && items.Length > 0 && items.Length != names.Length)
            throw new InvalidOptionException(
                $"{flag} has {Printable.Count(items.Length, "value")}, but needs one for each of {Printable.List(names)}.");
        foreach ((int place, string item) in items.Index())
        {
            int sign = item.LastIndexOf('=');
            if (named && sign < 0)
                throw new InvalidOptionException(
                    $"{flag} names some values but not {Printable.Quote(item)}. Name all, as in x=1,y=2, or none.");
            int index = named ? IndexOf(item[..sign].Trim(), names, kind) : place;
            values[index] = values[index] is null
                ? Invocation.ParseNumber(flag, item[(sign + 1)..])
                : throw new InvalidOptionException($"{flag} gives {Printable.Quote(names[index])} twice.");
        }

        return [.. names.Select((name, index) => values[index] ?? otherwise(name) ?? throw new InvalidOptionException(
            $"There is no value for the {kind} {Printable.Quote(name)}. "
            + $"Give {flag} one for each of {Printable.List(names)}, or use --data FILE."))];
    }

    private static int IndexOf(string typed, string[] names, string kind) =>
        Names.IndexOf(names.Contains(typed) ? typed : Column.FromHeader(typed, 0).Name, names, kind);
}
