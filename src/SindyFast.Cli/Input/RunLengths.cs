namespace SindyFast.Cli;

/// <summary>Refuses a trajectory that is too short to use, while it is still known where in which file it starts.</summary>
internal sealed class RunLengths(int fewest)
{
    private FileLine start;
    private long rows;

    public void Add(SampleChunk chunk)
    {
        if (chunk.StartsTrajectory)
        {
            EndTrajectory();
            (start, rows) = (chunk.Locate(0), 0);
        }

        rows += chunk.Rows;
    }

    public void EndTrajectory()
    {
        if (rows > 0 && rows < fewest)
        {
            throw new InvalidInputException(
                Invariant($"{start}: too few samples. The trajectory that starts here has {rows}, and needs at least {fewest}. ")
                + "Add samples, or leave it out.");
        }
    }
}
