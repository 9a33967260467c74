namespace SindyFast.IO.Tests;

/// <summary>Writes text to a scratch file and reads it back.</summary>
public abstract class FileTest : IDisposable
{
    private protected ScratchFolder Folder { get; } = new();

    public void Dispose()
    {
        Folder.Dispose();
        GC.SuppressFinalize(this);
    }

    protected Recording Read(string text, ReadOptions options = null) =>
        DataFile.Read([Folder.Write("data.csv", text)], options);

    protected Recording Read(byte[] bytes, ReadOptions options = null)
    {
        File.WriteAllBytes(Folder.PathOf("data.csv"), bytes);
        return DataFile.Read([Folder.PathOf("data.csv")], options);
    }

    protected string Refusal(string text, ReadOptions options = null) =>
        Assert.Throws<InvalidInputException>(() => Read(text, options)).Message;

    protected static double[] Values(Recording recording) =>
        [.. Runs(recording).SelectMany(run => run.Samples.ToArray())];

    protected static double[] Times(Recording recording) =>
    [
        .. from run in Runs(recording)
           where !run.Clock.IsNone
           from row in Enumerable.Range(0, run.Rows)
           select run.Clock[row],
    ];

    protected static int[] Lengths(Recording recording) => [.. Runs(recording).Select(run => run.Rows)];

    protected static long[] Lines(Recording recording) =>
        [.. Enumerable.Range(0, (int)recording.Data.Rows).Select(row => recording.Locate(row).Line)];

    private static Trajectory[] Runs(Recording recording) => recording.Data.Trajectories.ToArray();
}
