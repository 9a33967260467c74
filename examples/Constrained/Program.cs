// Two tanks exchange water, and the first is fed at an unknown frequency. The sensors glitch now and then.
using SindyFast;

SindyModel truth = SindyModel.FromJson("""
    { "formatVersion": 1,
      "equations": { "a": { "a": -0.8, "b": 0.5, "sin(w*t)": 1 }, "b": { "a": 0.8, "b": -0.5 } },
      "parameters": { "w": 1.3 } }
    """);
double[] times = [.. Enumerable.Range(0, 2000).Select(row => 0.01 * row)];
double[] samples = truth.Simulate([3, 1], times).Samples.ToArray();
for (int at = 101; at < samples.Length; at += 199)
    samples[at] += 0.5;

var data = new Dataset("a", "b");
data.Add(samples, times);
SindyModel model = Sindy.Fit(data, new FitOptions
{
    Library = Library.Polynomial(1) + Library.Expression("sin(w*t)", new Parameter("w", 1) { Lower = 0.5, Upper = 2 }),
    Trim = new Trim(0.1),

    // What leaves one tank enters the other.
    Constraints = [Constraint.Parse("a'[a] + b'[a] = 0"), Constraint.Parse("a'[b] + b'[b] = 0")],
});
Console.WriteLine($"{model}\n{model.Fit.TrimmedRows.Count} rows were left out.");

bool conserves = Math.Abs(model.Coefficient("a", "a") + model.Coefficient("b", "a")) < 1e-12;
bool matches = model.Coefficients.Count == truth.Coefficients.Count
    && truth.Coefficients.All(known => Math.Abs(model.Coefficient(known.Equation, known.Term) - known.Value) < 0.01);
return conserves && matches && Math.Abs(model.Parameters["w"] - 1.3) < 0.001 ? 0 : 1;
