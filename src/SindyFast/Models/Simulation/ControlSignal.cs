using static System.FormattableString;

namespace SindyFast;

/// <summary>Gives the controls at one time. It is called at trial points too, and not in order of time.</summary>
/// <param name="time">The time.</param>
/// <param name="state">The simulated states, for feedback.</param>
/// <param name="controls">Receives a value for each of the model's controls.</param>
public delegate void ControlFunction(double time, ReadOnlySpan<double> state, Span<double> controls);

/// <summary>The values of a model's controls through time.</summary>
public sealed class ControlSignal
{
    private readonly double[] times;
    private readonly double[] values;
    private readonly bool hold;
    private readonly ControlFunction? function;

    private ControlSignal(double[] times, double[] values, bool hold, ControlFunction? function) =>
        (this.times, this.values, this.hold, this.function) = (times, values, hold, function);

    internal bool IsFunction => function is not null;

    private int Width => values.Length / times.Length;

    /// <summary>Controls that never change.</summary>
    /// <param name="values">A value for each of the model's controls.</param>
    public static ControlSignal Constant(params ReadOnlySpan<double> values) =>
        new([double.NegativeInfinity], RequireFinite(values), hold: true, null);

    /// <summary>Measured controls, joined by straight lines. Steps end at each sample, so corners cost no accuracy.</summary>
    /// <param name="times">The time of each sample, strictly increasing. They must cover the simulation.</param>
    /// <param name="values">The controls at those times, row after row.</param>
    /// <param name="hold">
    /// Whether each sample instead holds until the next, and the last for good, as a digital controller's do.
    /// </param>
    public static ControlSignal Sampled(ReadOnlySpan<double> times, ReadOnlySpan<double> values, bool hold = false)
    {
        Simulator.RequireIncreasing(times, "the controls");
        return values.Length % times.Length == 0
            ? new ControlSignal(times.ToArray(), RequireFinite(values), hold, null)
            : throw new InvalidInputException(Invariant(
                $"{values.Length} control values do not make whole rows for {times.Length} times."));
    }

    /// <summary>Controls that code computes from the time and the state.</summary>
    /// <param name="function">The code.</param>
    public static ControlSignal From(ControlFunction function)
    {
        ArgumentNullException.ThrowIfNull(function);
        return new ControlSignal([double.NegativeInfinity], [], hold: true, function);
    }

    internal void RequireFits(IReadOnlyList<string> controls, double from, double to)
    {
        if (controls.Count == 0)
            throw new InvalidInputException("The model has no controls, but some were given. Leave them out.");
        if (!IsFunction && Width != controls.Count)
        {
            throw new InvalidInputException(Invariant(
                $"The model has {controls.Count} controls ({Names.List(controls)}), but each sample gives {Width}."));
        }

        // Two ways of computing one time may differ in the last digits.
        double slack = 1e-14 * Math.Max(Math.Abs(from), Math.Abs(to));
        if (from < times[0] - slack || (!hold && to > times[^1] + slack))
        {
            throw new InvalidInputException(Invariant(
                $"The controls run from t = {times[0]} to {times[^1]}, but are needed from {from} to {to}. Give more samples, or simulate less."));
        }
    }

    /// <summary>
    /// The piece that holds just after <paramref name="elapsed"/> from an origin, looking on from an earlier piece.
    /// </summary>
    internal int PieceAt(double origin, double elapsed, int piece)
    {
        while (EndOf(piece) - origin <= elapsed)
            piece++;
        return piece;
    }

    internal double EndOf(int piece) => piece + 1 < times.Length ? times[piece + 1] : double.PositiveInfinity;

    /// <summary>The controls by one piece's formula, so that a step up to a jump does not see what follows it.</summary>
    internal void Evaluate(int piece, double origin, double elapsed, ReadOnlySpan<double> state, Span<double> controls)
    {
        if (function is not null)
        {
            function(origin + elapsed, state, controls);
            return;
        }

        values.AsSpan(piece * controls.Length, controls.Length).CopyTo(controls);
        if (hold || piece + 1 == times.Length)
            return;
        double share = (elapsed - (times[piece] - origin)) / (times[piece + 1] - times[piece]);
        for (int control = 0; control < controls.Length; control++)
            controls[control] += share * (values[((piece + 1) * controls.Length) + control] - controls[control]);
    }

    private static double[] RequireFinite(ReadOnlySpan<double> values)
    {
        double[] copy = values.ToArray();
        return Array.FindIndex(copy, value => !double.IsFinite(value)) is >= 0 and int index
            ? throw new InvalidInputException(Invariant(
                $"Control value {index + 1} is {copy[index]}. Controls must be finite."))
            : copy;
    }
}
