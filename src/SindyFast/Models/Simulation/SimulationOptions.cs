namespace SindyFast;

/// <summary>The settings of one simulation. A discrete map uses only the controls and the step limit.</summary>
public sealed record SimulationOptions
{
    /// <summary>The controls' values through time. Needed if the model's terms read a control.</summary>
    public ControlSignal? Controls { get; init; }

    /// <summary>The error allowed in one step, as a share of each state's size: from 1e-15 to 0.1.</summary>
    public double RelativeTolerance
    {
        get;
        init => field = value is >= 1e-15 and <= 0.1
            ? value
            : throw OptionRange.Refusal("The relative tolerance", "from 1e-15 to 0.1", value);
    } = 1e-10;

    /// <summary>
    /// The error allowed in one step in a state near zero. Null takes the relative tolerance, times the largest starting
    /// value if that is between 0 and 1.
    /// </summary>
    public double? AbsoluteTolerance
    {
        get;
        init => field = value is double size ? OptionRange.Positive(size, "The absolute tolerance") : null;
    }

    /// <summary>
    /// The longest step. Null sets no bound, unless time or a control function drives the model: then steps stay within
    /// a hundredth of the run and four mean output intervals, so that they do not pass over a pulse.
    /// </summary>
    public double? MaxStepSize
    {
        get;
        init => field = value is double size ? OptionRange.Positive(size, "The longest step") : null;
    }

    /// <summary>The most steps to try, counting those that are rejected.</summary>
    public long MaxSteps
    {
        get;
        init => field = value >= 1 ? value : throw OptionRange.Refusal("The step limit", "1 or more", value);
    } = 10_000_000;
}
