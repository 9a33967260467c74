namespace SindyFast.Tests;

public class LassoTests
{
    public static TheoryData<int> Seeds => [.. Enumerable.Range(0, 20)];

    [Theory]
    [MemberData(nameof(Seeds))]
    public void The_optimality_conditions_hold_on_the_rows(int seed)
    {
        // Powers of one positive variable are nearly parallel, which is where coordinate descent alone stalls.
        var random = new Random(seed);
        int rows = random.Next(60, 400), terms = random.Next(2, 40), powers = Math.Min(terms, random.Next(7));
        double alpha = Math.Pow(10, random.Uniform(-5, 0.5));
        double[][] theta = [.. Enumerable.Range(0, rows).Select(_ => random.Uniform(0, 3)).Select(x =>
            Enumerable.Range(0, terms).Select(k => k < powers ? Math.Pow(x, k) : x + random.Gaussian()).ToArray())];
        double[] y = [.. theta.Select(row => (2 * row[0]) - (3 * row[^1]) + random.Gaussian())];
        string[] names = [.. Enumerable.Range(0, terms).Select(k => $"c{k}")];
        SindyModel model = Sindy.Solve(
            [.. theta.SelectMany(row => row)], names, y, ["y"],
            new FitOptions { Optimizer = new Lasso { Threshold = alpha }, Refit = Refit.None, RecordObjective = true });

        double[] x = [.. names.Select(name => model.Coefficient("y", name))];
        double[] residuals = [.. theta.Zip(y, (row, target) => target - row.Zip(x, (a, b) => a * b).Sum())];
        for (int k = 0; k < terms; k++)
        {
            double pull = theta.Zip(residuals, (row, residual) => row[k] * residual).Sum() / rows / alpha;
            Assert.InRange(x[k] == 0 ? Math.Abs(pull) - 1 : Math.Abs(pull - Math.Sign(x[k])), -1, 2e-5);
        }

        Assert.Equal(StopReason.Converged, model.Fit.StopReason);
        Assert.Equal((residuals.Sum(r => r * r) / (2 * rows)) + (alpha * x.Sum(Math.Abs)), model.Fit.Objective[^1], 1e-8);
    }
}
