using static SindyFast.Tests.KernelData;

namespace SindyFast.Tests;

/// <summary>Differences and smoothing, on datasets of two states and a control.</summary>
public class SampleReaderKernelTests
{
    private const int X = 0, Y = 1, U = 2, RateOfY = 3, RateOfX = 4;

    private static readonly int[] Capacities = [1, 2, 3, 8, 29, 256];

    private readonly Random random = new(7);
    private readonly Dataset data = new(["x", "y"], ["u"]);

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void A_parabola_is_differentiated_exactly_up_to_both_ends(bool even)
    {
        double[] times =
            [.. ((int[])[3, 4, 61, 3, 300]).SelectMany(rows => AddRun(rows, even, t => [t * t, 5 - (2 * t), 0]))];
        Assert.All(Capacities, capacity =>
        {
            double[][] columns = Read(window: 0, capacity);
            AssertNear([.. times.Select(t => 2 * t)], columns[RateOfX], 1e-10);
            AssertNear([.. times.Select(_ => -2.0)], columns[RateOfY], 1e-10);
            AssertSame([.. times.Select(t => t * t)], columns[X]);
        });
    }

    // (−3x₀ + 4x₁ − x₂)/2h at the start, (xᵢ₊₁ − xᵢ₋₁)/2h inside, and the mirror of the first at the end.
    [Fact]
    public void Differences_match_a_worked_example()
    {
        data.Add(new double[] { 1, 0, 0, 2, 0, 0, 4, 0, 0, 8, 0, 0, 16, 0, 0 }, step: 0.5);
        AssertNear([1, 3, 6, 12, 20], Read(window: 0, 8)[RateOfX], 1e-14);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void A_constant_has_a_derivative_of_exactly_zero(bool even)
    {
        AddRun(40, even, _ => [1e9 / 3, -0.1, 0]);
        AssertSame(new double[40], Read(window: 0, 16)[RateOfX]);
    }

    [Theory]
    [InlineData(true, 5)]
    [InlineData(true, 21)]
    [InlineData(false, 5)]
    [InlineData(false, 21)]
    public void Smoothing_leaves_a_cubic_unchanged(bool even, int window)
    {
        double[] times =
            [.. ((int[])[window, 90, window + 1]).SelectMany(rows => AddRun(rows, even, t => [t * t * t, t * t, 0]))];
        Assert.All(Capacities, capacity =>
        {
            double[][] columns = Read(window, capacity);
            AssertNear([.. times.Select(t => t * t * t)], columns[X], 1e-11);
            AssertNear([.. times.Select(t => 2 * t)], columns[RateOfY], 1e-9);
        });
    }

    // Savitzky and Golay's table for a cubic over 7 samples, as the response to one sample in the middle.
    [Fact]
    public void Smoothing_has_the_published_weights_and_leaves_controls_alone()
    {
        double[] samples = new double[3 * 17];
        samples[(3 * 8) + X] = samples[(3 * 8) + U] = 21;
        data.Add(samples, step: 0.5);
        double[][] columns = Read(window: 7, 8);
        AssertNear([0, -2, 3, 6, 7, 6, 3, -2, 0], columns[X].AsSpan(4, 9), 1e-13);
        AssertNear([3, 8, 4, 0, -4, -8, -3], columns[RateOfX].AsSpan(5, 7), 1e-13);
        AssertSame([0, 21, 0], columns[U].AsSpan(7, 3));
    }

    // Over five even samples, the residual of a cubic is the data's projection on (1, −4, 6, −4, 1).
    [Fact]
    public void The_ends_take_the_end_windows_cubic()
    {
        double[] samples = new double[3 * 10];
        samples[X] = samples[(3 * 9) + X] = 70;
        data.Add(samples, step: 1);
        AssertNear([69, 4, -6, 0, 0, 0, 0, -6, 4, 69], Read(window: 5, 4)[X], 1e-12);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(9)]
    public void The_result_does_not_depend_on_where_tiles_are_cut(int window)
    {
        foreach (int rows in (int[])[9, 70, 10, 33])
            AddRun(rows, even: rows % 2 == 0, _ => random.Reals(3));

        double[][] whole = Read(window, 256);
        for (int capacity = 1; capacity < data.Rows; capacity++)
            Assert.All(Read(window, capacity), (column, index) => AssertNear(whole[index], column, 1e-12));
    }

    [Fact]
    public void Supplied_derivatives_replace_differences_in_their_own_trajectory()
    {
        data.Add(new double[] { 1, 2, 3 }, step: 1, derivatives: new double[] { 10, 20 });
        data.Add(new double[] { 0, 0, 0, 1, 2, 0, 2, 4, 0 }, step: 1);
        data.Add(new double[] { 4, 5, 6, 7, 8, 9 }, step: 1, derivatives: new double[] { 30, 40, 50, 60 });
        Assert.All(Capacities, capacity =>
        {
            double[][] columns = Read(window: 0, capacity);
            AssertSame([10, 1, 1, 1, 30, 50], columns[RateOfX]);
            AssertSame([20, 2, 2, 2, 40, 60], columns[RateOfY]);
            AssertSame([2, 0, 2, 4, 5, 8], columns[Y]);
        });
    }

    [Fact]
    public void A_regression_reads_its_responses_as_they_are()
    {
        data.Add(new double[] { 1, 2, 3, 4, 5, 6 });
        double[][] columns = Read(new Sampling([U, X], Differentiate: false, Window: 0), 4);
        Assert.Equal([[1, 4], [2, 5], [3, 6], [3, 6], [1, 4]], columns);
    }

    [Theory]
    [InlineData(2, 0, "Too few samples: trajectory 2 has 2, and derivatives need at least 3.")]
    [InlineData(6, 7, "Too few samples: trajectory 2 has 6, and a smoothing window of 7 needs that many.")]
    public void A_short_trajectory_is_refused_by_number(int rows, int window, string message)
    {
        data.Add(new double[3 * 10], step: 1);
        data.Add(new double[3 * rows], step: 1);
        Assert.Equal(
            message, Assert.Throws<InvalidInputException>(() => new Sampling([X], true, window).Check(data)).Message);
    }

    [Fact]
    public void Derivatives_need_rows_and_times()
    {
        var sampling = new Sampling([X], Differentiate: true, Window: 0);
        Assert.Contains("empty", Assert.Throws<InvalidInputException>(() => sampling.Check(data)).Message);
        data.Add(new double[3 * 10]);
        Assert.Contains("no times", Assert.Throws<InvalidInputException>(() => sampling.Check(data)).Message);
    }

    private double[] AddRun(int rows, bool even, Func<double, double[]> sample)
    {
        double start = random.Uniform(-2, 2);
        double[] times =
            [.. Enumerable.Range(0, rows).Select(i => start + (0.02 * (i + (even ? 0 : random.Uniform(-0.4, 0.4)))))];
        data.Add(times.SelectMany(sample).ToArray(), times);
        return times;
    }

    private double[][] Read(int window, int capacity) =>
        Read(new Sampling([Y, X], Differentiate: true, window), capacity);

    private double[][] Read(Sampling sampling, int capacity)
    {
        var reader = new SampleReader(data.Variables, sampling, [(X, X), (Y, Y), (U, U)], RateOfY, capacity);
        var tile = new Tile(5, capacity);
        double[][] columns = [.. Enumerable.Range(0, 5).Select(_ => new double[data.Rows])];
        for (int first = 0; first < data.Rows; first += capacity)
        {
            tile.Rows = (int)Math.Min(capacity, data.Rows - first);
            tile.Values.Fill(double.NaN);
            reader.Read(data, first, tile);
            for (int column = 0; column < columns.Length; column++)
                tile[column].CopyTo(columns[column].AsSpan(first));
        }

        return columns;
    }
}
