// Fits a damped spiral, x' = -0.1 x + 2 y and y' = -2 x - 0.1 y, from one array for each variable.
using SindyFast;

const double Step = 0.005;
double[] times = [.. Enumerable.Range(0, 4000).Select(row => row * Step)];
double[] x = [.. times.Select(t => Math.Exp(-0.1 * t) * Math.Sin(2 * t))];
double[] y = [.. times.Select(t => Math.Exp(-0.1 * t) * Math.Cos(2 * t))];

var data = new Dataset("x", "y");
data.AddColumns([x, y], Step);
SindyModel model = Sindy.Fit(data, new FitOptions
{
    Library = Library.Polynomial(3),
    Optimizer = new Sr3 { Threshold = 0.05 },
});
Console.WriteLine(model);

// A good model retraces the data from its first sample.
double miss = model.Simulate([x[0], y[0]], times).Column("x")
    .Zip(x, (simulated, measured) => Math.Abs(simulated - measured)).Max();
Console.WriteLine($"The simulation stays within {miss:G2} of the data.");
return model.Coefficients.Count == 4 && Math.Abs(model.Coefficient("x", "y") - 2) < 1e-3 && miss < 1e-3 ? 0 : 1;
