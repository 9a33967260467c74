namespace SindyFast.Cli;

/// <summary>
/// Most of a short run goes on compiling code. So while the main thread compiles the parser and the reader, a spare
/// core compiles the engine, by fitting a few samples that are then thrown away.
/// </summary>
internal static class WarmUp
{
    private const int Rows = 64;

    public static void Start(string[] words)
    {
        if (words is ["fit", ..] && Environment.ProcessorCount > 1
            && !Array.Exists(words, word => word.StartsWith("--threads", StringComparison.Ordinal)))
            new Thread(Fit) { IsBackground = true }.Start();
    }

    private static void Fit()
    {
        double[] times = new double[Rows], samples = new double[2 * Rows];
        for (int row = 0; row < Rows; row++)
            (times[row], samples[2 * row], samples[(2 * row) + 1]) = (row / 8.0, Math.Sin(row / 4.0), Math.Cos(row / 3.0));
        try
        {
            var stream = new Accumulator(new Dataset("x", "y"), new FitOptions { Backend = Backend.Managed, Threads = 1 });
            stream.Add(samples, times);
            stream.EndTrajectory();
            ModelText.Print(new Terminal(TextWriter.Null, TextWriter.Null), stream.Fit());
        }
        catch (OutOfMemoryException)
        {
            // The real work has taken the memory, and will say so.
        }
    }
}
