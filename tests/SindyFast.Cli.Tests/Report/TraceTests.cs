using OxyPlot;

namespace SindyFast.Cli.Tests;

public sealed class TraceTests
{
    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void A_million_points_thin_to_a_few_thousand_that_keep_every_spike(bool isOrdered)
    {
        var (trace, random) = (new Trace(isOrdered), new Random(1));
        DataPoint[] spikes = [new(7, 30), new(333_333, -20), new(500_001, 10), new(999_999, 40)];
        Dictionary<double, double> heights = spikes.ToDictionary(spike => spike.X, spike => spike.Y);
        for (int row = 0; row < 1_000_000; row++)
            trace.Add(row, heights.GetValueOrDefault(row, random.NextDouble()));
        Assert.InRange(trace.Points.Count, 1000, 20_000);
        Assert.Equal(spikes, trace.Points.Where(point => Math.Abs(point.Y) > 1));
    }
}
