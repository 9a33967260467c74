namespace SindyFast.Testing;

internal static class Allocation
{
    /// <summary>
    /// The bytes that this thread allocates each time that it repeats some work. It is the least of several counts, since
    /// the runtime adds to one now and then: when it compiles, empties an array pool, or collects in the background.
    /// </summary>
    public static long WhenRepeated(Action work)
    {
        long least = long.MaxValue;
        for (int attempt = 0; attempt < 8; attempt++)
        {
            long before = GC.GetAllocatedBytesForCurrentThread();
            work();
            least = Math.Min(least, GC.GetAllocatedBytesForCurrentThread() - before);
        }

        return least;
    }
}
