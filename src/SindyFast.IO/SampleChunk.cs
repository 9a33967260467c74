namespace SindyFast.IO;

/// <summary>Consecutive samples of one trajectory. The memory is reused once the sink returns.</summary>
public readonly struct SampleChunk
{
    /// <summary>The samples, row after row: the states, then the controls. All are finite.</summary>
    public ReadOnlyMemory<double> Samples { get; internal init; }

    /// <summary>The time of each sample. Empty with a fixed step, and in a regression.</summary>
    public ReadOnlyMemory<double> Times { get; internal init; }

    /// <summary>The fixed step, if the options give one and this is no regression.</summary>
    public double? Step { get; internal init; }

    /// <summary>The time of the first sample. With a fixed step, each run starts at 0 and dropped rows count.</summary>
    public double Start { get; internal init; }

    /// <summary>Whether the first sample starts a new trajectory.</summary>
    public bool StartsTrajectory { get; internal init; }

    /// <summary>The number of samples, 1 or more.</summary>
    public int Rows => Lines.Length;

    internal FileLine Origin { get; init; }

    /// <summary>How many lines each sample lies after <see cref="Origin"/>.</summary>
    internal ReadOnlyMemory<long> Lines { get; init; }

    /// <summary>The file and line on which a sample starts.</summary>
    /// <param name="row">The sample, counted from 0 in this chunk.</param>
    public FileLine Locate(int row)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(row);
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual(row, Rows);
        return Origin.After(Lines.Span[row]);
    }
}
