using System.Globalization;
using System.Runtime.CompilerServices;
using static System.FormattableString;

namespace SindyFast;

/// <summary>One run of a model through the times asked for.</summary>
internal sealed class Simulator
{
    private const int StepsBetweenReports = 4096;

    private readonly Dynamics dynamics;
    private readonly SimulationOptions options;
    private readonly IProgress<double>? progress;
    private readonly CancellationToken cancellation;
    private readonly bool discrete;
    private readonly double[] times;
    private readonly double[] values;
    private readonly int size;
    private int rows = 1;
    private long steps;

    // Measured from the first time, as is every time below.
    private double elapsed;
    private double elapsedAtPaceCheck;

    public Simulator(
        SindyModel model,
        ReadOnlySpan<double> start,
        ReadOnlySpan<double> times,
        SimulationOptions options,
        IProgress<double>? progress,
        CancellationToken cancellation)
    {
        RequireIncreasing(times, "the simulation");
        (this.options, this.progress, this.cancellation, discrete) =
            (options, progress, cancellation, model.Kind == ModelKind.Discrete);
        dynamics = new Dynamics(model, options.Controls, times[0]);
        options.Controls?.RequireFits(model.Controls, times[0], times[discrete && times.Length > 1 ? ^2 : ^1]);
        size = dynamics.States.Length;
        if (start.Length != size && start.Length != model.States.Count)
        {
            throw new InvalidInputException(Invariant(
                $"The start has {start.Length} values, but needs one for each of {Names.List(dynamics.States)}."));
        }

        double count = (double)times.Length * size, bytes = sizeof(double) * (count + times.Length);
        if (count > Array.MaxLength || !Limits.Fits(bytes))
        {
            throw Limits.OutOfMemory(Invariant(
                $"A simulation of {size:N0} states at {times.Length:N0} times"), bytes, "Ask for fewer times.");
        }

        (this.times, values) = (times.ToArray(), new double[times.Length * size]);
        for (int i = 0; i < size; i++)
        {
            values[i] = start[start.Length == size ? i : dynamics.Variables[i]];
            if (!double.IsFinite(values[i]))
            {
                throw new InvalidInputException(Invariant(
                    $"The start of '{dynamics.States[i]}' is {values[i]}. It must be finite."));
            }
        }
    }

    private double Duration => times[^1] - times[0];

    public static void RequireIncreasing(ReadOnlySpan<double> times, string owner)
    {
        if (times.IsEmpty)
            throw new InvalidInputException($"The list of times of {owner} is empty.");
        for (int i = 0; i < times.Length; i++)
        {
            if (!double.IsFinite(times[i] - times[0]) || (i > 0 && times[i] <= times[i - 1]))
            {
                throw new InvalidInputException(Invariant(
                    $"Time {i + 1} of {owner} is {times[i]}. Times must be finite and strictly increasing."));
            }
        }
    }

    public Simulation Run()
    {
        cancellation.ThrowIfCancellationRequested();
        Halt? halt = discrete ? Iterate() : Integrate();
        double end = halt is null ? times[^1] : times[0] + elapsed;
        if (halt is null)
            progress?.Report(1);

        // Enough digits to tell the time from the start, even where that is a timestamp.
        string when = end.ToString(Math.Abs(times[0]) > 100 * Duration ? "G15" : "G7", CultureInfo.InvariantCulture);
        return new Simulation
        {
            States = dynamics.States.AsReadOnly(),
            Times = times.AsMemory(0, rows),
            Samples = values.AsMemory(0, rows * size),
            StopReason = halt?.StopReason ?? SimulationStopReason.Completed,
            EndTime = end,
            Message = halt is null
                ? $"The simulation reached t = {when}."
                : $"The simulation stopped at t = {when}: {halt.Cause}",
            Steps = steps,
        };
    }

    private Halt? Iterate()
    {
        for (; rows < times.Length; elapsed = times[rows++] - times[0])
        {
            if (!TakeStep())
                return Halt.AtStepLimit(options.MaxSteps);

            // A held control that changes at this time, but for rounding, has changed.
            dynamics.EnterPiece(elapsed + (1e-9 * (times[rows] - times[rows - 1])));
            dynamics.Evaluate(elapsed, Row(rows - 1), Row(rows));
            if (!AllFinite(Row(rows)))
                return Halt.NotFinite(dynamics.States, Row(rows - 1), Row(rows));
        }

        return null;
    }

    [MethodImpl(Jit.Hot)]
    private Halt? Integrate()
    {
        double largest = Math.Abs(values[Halt.Largest(Row(0))]);
        double absolute =
            options.AbsoluteTolerance ?? (options.RelativeTolerance * (largest is > 1e-250 and < 1 ? largest : 1));
        var stepper = new Dop853(dynamics, Row(0).ToArray(), options.RelativeTolerance, absolute);
        double longest =
            options.MaxStepSize ?? (dynamics.IsForced ? Duration / Math.Clamp(times.Length / 4.0, 100, 1e6) : Duration);
        double proposed = 0, pieceEnd = 0, error = 0;
        while (rows < times.Length)
        {
            if (elapsed == pieceEnd)
            {
                pieceEnd = Math.Min(dynamics.EnterPiece(elapsed), Duration);
                stepper.Begin(elapsed);
                if (!AllFinite(stepper.Slope))
                    return Halt.NotFinite(dynamics.States, stepper.State, stepper.Slope);
                proposed = proposed == 0 ? stepper.FirstStep(Duration) : proposed;
            }

            // The step is a difference of two times, so that the time takes no rounding that the state does not share.
            double end = Math.Min(elapsed + Math.Min(proposed, longest), pieceEnd), step = end - elapsed;
            if ((end < pieceEnd || !(error <= 1)) && step <= 4 * (Math.BitIncrement(elapsed) - elapsed))
            {
                return double.IsNaN(error)
                    ? Halt.NotFinite(dynamics.States, stepper.State, stepper.Slope)
                    : Halt.StepVanished(dynamics.States, stepper.State, stepper.Slope, Math.Max(step, proposed));
            }

            if (!TakeStep())
                return Halt.AtStepLimit(options.MaxSteps);
            if (CheckPace(stepper.State) is { } halt)
                return halt;

            bool afterRejection = !(error <= 1);
            error = stepper.Try(elapsed, step);
            if (error <= 1 && times[rows] - times[0] < end && !stepper.PrepareInterpolant(elapsed, step))
                error = double.NaN;

            // The error goes as the eighth power of the step.
            double factor = double.IsNaN(error)
                ? 0.2
                : Math.Clamp(0.9 / Math.Sqrt(Math.Sqrt(Math.Sqrt(error))), 0.2, afterRejection ? 1 : 6);
            bool cutShort = error <= 1 && end == pieceEnd;
            proposed = Math.Max(step * factor, cutShort ? proposed : 0);
            if (error <= 1)
                Advance(stepper, end);
        }

        return null;
    }

    private void Advance(Dop853 stepper, double end)
    {
        for (; times[rows] - times[0] < end; rows++)
            stepper.Interpolate((times[rows] - times[0] - elapsed) / (end - elapsed), Row(rows));
        stepper.Accept();
        for (elapsed = end; rows < times.Length && times[rows] - times[0] == end; rows++)
            stepper.State.CopyTo(Row(rows));
    }

    private bool TakeStep()
    {
        cancellation.ThrowIfCancellationRequested();
        if (steps == options.MaxSteps)
            return false;
        if (++steps % StepsBetweenReports == 0)
            progress?.Report(elapsed / Duration);
        return true;
    }

    // After each hundredth of the steps allowed, gives up if ten times the limit would not do at that pace.
    private Halt? CheckPace(ReadOnlySpan<double> state)
    {
        long window = Math.Max(options.MaxSteps / 100, 10_000);
        if (steps % window != 0)
            return null;

        double needed = Math.Min(window * (Duration - elapsed) / (elapsed - elapsedAtPaceCheck), 1e300);
        elapsedAtPaceCheck = elapsed;
        return needed > 10.0 * options.MaxSteps
            ? Halt.TooSlow(dynamics.States, Row(0), state, needed, options.MaxSteps)
            : null;
    }

    private static bool AllFinite(ReadOnlySpan<double> values) => double.IsFinite(values[Halt.Largest(values)]);

    private Span<double> Row(int row) => values.AsSpan(row * size, size);
}
