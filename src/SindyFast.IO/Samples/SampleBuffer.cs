using static System.FormattableString;

namespace SindyFast.IO;

/// <summary>
/// Collects the values of one trajectory after another. Short trajectories share a block, and only the unfinished
/// one is copied when its block is full.
/// </summary>
/// <param name="mostValues">The most that one trajectory may hold.</param>
internal sealed class SampleBuffer(int mostValues)
{
    private const int SmallestBlock = 1 << 12;
    private const int LargestSharedBlock = 1 << 20;

    private double[] block = [];
    private int start, end;
    private long finished;

    /// <summary>Room for more values, all of which the caller must write.</summary>
    public Span<double> Append(int count, FileLine place)
    {
        if (count > block.Length - end)
            Grow(count, place);
        end += count;
        return block.AsSpan(end - count, count);
    }

    /// <summary>Ends the trajectory and returns its values.</summary>
    public ReadOnlyMemory<double> Finish()
    {
        ReadOnlyMemory<double> values = block.AsMemory(start..end);
        finished += values.Length;
        start = end;
        return values;
    }

    private void Grow(int count, FileLine place)
    {
        int kept = end - start;
        long needed = (long)kept + count;
        if (needed > mostValues)
        {
            throw new LimitExceededException(
                Invariant($"{place}: the trajectory is past the limit of {mostValues:N0} values. ")
                + "Split it into several files or with --trajectory, or read fewer columns with --states.");
        }

        long shared = Math.Clamp(2L * block.Length, SmallestBlock, LargestSharedBlock);
        int length = (int)Math.Min(Math.Max(2 * needed, shared), mostValues);
        double[] larger = Allocate(length, place);
        block.AsSpan(start..end).CopyTo(larger);
        (block, start, end) = (larger, 0, kept);
    }

    private double[] Allocate(int length, FileLine place)
    {
        double bytes = sizeof(double) * ((double)finished + (end - start) + length);
        try
        {
            return Limits.Fits(bytes) ? GC.AllocateUninitializedArray<double>(length) : throw TooLarge();
        }
        catch (OutOfMemoryException)
        {
            throw TooLarge();
        }

        LimitExceededException TooLarge() => new(
            Invariant($"{place}: the samples are past the memory limit of {Limits.AvailableBytes / 1e6:N0} MB. ")
            + "Read fewer rows, or fewer columns with --states.");
    }
}
