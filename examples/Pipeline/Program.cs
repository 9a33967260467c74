// Watches a spring that stiffens as it runs. Samples arrive in chunks, and the model follows the stiffness.
using SindyFast;

const double Step = 0.01;
const int ChunkRows = 500, Chunks = 200;

var options = new FitOptions { Library = Library.Polynomial(2) };
var stream = new Accumulator(new Dataset("x", "v"), options, halfLife: 1000);
double[] chunk = new double[2 * ChunkRows];
(double x, double v, double stiffness) = (1, 0, 4);

for (int count = 1; count <= Chunks; count++)
{
    Measure(chunk);
    stream.Add(chunk, Step);
    if (count % 40 == 0)
        Console.WriteLine($"After {stream.Rows,6} samples the stiffness is {stiffness:F2}, and the model's is {-stream.Fit().Coefficient("v", "x"):F2}.");
}

// A model is saved as JSON, and predicts without allocating.
SindyModel model = SindyModel.FromJson(stream.Fit().ToJson());
Span<double> rates = stackalloc double[2];
model.Predict([1, 0], rates);
Console.WriteLine($"{model}\nAt x = 1 the acceleration is {rates[1]:F2}. The vectors were {model.Fit.Simd}.");
return model.Coefficients.Count == 2 && Math.Abs(rates[1] + stiffness) < 0.1 ? 0 : 1;

// Stands in for a sensor.
void Measure(Span<double> samples)
{
    for (int at = 0; at < samples.Length; at += 2)
    {
        (samples[at], samples[at + 1]) = (x, v);
        v -= Step / 2 * stiffness * x;
        x += Step * v;
        v -= Step / 2 * stiffness * x;
        stiffness += 2e-5;
    }
}
