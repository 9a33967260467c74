namespace SindyFast;

/// <summary>
/// A map's rows: each sample but a trajectory's last, with the next sample's states where derivatives would be.
/// </summary>
internal static class NextSamples
{
    /// <summary>Nothing is copied unless there are controls.</summary>
    public static Dataset Paired(Dataset data)
    {
        var paired = new Dataset(data.Variables);
        int states = data.States.Count, width = data.Variables.All.Count;
        foreach (Trajectory trajectory in data.Trajectories)
        {
            ReadOnlyMemory<double> next = trajectory.Samples[width..];
            if (states < width)
            {
                double[] copy = new double[(trajectory.Rows - 1) * states];
                for (int row = 0; row < trajectory.Rows - 1; row++)
                    next.Span.Slice(row * width, states).CopyTo(copy.AsSpan(row * states));
                next = copy;
            }

            paired.Add(trajectory, trajectory.Samples[..^width], next);
        }

        return paired;
    }
}
