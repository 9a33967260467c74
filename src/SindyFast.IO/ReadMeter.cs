namespace SindyFast.IO;

/// <summary>Counts the bytes read from all files, reports progress and honours cancellation.</summary>
internal sealed class ReadMeter(long totalBytes, IProgress<double>? progress, CancellationToken cancellationToken)
{
    private long bytesRead;

    public void Advance(int bytes)
    {
        cancellationToken.ThrowIfCancellationRequested();
        bytesRead += bytes;

        // A pipe has no length, and a file may grow while it is read.
        if (bytes > 0 && bytesRead < totalBytes)
            progress?.Report((double)bytesRead / totalBytes);
    }

    public void Finish() => progress?.Report(1);
}
