namespace SindyFast.IO;

/// <summary>Reports the share of all files that has been read, and honours cancellation.</summary>
internal sealed class ReadMeter(long totalBytes, IProgress<double>? progress, CancellationToken cancellationToken)
{
    private long completed;
    private double reported;

    public void Report(double bytesOfCurrentFile)
    {
        // A pipe has no length, and a file may grow while it is read.
        double share = (completed + bytesOfCurrentFile) / totalBytes;
        if (share > reported && share < 1)
            progress?.Report(reported = share);
        cancellationToken.ThrowIfCancellationRequested();
    }

    public void Complete(long bytes) => completed += bytes;

    public void Finish() => progress?.Report(1);
}
