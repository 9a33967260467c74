using static System.FormattableString;

namespace SindyFast;

/// <summary>How the left sides of the equations come from the samples.</summary>
/// <param name="Targets">The variable behind each equation.</param>
/// <param name="Differentiate">Whether a left side is the variable's derivative, or the variable itself.</param>
/// <param name="Window">The Savitzky–Golay window over the states, or 0 for no smoothing.</param>
internal sealed record Sampling(int[] Targets, bool Differentiate, int Window)
{
    /// <summary>Which derivative of a measured state a left side is: 1 or 2, or 0 for the next sample of a map.</summary>
    public int Order { get; init; } = 1;

    /// <summary>Whether a row is a window of the weak form.</summary>
    public bool Weak { get; init; }

    /// <summary>The largest share of samples that the weak form may leave out as outliers.</summary>
    public double OutlierShare { get; init; }

    public bool NeedsTimes => Differentiate && Order > 0;

    /// <summary>How many samples to each side of it a row is made from.</summary>
    public int Reach => Differentiate ? (Window / 2) + (Math.Max(Order, 1) * (FiniteDifference.Points - 1)) : 0;

    /// <summary>The shortest trajectory that has rows.</summary>
    public int FewestSamples(bool hasDerivatives) =>
        Math.Max(Window, Order == 0 ? 2 : Differentiate && (!hasDerivatives || Order == 2) ? FiniteDifference.Points : 1);

    /// <summary>The variable of a dataset that a term's variable is read or worked out from.</summary>
    public int Source(int variable, Dataset data) =>
        Order == 2 && variable >= data.States.Count ? variable - data.States.Count : variable;

    /// <summary>The dataset whose first derivatives, given or by differences, are the left sides.</summary>
    public Dataset Prepare(Dataset data) => Order switch
    {
        0 => NextSamples.Paired(data),
        2 => SecondOrder.Differenced(data, smoothed: Window > 0),
        _ => data,
    };

    /// <summary>Refuses a dataset whose trajectories are too short for this, or have no times.</summary>
    public void Check(Dataset data)
    {
        if (data.Rows == 0)
            throw new InvalidInputException("The dataset is empty: add a trajectory before fitting.");

        for (int index = 0; Differentiate && index < data.Trajectories.Length; index++)
        {
            Trajectory trajectory = data.Trajectories[index];
            if ((Weak || Order == 0) && !trajectory.Derivatives.IsEmpty)
            {
                throw new InvalidInputException(Invariant(
                    $"Trajectory {index + 1} came with derivatives, which {(Weak ? "the weak form" : "a map")} has no use for. Add it without them."));
            }

            if (NeedsTimes && trajectory.Clock.IsNone)
            {
                throw new InvalidInputException(Invariant(
                    $"Trajectory {index + 1} has no times, so it has no derivatives. Add it with a step or with times, or name a response."));
            }

            if (trajectory.Rows < Window)
                throw TooFew(
                    data.Origin.Trajectory + index, trajectory.Rows,
                    Invariant($"a smoothing window of {Window} needs that many"));
            if (FewestSamples(!trajectory.Derivatives.IsEmpty) is int fewest && trajectory.Rows < fewest)
                throw TooFew(
                    data.Origin.Trajectory + index, trajectory.Rows,
                    Invariant($"{(Order == 0 ? "a map needs" : "derivatives need")} at least {fewest}"));
        }
    }

    private static InvalidInputException TooFew(int trajectory, int rows, string need) =>
        new(Invariant($"Too few samples: trajectory {trajectory + 1} has {rows}, and {need}."));
}
