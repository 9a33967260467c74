namespace SindyFast.Tests;

public class DatasetTests
{
    private readonly Dataset data = new(["x", "y"], ["u"]);

    [Fact]
    public void Rows_are_counted_and_located_through_all_trajectories()
    {
        foreach (int rows in (int[])[2, 1, 3])
            data.Add(new double[3 * rows], step: 1);

        Assert.Equal(6, data.Rows);
        Assert.Equal([0, 0, 1, 2, 2, 2], Enumerable.Range(0, 6).Select(row => data.TrajectoryOf(row)));
        Assert.Equal("sample 2 of trajectory 3", data.Locate(4));
    }

    [Fact]
    public void Samples_are_not_copied()
    {
        double[] samples = new double[6];
        data.Add(samples, step: 1);
        Assert.True(data.Trajectories[0].Samples.Span == samples);
    }

    [Fact]
    public void Columns_become_rows()
    {
        double[][] columns = [[1, 2], [3, 4], [5, 6]];
        data.AddColumns(columns, step: 1);
        data.AddColumns(columns, times: [0, 0.5]);
        Assert.Equal([1, 3, 5, 2, 4, 6], data.Trajectories[0].Samples.ToArray());
        Assert.Equal([1, 3, 5, 2, 4, 6], data.Trajectories[1].Samples.ToArray());
    }

    [Fact]
    public void Columns_that_are_too_few_or_ragged_are_refused_by_name()
    {
        Assert.Contains("2 columns", Assert.Throws<InvalidInputException>(() => data.AddColumns([[1.0], [2.0]], 1)).Message);
        Assert.Contains("'u' has 2 values",
            Assert.Throws<InvalidInputException>(() => data.AddColumns([[1.0], [2.0], [3.0, 4.0]], 1)).Message);
        Assert.Equal(0, data.Rows);
    }

    [Theory]
    [InlineData("at least one state")]
    [InlineData("name is empty", "x", " ")]
    [InlineData("name is empty", "x", null)]
    [InlineData("Two variables are named 'u'", "x", "u")]
    public void Bad_names_are_refused(string cause, params string[] states) =>
        AssertRefused(cause, () => _ = new Dataset(states, ["u"]));

    [Fact]
    public void A_unit_needs_a_known_variable() => AssertRefused(
        "Did you mean 'angle'?", () =>
            _ = new Dataset("angle") { Units = new Dictionary<string, string> { ["angel"] = "rad" } });

    [Fact]
    public void A_null_unit_is_refused() => AssertRefused(
        "unit of 'angle' is null", () =>
            _ = new Dataset("angle") { Units = new Dictionary<string, string> { ["angle"] = null } });

    [Fact]
    public void Arrays_of_the_wrong_size_are_refused()
    {
        AssertRefused("empty", () => data.Add(Array.Empty<double>(), step: 1));
        AssertRefused("7 values do not make whole samples of 3", () => data.Add(new double[7], step: 1));
        AssertRefused("2 samples but 3 times", () => data.Add(new double[6], new double[] { 0, 1, 2 }));
        AssertRefused("need 4 derivatives", () => data.Add(new double[6], step: 1, derivatives: new double[6]));
    }

    [Theory]
    [InlineData(0, 0, "time step")]
    [InlineData(-1, 0, "time step")]
    [InlineData(double.NaN, 0, "time step")]
    [InlineData(double.PositiveInfinity, 0, "time step")]
    [InlineData(1, double.NaN, "start time")]
    public void A_bad_step_or_start_is_refused(double step, double start, string cause) =>
        AssertRefused(cause, () => data.Add(new double[9], step, start));

    [Theory]
    [InlineData(1, "sample 3 has time 1 after 1")]
    [InlineData(0.5, "sample 3 has time 0.5 after 1")]
    [InlineData(double.NaN, "sample 3 is NaN")]
    [InlineData(double.PositiveInfinity, "sample 3 is Infinity")]
    public void Times_must_be_finite_and_increase(double last, string cause) =>
        AssertRefused(cause, () => data.Add(new double[9], new[] { 0, 1, last }));

    [Fact]
    public void Times_that_are_even_but_for_rounding_become_a_step()
    {
        double[] times = [.. Enumerable.Range(300, 1000).Select(i => i / 100.0)];
        Clock clock = Clock.Measured(times);
        Assert.True(clock.IsEven);
        Assert.Equal(0.01, clock.Step, 1e-17);
        Assert.Equal(8, clock[500], 1e-14);

        times[500] += 1e-9;
        Assert.Equal(times[500], Clock.Measured(times)[500]);
    }

    [Fact]
    public void A_value_that_is_not_finite_is_located_only_if_it_is_used()
    {
        data.Add(new double[9], step: 1);
        data.Add(new[] { 0, 0, 0, 0, 0, double.NaN }, step: 1, derivatives: new[] { 0, double.NegativeInfinity, 0, 0 });

        data.RequireFinite([0]);
        AssertRefused("The value of 'u' is NaN at sample 2 of trajectory 2", () => data.RequireFinite([0, 2]));
        AssertRefused("The derivative of 'y' is -Infinity at sample 1 of trajectory 2", () => data.RequireFinite([1]));
    }

    private static void AssertRefused(string cause, Action action) =>
        Assert.Contains(cause, Assert.Throws<InvalidInputException>(action).Message);
}
