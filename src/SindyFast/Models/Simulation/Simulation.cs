namespace SindyFast;

/// <summary>How a simulation ended.</summary>
public enum SimulationStopReason
{
    /// <summary>It reached the last time.</summary>
    Completed,

    /// <summary>A state grew without bound.</summary>
    BlewUp,

    /// <summary>The steps became too short to reach the end, as at a singularity or in a very stiff model.</summary>
    Stalled,

    /// <summary>An equation had no finite value, as with the logarithm of a negative state.</summary>
    NotFinite,

    /// <summary>It used up <see cref="SimulationOptions.MaxSteps"/>.</summary>
    MaxSteps,
}

/// <summary>The path of a model from one start. If the simulation stopped early, this is the path so far.</summary>
public sealed class Simulation
{
    internal Simulation()
    {
    }

    /// <summary>The names of the states that have an equation, in the order of a row's values.</summary>
    public IReadOnlyList<string> States { get; internal init; } = [];

    /// <summary>The times that were asked for and reached.</summary>
    public ReadOnlyMemory<double> Times { get; internal init; }

    /// <summary>The states at those times, row after row. All are finite.</summary>
    public ReadOnlyMemory<double> Samples { get; internal init; }

    /// <summary>How the simulation ended.</summary>
    public SimulationStopReason StopReason { get; internal init; }

    /// <summary>The time at which it ended, which may lie past the last of <see cref="Times"/>.</summary>
    public double EndTime { get; internal init; }

    /// <summary>When and why it ended, for people.</summary>
    public string Message { get; internal init; } = "";

    /// <summary>The steps tried.</summary>
    public long Steps { get; internal init; }

    /// <summary>A copy of one state's value at each of <see cref="Times"/>.</summary>
    /// <param name="state">The state's name.</param>
    public double[] Column(string state)
    {
        double[] column = new double[Times.Length];
        Strided.Gather(Samples.Span, States.Count, Names.IndexOf(state, States, "simulated state"), column);
        return column;
    }

    /// <summary>The <see cref="Message"/>.</summary>
    public override string ToString() => Message;
}
