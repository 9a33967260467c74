using System.Globalization;

namespace SindyFast.Tests;

public class ParameterFitTests
{
    private static readonly Experiment Forced = Systems.ForcedLorenz();

    private static SindyModel FitForced(Parameter a, Parameter b, int restarts = 8) => Sindy.Fit(
        Forced.Data,
        Forced.Options with { Library = Library.Polynomial(3) + Library.Expression(Systems.Forcing, a, b), Restarts = restarts });

    private static bool IsRight(SindyModel model) =>
        Forced.HasExactTerms(model) && Math.Abs((model.Parameters["a"] / 0.8) - 1) < 0.02
            && Math.Abs((model.Parameters["b"] / 3) - 1) < 0.02;

    [Theory]
    [InlineData(0)]
    [InlineData(8)]
    public void Forced_Lorenz_is_found_from_the_papers_start(int restarts)
    {
        SindyModel model = FitForced(new("a", 5), new("b", 10), restarts);

        Assert.True(IsRight(model), model.ToString());
        Assert.Empty(model.Fit.Warnings);
    }

    [Fact]
    public void Forced_Lorenz_is_found_from_32_of_36_starts()
    {
        double[] starts = [0.1, 0.5, 1, 2, 5, 10];
        int right = starts.Sum(a => starts.Count(b => IsRight(FitForced(new("a", a), new("b", b)))));

        TestContext.Current.TestOutputHelper.WriteLine($"Right from {right} of 36 starts.");
        Assert.InRange(right, 32, 36);
    }

    [Fact]
    public void The_signs_of_the_start_are_preferred()
    {
        SindyModel model = FitForced(new("a", -0.1), new("b", -10));

        Assert.Equal(-0.8, model.Parameters["a"], 0.02);
        Assert.Equal(-20, model.Coefficient("x", Systems.Forcing), 0.4);
    }

    [Fact]
    public void A_bound_holds_and_is_reported()
    {
        SindyModel model = FitForced(new("a", 0.5) { Lower = 0.1, Upper = 0.7 }, new("b", 2));

        Assert.Equal(0.7, model.Parameters["a"]);
        Assert.Contains("'a' ended on its bound", Close.Warning(model, WarningKind.Parameter), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(5, 3)]
    [InlineData(25, 0.3)]
    [InlineData(2, 1)]
    public void A_pulse_of_unknown_centre_and_width_is_found_from_a_rough_start(double centre, double width)
    {
        SindyModel model = Driven(
            t => Math.Exp(-Math.Pow((t - 13) / 0.7, 2)), "exp(-((t - c)/w)^2)", new("c", centre), new("w", width));

        Assert.Equal(13, model.Parameters["c"], 0.01);
        Assert.Equal(0.7, model.Parameters["w"], 0.01);
    }

    [Theory]
    [InlineData(0.5)]
    [InlineData(1)]
    [InlineData(5)]
    [InlineData(10)]
    public void A_sine_of_unknown_frequency_is_found_from_a_rough_start(double start) =>
        Assert.Equal(2.7, Driven(t => Math.Sin(2.7 * t), "sin(w*t)", new Parameter("w", start)).Parameters["w"], 0.001);

    [Fact]
    public void A_parameter_whose_term_is_dropped_gets_a_warning()
    {
        Experiment plain = Systems.Lorenz(runs: 2, noise: 1e-3);
        SindyModel model = Sindy.Fit(plain.Data, new()
        {
            Library = Library.Polynomial(2) + Library.Expression("sin(w*t)", new Parameter("w", 1)),
            Optimizer = new Stlsq { Threshold = 0.5 }
        });
        Assert.Contains("No term with 'w'", Close.Warning(model, WarningKind.Parameter), StringComparison.Ordinal);
    }

    [Fact]
    public void Trimming_constraints_and_a_parameter_work_in_one_fit()
    {
        var random = new Random(4);
        var data = new Dataset("x", "y", "px", "py");
        for (int run = 0; run < 8; run++)
        {
            double[] samples = Systems.Integrate(Flow, Systems.DuffingStart(random), 1500, 0.01);
            for (int i = 0; i < samples.Length; i++)
                samples[i] += (1e-3 * random.Gaussian()) + (random.Next(200) == 0 ? random.Uniform(-20, 20) : 0);
            data.Add(samples, 0.01);
        }

        Experiment duffing = Systems.Duffing(0, runs: 1);
        SindyModel model = Sindy.Fit(data, duffing.Options with
        {
            Library = Library.Polynomial(3) + Library.Expression("sin(w*t)", new Parameter("w", 1)),
            Constraints = [Constraint.Gradient],
            Trim = new(0.15),
        });

        Close.ToTruth(
            duffing with { Truth = [.. duffing.Truth.Take(3), new("px", "sin(w*t)", 2), .. duffing.Truth.Skip(3)] }, model, 0.01);
        Assert.Equal(1.7, model.Parameters["w"], 0.001);
        Assert.Equal(model.Coefficient("px", "x y^2"), model.Coefficient("py", "x^2 y"), 1e-10);
        Assert.InRange(model.Fit.TrimmedRows.Count, 300, 1800);

        static void Flow(double time, ReadOnlySpan<double> state, Span<double> rate)
        {
            Systems.DuffingFlow(time, state, rate);
            rate[2] += 2 * Math.Sin(1.7 * time);
        }
    }

    // NIST's Statistical Reference Datasets. Each entry is a coefficient's name and its term.
    [Theory]
    [InlineData("BoxBOD", "b1:1 - exp(-b2*x)")]
    [InlineData("Misra1a", "b1:1 - exp(-b2*x)")]
    [InlineData("MGH17", "b1:1;b2:exp(-x*b4);b3:exp(-x*b5)")]
    [InlineData("Lanczos3", "b1:exp(-b2*x);b3:exp(-b4*x);b5:exp(-b6*x)")]
    [InlineData("Gauss1", "b1:exp(-b2*x);b3:exp(-(x-b4)^2/b5^2);b6:exp(-(x-b7)^2/b8^2)")]
    [InlineData(
        "ENSO",
        "b1:1;b2:cos(2*pi*x/12);b3:sin(2*pi*x/12);b5:cos(2*pi*x/b4);b6:sin(2*pi*x/b4);b8:cos(2*pi*x/b7);b9:sin(2*pi*x/b7)")]
    public void Nonlinear_NIST_problems_reach_six_digits_from_their_second_start(string name, string formula)
    {
        string[][] lines = [.. File.ReadLines(Repository.Shared($"data/nist/{name}.dat")).Select(
            line => line.Split(' ', StringSplitOptions.RemoveEmptyEntries))];
        Dictionary<string, double[]> given = lines.Take(60).Where(line => line is [['b', _], "=", _, _, _, _]).ToDictionary(
            line => line[0], line => line[2..].Select(Number).ToArray());
        Dictionary<string, string> terms = formula.Split(';').ToDictionary(entry => entry[..2], entry => entry[3..]);
        var data = new Dataset("y", "x");
        data.Add(lines.Skip(60).SelectMany(line => line.Select(Number)).ToArray());

        double Digits(int start)
        {
            Library library = Library.Expressions(
                terms.Values, given.Keys.Except(terms.Keys).Select(key => new Parameter(key, given[key][start])));
            SindyModel model = Sindy.Fit(
                data, new FitOptions { Response = "y", Library = library, Optimizer = new Sr3 { Threshold = 0 } });
            return given.Min(entry => -Math.Log10(Math.Abs(
                ((terms.TryGetValue(entry.Key, out string term)
                    ? model.Coefficient("y", term)
                    : model.Parameters[entry.Key]) / entry.Value[2]) - 1)));
        }

        TestContext.Current.TestOutputHelper.WriteLine(
            $"{name}: {Digits(0):F1} digits from the first start, {Digits(1):F1} from the second.");
        Assert.InRange(Digits(1), 6, double.PositiveInfinity);

        static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);
    }

    // A damped oscillator, pushed by 3 times a function of time.
    private static SindyModel Driven(Func<double, double> push, string term, params Parameter[] parameters)
    {
        var random = new Random(0);
        double[] run = Systems.Integrate(
            (t, s, rate) => (rate[0], rate[1]) = (s[1], -s[0] - (0.2 * s[1]) + (3 * push(t))), [2, 0], 3000, 0.01);
        var data = new Dataset("x", "v");
        data.Add(run.Select(value => value + (1e-3 * random.Gaussian())).ToArray(), 0.01);
        SindyModel model = Sindy.Fit(
            data, new FitOptions { Library = Library.Polynomial(2) + Library.Expression(term, parameters) });

        Assert.Equal(["v", "x", "v", term], model.Coefficients.Select(c => c.Term));
        return model;
    }
}
