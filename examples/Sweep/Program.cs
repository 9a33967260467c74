// Tries 3 degrees and 40 thresholds on a Van der Pol oscillator, and takes the fit that cross-validation recommends.
using SindyFast;

SindyModel truth = SindyModel.FromJson("""
    { "formatVersion": 1, "equations": { "x": { "v": 1 }, "v": { "x": -1, "v": 2, "x^2 v": -2 } } }
    """);
double[] times = [.. Enumerable.Range(0, 3000).Select(row => 0.01 * row)];
var data = new Dataset("x", "v");
data.Add(truth.Simulate([0.1, 0], times).Samples, times);

SweepResult sweep = Sindy.Sweep(data, new SweepOptions
{
    Degrees = [2, 3, 4],
    Thresholds = SweepOptions.LogSpaced(0.01, 10, 40),
});
foreach (SweepFit fit in sweep.ParetoFront)
    Console.WriteLine($"{fit.Terms,2} terms at degree {fit.Degree}: error {fit.CrossValidatedError:G3}");

SindyModel model = sweep.Model(sweep.Recommended);
Console.WriteLine(model);
return model.Coefficients.Count == 4 && Math.Abs(model.Coefficient("v", "x^2 v") + 2) < 0.01 ? 0 : 1;
