namespace SindyFast;

/// <summary>One unbroken run of samples. Nothing is differenced or smoothed across its ends.</summary>
/// <param name="Samples">The states and controls, row after row.</param>
/// <param name="Rows">The number of samples.</param>
/// <param name="FirstRow">The number of samples in the dataset's earlier trajectories.</param>
/// <param name="Clock">When each sample was taken.</param>
/// <param name="Derivatives">The caller's derivatives of the states, row after row, or empty.</param>
internal sealed record Trajectory(
    ReadOnlyMemory<double> Samples, int Rows, long FirstRow, Clock Clock, ReadOnlyMemory<double> Derivatives);
