namespace SindyFast.Tests;

public class WindowTests
{
    [Fact]
    public void Three_samples_give_Simpsons_rule()
    {
        Windows windows = Cover([0, 0.5, 1], new WindowShape(1, 1));
        Assert.Equal(1, windows.Count);
        Assert.Equal([-1, 0, 1], windows.Left(windows[0]).ToArray(), (a, b) => Math.Abs(a - b) < 1e-15);
        Assert.Equal([1 / 6.0, 4 / 6.0, 1 / 6.0], windows.Right(windows[0]).ToArray(), (a, b) => Math.Abs(a - b) < 1e-15);
    }

    [Fact]
    public void Three_samples_give_Numerovs_rule_at_order_2()
    {
        Windows windows = Cover([0, 1, 2], new WindowShape(2, 1));
        Assert.Equal([1, -2, 1], windows.Left(windows[0]).ToArray(), (a, b) => Math.Abs(a - b) < 1e-15);
        Assert.Equal([1 / 12.0, 10 / 12.0, 1 / 12.0], windows.Right(windows[0]).ToArray(), (a, b) => Math.Abs(a - b) < 1e-15);
    }

    [Theory]
    [InlineData(1, 1, 0)]
    [InlineData(1, 7, 0)]
    [InlineData(1, 7, 0.9)]
    [InlineData(1, 200, 0.9)]
    [InlineData(2, 1, 0.9)]
    [InlineData(2, 5, 0)]
    [InlineData(2, 5, 0.9)]
    public void Every_window_is_exact_for_a_polynomial_of_degree_8(int order, int stride, double jitter)
    {
        var random = new Random(0);
        double[] times = [.. Enumerable.Range(0, 60).Select(i => (i + (jitter * random.NextDouble())) / 32)];
        Windows windows = Cover(times, new WindowShape(order, stride));
        double[] values = [.. times.Select(t => Math.Pow(t - 1, 8))];
        double[] derivatives = [.. times.Select(t => order == 1 ? 8 * Math.Pow(t - 1, 7) : 56 * Math.Pow(t - 1, 6))];
        Assert.NotEqual(0, windows.Count);
        for (int k = 0; k < windows.Count; k++)
        {
            Window window = windows[k];
            Assert.Equal(ShortSpan.Dot(windows.Right(window), window.In(derivatives)),
                ShortSpan.Dot(windows.Left(window), window.In(values)), 1e-10);
        }
    }

    [Fact]
    public void The_search_finds_the_set_that_trying_all_sets_finds()
    {
        const int terms = 10, order = terms + 1, rows = 60;
        for (int seed = 0; seed < 30; seed++)
        {
            // The columns share one strong direction, as the terms of a library do.
            var random = new Random(seed);
            double[] shared = Records.Noisy(new double[rows], 3, seed), triangle = new double[order * order];
            double[] matrix = [.. Enumerable.Range(0, order * rows).Select(index => shared[index % rows] + random.Gaussian())];
            for (int row = 0; row < rows; row++)
                matrix[(terms * rows) + row] = matrix[row] - matrix[(3 * rows) + row] + matrix[(7 * rows) + row]
                    + random.Gaussian();
            Householder.FoldRows(triangle, order, matrix, rows, rows, default);

            var fit = new SubsetFit(triangle, terms);
            var evidence = new Evidence([.. Enumerable.Repeat(6.0, terms)], rows, 1e-9);
            int[] best = Enumerable.Range(0, 1 << terms)
                .Select(mask => Enumerable.Range(0, terms).Where(term => ((mask >> term) & 1) == 1).ToArray())
                .MinBy(set => fit.Fit(set) ? (rows * Math.Log(fit.Squares)) + (6 * set.Length) : double.PositiveInfinity);
            Assert.Equal(best, new SubsetSearch(fit, evidence, [terms], [], default).Best.Terms);
        }
    }

    private static Windows Cover(double[] times, WindowShape shape)
    {
        var data = new Dataset("x");
        data.Add(new double[times.Length], times);
        var windows = new Windows(shape);
        windows.Cover(new Stretch(data.Trajectories[0], 0, times.Length));
        return windows;
    }
}
