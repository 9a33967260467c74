namespace SindyFast;

/// <summary>
/// Second-order equations as first-order ones. Each state x gains a state x', so a sample holds the positions, their
/// velocities in the same order, then the controls.
/// </summary>
internal static class SecondOrder
{
    public static Variables Extend(Variables measured)
    {
        string[] velocities = [.. measured.States.Select(state => state + "'")];
        foreach (string taken in velocities.Intersect(measured.All))
        {
            throw new InvalidInputException(
                $"At order 2 the velocity of '{taken[..^1]}' is named '{taken}', but a variable has that name already. Rename it, or leave it out.");
        }

        return new Variables([.. measured.States, .. velocities], [.. measured.Controls]);
    }

    /// <summary>A trajectory's samples with room for the velocities, which are 0.</summary>
    public static double[] Widen(Trajectory trajectory, int positions)
    {
        int width = trajectory.Samples.Length / trajectory.Rows, wider = width + positions;
        double bytes = (double)sizeof(double) * trajectory.Rows * wider;
        if ((double)trajectory.Rows * wider > Array.MaxLength || !Limits.Fits(2 * bytes))
            throw Limits.OutOfMemory(
                "A copy of the samples with their velocities", 2 * bytes, "Cut the trajectory into shorter ones.");

        ReadOnlySpan<double> samples = trajectory.Samples.Span;
        double[] widened = new double[trajectory.Rows * wider];
        for (int row = 0; row < trajectory.Rows; row++)
        {
            for (int variable = 0; variable < width; variable++)
                widened[(row * wider) + variable + (variable < positions ? 0 : positions)] = samples[(row * width) + variable];
        }

        return widened;
    }

    /// <summary>
    /// The samples with velocities from central differences, or the caller's derivatives where there are any. Unless they
    /// are to be smoothed first, the accelerations come with them, from three-point second differences.
    /// </summary>
    public static Dataset Differenced(Dataset measured, bool smoothed)
    {
        var extended = new Dataset(Extend(measured.Variables));
        int positions = measured.States.Count, width = measured.Variables.All.Count;
        foreach (Trajectory trajectory in measured.Trajectories)
        {
            bool supplied = !trajectory.Derivatives.IsEmpty;
            double[] samples = Widen(trajectory, positions), values = new double[trajectory.Rows],
                slopes = new double[trajectory.Rows];
            double[] derivatives = supplied || smoothed ? [] : new double[trajectory.Rows * 2 * positions];
            var difference = new FiniteDifference(trajectory.Rows);
            difference.Prepare(trajectory, 0, trajectory.Rows);
            for (int position = 0; position < positions; position++)
            {
                Strided.Gather(trajectory.Samples.Span, width, position, values);
                if (supplied)
                    Strided.Gather(trajectory.Derivatives.Span, positions, position, slopes);
                else
                    difference.Apply(values, slopes);
                Strided.Scatter(slopes, samples, width + positions, positions + position);
                if (derivatives.Length == 0)
                    continue;

                Accelerate(trajectory.Clock, values, slopes);
                Strided.Scatter(slopes, derivatives, 2 * positions, positions + position);
            }

            extended.Add(trajectory, samples, derivatives);
        }

        return extended;
    }

    // The ends continue the line through their two neighbours, which on even times is the usual four-point formula.
    private static void Accelerate(Clock clock, ReadOnlySpan<double> values, Span<double> accelerations)
    {
        int last = values.Length - 1;
        for (int i = 1; i < last; i++)
        {
            double change = ((values[i + 1] - values[i]) / Interval(i)) - ((values[i] - values[i - 1]) / Interval(i - 1));
            accelerations[i] = 2 * change / (Interval(i - 1) + Interval(i));
        }

        (accelerations[0], accelerations[last]) = (accelerations[1], accelerations[last - 1]);
        if (last > 2)
        {
            accelerations[0] += (accelerations[1] - accelerations[2]) * Interval(0) / Interval(1);
            accelerations[last] += (accelerations[last - 1] - accelerations[last - 2]) * Interval(last - 1) / Interval(last - 2);
        }

        double Interval(int from) => clock.IsEven ? clock.Step : clock[from + 1] - clock[from];
    }
}
