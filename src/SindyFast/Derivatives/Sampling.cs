using static System.FormattableString;

namespace SindyFast;

/// <summary>How the left sides of the equations come from the samples.</summary>
/// <param name="Targets">The variable behind each equation.</param>
/// <param name="Differentiate">Whether a left side is the variable's derivative, or the variable itself.</param>
/// <param name="Window">The Savitzky–Golay window over the states, or 0 for no smoothing.</param>
internal sealed record Sampling(int[] Targets, bool Differentiate, int Window)
{
    /// <summary>How many samples to each side of it a row is made from.</summary>
    public int Reach => Differentiate ? (Window / 2) + FiniteDifference.Points - 1 : 0;

    /// <summary>The shortest trajectory that has rows.</summary>
    public int FewestSamples(bool hasDerivatives) => Math.Max(Window, Differentiate && !hasDerivatives ? FiniteDifference.Points : 1);

    /// <summary>Refuses a dataset whose trajectories are too short for this, or have no times.</summary>
    public void Check(Dataset data)
    {
        if (data.Rows == 0)
            throw new InvalidInputException("The dataset is empty: add a trajectory before fitting.");

        for (int index = 0; Differentiate && index < data.Trajectories.Length; index++)
        {
            Trajectory trajectory = data.Trajectories[index];
            if (trajectory.Clock.IsNone)
            {
                throw new InvalidInputException(Invariant(
                    $"Trajectory {index + 1} has no times, so it has no derivatives. Add it with a step or with times, or name a response."));
            }

            if (trajectory.Rows < Window)
                throw TooFew(data.Origin.Trajectory + index, trajectory.Rows, Invariant($"a smoothing window of {Window} needs that many"));
            if (trajectory.Derivatives.IsEmpty && trajectory.Rows < FiniteDifference.Points)
                throw TooFew(data.Origin.Trajectory + index, trajectory.Rows, Invariant($"derivatives need at least {FiniteDifference.Points}"));
        }
    }

    private static InvalidInputException TooFew(int trajectory, int rows, string need) =>
        new(Invariant($"Too few samples: trajectory {trajectory + 1} has {rows}, and {need}."));
}
