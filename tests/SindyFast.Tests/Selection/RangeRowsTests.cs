namespace SindyFast.Tests;

public class RangeRowsTests
{
    [Fact]
    public void Rows_are_neighbours_only_within_one_range_of_one_trajectory()
    {
        var data = new Dataset("x");
        data.Add(new double[10], 0.1);
        data.Add(new double[20], 0.1);
        var plan = new FitPlan(data.Variables, new FitOptions());
        var rows = new RangeRows(plan.OpenRows(), plan.Problem.Sampling);
        rows.Bind(data);
        rows.Pick((6, 15), (3, 3), (22, 30), (0, 2));

        Assert.Equal(19, rows.Rows);
        Assert.Equal(
            [(0L, 4), (4L, 5), (9L, 8), (17L, 2)],
            rows.DifferencedRuns.ToArray().Select(run => (run.FirstRow, run.Rows)));
    }
}
