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
    private int lastItem;
    private bool bothEnds;
    private int freeSeats;
    private int queued;
    private int running;

    public Workers(int? threads) => Threads = Math.Min(threads ?? Environment.ProcessorCount, MostThreads);

    public int Threads { get; }

    public CancellationToken Cancellation { get; set; }

    /// <summary>How many items of the present loop have been started.</summary>
    public int Started => Math.Min(nextItem, items);

    /// <summary>
    /// Calls work(item, worker) for each item. Calls that overlap have different workers, all below the limit.
    /// </summary>
    /// <param name="count">The number of items.</param>
    /// <param name="workerLimit">The most threads to use.</param>
    /// <param name="work">What to do for an item.</param>
    /// <param name="fromBothEnds">
    /// Whether the caller takes items from the first on, and the others from the last back. Its items are then neighbours
    /// in memory, and the same ones in the next such loop, so they need not move between the cores' caches.
    /// </param>
    public void For(int count, int workerLimit, Action<int, int> work, bool fromBothEnds = false)
    {
        int helpers = Math.Min(Math.Min(workerLimit, Threads), count) - 1;
        (body, items, nextItem, lastItem, bothEnds) = (work, count, 0, count, fromBothEnds);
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
            for (int item, own = 0; failure is null && (item = Interlocked.Increment(ref nextItem) - 1) < items;)
            {
                Cancellation.ThrowIfCancellationRequested();
                body!(!bothEnds ? item : worker == 0 ? own++ : Interlocked.Decrement(ref lastItem), worker);
            }
        }
        catch (Exception error)
        {
            Interlocked.CompareExchange(ref failure, ExceptionDispatchInfo.Capture(error), null);
        }
    }
}
