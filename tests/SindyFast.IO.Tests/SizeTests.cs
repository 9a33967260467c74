using System.Text;

namespace SindyFast.IO.Tests;

public sealed class SizeTests : FileTest
{
    [Theory]
    [InlineData("", "line 1:")]
    [InlineData("t,x\n", "line 2:")]
    [InlineData("t,x\n0,1\n\n1,2\n", "line 5:")]
    [InlineData("t,x\n0,1\n#", "line 3:")]
    public void A_line_past_16_MiB_is_past_the_limit(string before, string line)
    {
        string text = before + new string('1', (16 << 20) + 1) + "\n";
        string message = Assert.Throws<LimitExceededException>(() => Read(text)).Message;

        Assert.Contains(line, message);
        Assert.Contains("limit", message);
    }

    [Fact]
    public void A_line_of_15_MiB_is_read() =>
        Assert.Equal([1, 2], Values(Read($"t,x,note\n0,1,{new string('a', 15 << 20)}\n1,2,b\n")));

    [Fact]
    public void Too_many_columns_are_past_the_limit() => Assert.Contains(
        "limit", Assert.Throws<LimitExceededException>(() => Read("1" + new string(',', 1_000_000))).Message);

    [Fact]
    public void The_limit_on_values_holds_for_each_trajectory_alone()
    {
        var buffer = new SampleBuffer(mostValues: 6);
        var place = new FileLine("data.csv", 9);
        buffer.Append(4, place).Fill(1);
        ReadOnlyMemory<double> first = buffer.Finish();
        buffer.Append(2, place).Fill(2);
        buffer.Append(4, place).Fill(3);

        string message = Assert.Throws<LimitExceededException>(() => { buffer.Append(1, place); }).Message;

        Assert.Contains("line 9: the trajectory is past the limit of 6 values", message);
        Assert.Equal([1, 1, 1, 1], first.ToArray());
        Assert.Equal([2, 2, 3, 3, 3, 3], buffer.Finish().ToArray());
    }

    [Fact]
    public void Evenly_spaced_lines_are_one_run()
    {
        var lines = new RowLines();
        for (long row = 0; row < 1000; row++)
            lines.Add(new FileLine("data.csv", int.MaxValue + (2 * row)));

        Assert.Equal(1, lines.Runs);
        Assert.Equal(int.MaxValue + 1998L, lines.Locate(999).Line);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Streaming_ten_times_the_rows_allocates_no_more(bool manyRuns)
    {
        long Allocated(int rows)
        {
            string[] paths = [manyRuns ? WriteRuns(rows) : WriteRows(rows)];
            return Enumerable.Range(0, 3).Min(_ =>
            {
                // Opening is not counted, since what it allocates depends on how far the runtime has optimised it.
                using DataReader reader =
                    DataFile.Open(paths, new ReadOptions { Step = 1, Trajectory = "run", Threads = 1 });
                long before = GC.GetAllocatedBytesForCurrentThread(), seen = 0;
                reader.Read(chunk => seen += chunk.Rows);
                Assert.Equal(rows, seen);
                return GC.GetAllocatedBytesForCurrentThread() - before;
            });
        }

        // One byte for each further row would add 1.8 MB.
        long few = Allocated(200_000);
        Assert.InRange(Allocated(2_000_000), 0, few + 200_000);
    }

    [Fact]
    public void Progress_rises_to_one_and_reading_can_be_cancelled_midway()
    {
        string path = WriteRows(20_000);
        var options = new ReadOptions { Step = 1 };
        var shares = new List<double>();
        using var source = new CancellationTokenSource();

        DataFile.Read([path, path], options, new Listener(shares.Add));

        Assert.True(shares.Count > 4);
        Assert.Equal(shares.Order(), shares);
        Assert.Equal(1, shares[^1]);
        Assert.Throws<OperationCanceledException>(
            () => DataFile.Read([path], options, new Listener(_ => source.Cancel()), source.Token));
    }

    private string WriteRows(int rows) => Folder.Write(
        "long.csv", "run,x,note\n" + new StringBuilder().Insert(0, "first,1.25,\"a note\"\n", rows));

    private string WriteRuns(int rows) => Folder.Write(
        "runs.csv",
        "run,x,y\n" + string.Concat(Enumerable.Range(0, rows / 100).SelectMany(
            run => Enumerable.Repeat($"{10_000 + run},1.25,2.125\n", 100))));

    private sealed class Listener(Action<double> report) : IProgress<double>
    {
        public void Report(double value) => report(value);
    }
}
