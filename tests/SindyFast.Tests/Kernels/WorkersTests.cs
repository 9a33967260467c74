namespace SindyFast.Tests;

public class WorkersTests
{
    [Theory]
    [InlineData(1)]
    [InlineData(4)]
    public void From_both_ends_each_item_runs_once_and_the_caller_takes_the_first_ones(int threads)
    {
        var workers = new Workers(threads);
        for (int count = 0; count < 300; count++)
        {
            int[] runs = new int[count];
            var own = new List<int>();
            workers.For(count, threads, Visit, fromBothEnds: true);

            Assert.All(runs, times => Assert.Equal(1, times));
            Assert.Equal(Enumerable.Range(0, own.Count), own);

            void Visit(int item, int worker)
            {
                Thread.SpinWait(20);
                Interlocked.Increment(ref runs[item]);
                if (worker == 0)
                    own.Add(item);
            }
        }
    }

    [Theory]
    [InlineData(1, 8)]
    [InlineData(4, 1)]
    [InlineData(4, 2)]
    [InlineData(4, 8)]
    public void Each_item_runs_once_and_no_worker_is_in_two_calls(int threads, int limit)
    {
        var workers = new Workers(threads);

        // Many short loops, so that helpers queued for one loop arrive during a later one.
        for (int loop = 0; loop < 2000; loop++)
        {
            int[] runs = new int[loop % 23], busy = new int[Math.Min(threads, limit)];
            workers.For(runs.Length, limit, (item, worker) =>
            {
                Assert.Equal(1, Interlocked.Increment(ref busy[worker]));
                Thread.SpinWait(5);
                Interlocked.Increment(ref runs[item]);
                Interlocked.Decrement(ref busy[worker]);
            });
            Assert.Equal(runs.Length, runs.Count(count => count == 1));
        }
    }

    [Fact]
    public void Items_run_at_the_same_time()
    {
        using var meeting = new Barrier(2);
        new Workers(2).For(2, 2, (_, _) => Assert.True(meeting.SignalAndWait(TimeSpan.FromMinutes(1))));
    }

    [Fact]
    public void One_thread_means_the_callers_own()
    {
        int caller = Environment.CurrentManagedThreadId;
        new Workers(1).For(100, 8, (_, _) => Assert.Equal(caller, Environment.CurrentManagedThreadId));
    }

    [Fact]
    public void An_error_reaches_the_caller_unwrapped_and_the_next_loop_runs()
    {
        var workers = new Workers(3);
        Assert.Throws<FitFailedException>(() => workers.For(100, 3, (item, _) =>
        {
            if (item == 40)
                throw new FitFailedException("Item 40.");
        }));

        int total = 0;
        workers.For(100, 3, (item, _) => Interlocked.Add(ref total, item));
        Assert.Equal(4950, total);
    }

    [Fact]
    public void Cancellation_stops_the_loop_between_items()
    {
        using var source = new CancellationTokenSource();
        int started = 0;
        Assert.Throws<OperationCanceledException>(() => new Workers(3) { Cancellation = source.Token }.For(1000, 3, (_, _) =>
        {
            Interlocked.Increment(ref started);
            source.Cancel();
        }));
        Assert.InRange(started, 1, 3);
    }
}
