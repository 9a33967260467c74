using System.Runtime.ExceptionServices;

namespace SindyFast;

/// <summary>
/// A parallel loop on the thread pool that allocates nothing. The caller works too, and never waits for a helper that
/// has not started, so a busy pool costs speed but cannot stall it. It runs one loop at a time.
/// </summary>
internal sealed class Workers : IThreadPoolWorkItem
{
    private const int MostThreads = 1024;

    // Yield for this many spins before sleeping: a millisecond's sleep is longer than a whole fit.
    private const int SpinsBeforeSleep = 20_000;

    private Action<int, int>? body;
    private ExceptionDispatchInfo? failure;
    private int items;
    private int nextItem;
    private int freeSeats;
    private int queued;
    private int running;

    public Workers(int? threads) => Threads = Math.Min(threads ?? Environment.ProcessorCount, MostThreads);

    public int Threads { get; }

    public CancellationToken Cancellation { get; set; }

    /// <summary>
    /// Calls work(item, worker) for each item. Calls that overlap have different workers, all below the limit.
    /// </summary>
    public void For(int count, int workerLimit, Action<int, int> work)
    {
        int helpers = Math.Min(Math.Min(workerLimit, Threads), count) - 1;
        (body, items, nextItem) = (work, count, 0);
        Volatile.Write(ref freeSeats, helpers);

        // A helper that was queued for an earlier loop and has yet to start serves this one.
        for (int missing = helpers - Volatile.Read(ref queued); missing > 0; missing--)
        {
            Interlocked.Increment(ref queued);
            ThreadPool.UnsafeQueueUserWorkItem(this, preferLocal: false);
        }

        Work(worker: 0);

        Interlocked.Exchange(ref freeSeats, 0);
        var wait = default(SpinWait);
        while (Volatile.Read(ref running) > 0)
            wait.SpinOnce(SpinsBeforeSleep);

        ExceptionDispatchInfo? failed = failure;
        (body, failure) = (null, null);
        failed?.Throw();
    }

    void IThreadPoolWorkItem.Execute()
    {
        Interlocked.Increment(ref running);
        Interlocked.Decrement(ref queued);
        int seat = Interlocked.Decrement(ref freeSeats);
        if (seat >= 0)
            Work(worker: seat + 1);
        Interlocked.Decrement(ref running);
    }

    private void Work(int worker)
    {
        try
        {
            for (int item; failure is null && (item = Interlocked.Increment(ref nextItem) - 1) < items;)
            {
                Cancellation.ThrowIfCancellationRequested();
                body!(item, worker);
            }
        }
        catch (Exception error)
        {
            Interlocked.CompareExchange(ref failure, ExceptionDispatchInfo.Capture(error), null);
        }
    }
}
