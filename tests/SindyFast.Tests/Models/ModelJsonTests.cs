using System.Text.Json;

namespace SindyFast.Tests;

public sealed class ModelJsonTests
{
    private static readonly Library Cube = Library.Custom("cube", ["x"], (inputs, values) =>
    {
        for (int row = 0; row < values.Length; row++)
            values[row] = Math.Pow(inputs[0][row], 3);
    });

    internal static SindyModel Rich => Written.Dense(
        Library.Polynomial(2, constant: false) + Library.Fourier(1)
            + Library.Expression(
                "tanh(a*t - b) + x'", new Parameter("a", 0.1) { Lower = 0 }, new Parameter("b", 3) { Upper = 9 }),
        ["x", "x'"],
        ["<θ \"u\">\n"],
        ModelKind.Discrete,
        new FitReport
        {
            StopReason = StopReason.MaxIterations,
            Iterations = 7,
            RowsUsed = 5_000_000_000,
            Backend = Backend.OpenBlas,
            Simd = "Vector256",
            RSquared = new Dictionary<string, double> { ["x"] = 1 / 3.0, ["x'"] = double.NaN },
            Objective = [2, 1e-300],
            Warnings = [new FitWarning(WarningKind.LowAccuracy, "Few digits.")],
            ConstraintViolation = 1e-17,
        });

    [Fact]
    public void A_saved_model_comes_back_exactly()
    {
        SindyModel saved = Rich, opened = SindyModel.FromJson(saved.ToJson());
        Assert.Equal(saved.Coefficients, opened.Coefficients);
        Assert.Equal(saved.Shape.Terms.Library, opened.Shape.Terms.Library);
        Assert.Equal(saved.Terms, opened.Terms);
        Assert.Equal(saved.Parameters, opened.Parameters);
        Assert.Equal(saved.Controls, opened.Controls);
        Assert.Equal(saved.Units, opened.Units);
        Assert.Equal(ModelKind.Discrete, opened.Kind);
        Assert.Equivalent(saved.Fit, opened.Fit, strict: true);
        Assert.Equal(saved.ToJson(), opened.ToJson());
    }

    [Fact]
    public void The_file_has_the_documented_fields()
    {
        JsonElement fit = JsonDocument.Parse(Rich.ToJson()).RootElement.GetProperty("fit");
        Assert.Equal("maxIterations", fit.GetProperty("stopReason").GetString());
        Assert.Equal("openblas", fit.GetProperty("backend").GetString());
        Assert.StartsWith(
            """{"formatVersion":1,"equations":{"x":{"x'":0.1},"x'":{}},"parameters":{},""",
            string.Concat(
                Written.Model(""" "x": {"x'": 0.1, "x": 0}, "x'": {} """).ToJson().Where(letter => !char.IsWhiteSpace(letter))));
    }

    [Fact]
    public void A_file_written_by_hand_opens()
    {
        SindyModel model = SindyModel.FromJson("\uFEFF" + """
            { "formatVersion": 1, "note": [1, {}],
              "equations": { "x": { "1": 2, "x^2 y": -1 }, "y": { "sin(2 x)": 3, "exp(a*y)": 1 } },
              "parameters": { "unused": 4, "a": 0.5 },
              "fit": { "rowsUsed": 40000, "backend": "mkl", "warnings": [{ "kind": "fromTheFuture", "message": "m" }] } }
            """);
        double[] slopes = new double[2];
        model.Predict([3, 2], slopes);
        Assert.Equal([-16, (3 * Math.Sin(6)) + Math.E], slopes, (a, b) => Math.Abs(a - b) < 1e-14);
        Assert.Equal(
            (40000, Backend.Mkl, WarningKind.Other), (model.Fit.RowsUsed, model.Fit.Backend, model.Fit.Warnings[0].Kind));
    }

    [Fact]
    public void A_term_that_is_code_needs_its_library()
    {
        SindyModel saved = Written.Dense(Cube, ["x"], []);
        Assert.Contains(
            "'cube' is code", Assert.Throws<InvalidInputException>(() => SindyModel.FromJson(saved.ToJson())).Message);
        Assert.Contains("reads 't'", Assert.Throws<InvalidInputException>(
            () => SindyModel.FromJson(saved.ToJson(), Library.Custom("cube", ["t"], (_, _) => { }))).Message);

        double[] slope = new double[1];
        SindyModel.FromJson(saved.ToJson(), Library.Polynomial(2) + Cube).Predict([2], slope);
        Assert.Equal(8 * saved.Coefficient("x", "cube"), slope[0]);
    }

    [Fact]
    public void Code_that_the_model_dropped_is_not_needed() =>
        Assert.Equal(
            ["cube", "x"], SindyModel.FromJson(Written.Model(""" "x": {"cube": 0, "x": 1} """, code: Cube).ToJson()).Terms);

    [Theory]
    [InlineData(" ", "empty")]
    [InlineData("[]", "JSON object")]
    [InlineData("{\n\"formatVersion\": 1, \"equa", "not valid JSON at line 2")]
    [InlineData("{}", "'formatVersion' is missing")]
    [InlineData("""{"formatVersion": 2, "equations": 5}""", "format version 2")]
    [InlineData("""{"formatVersion": 0}""", "'formatVersion' must be 1")]
    [InlineData("""{"formatVersion": 1}""", "'equations' is missing")]
    public void A_file_that_is_no_model_is_refused(string json, string cause) =>
        Assert.Contains(cause, Assert.Throws<InvalidInputException>(() => SindyModel.FromJson(json)).Message);

    [Theory]
    [InlineData(""" "x": {"x": "1"} """, null, "'equations.x.x' must be a number")]
    [InlineData(""" "x": {"x": 1e999} """, null, "must be a finite number")]
    [InlineData(""" "x": [] """, null, "'equations.x' must be an object")]
    [InlineData(""" "x": {}, "x": {} """, null, "Duplicate")]
    [InlineData(""" "\ud800": {} """, null, "Unicode")]
    [InlineData(""" "x": {"u": 1} """, null, "'controls'")]
    [InlineData(""" "x": {} """, """ "states": ["y"] """, "no state named 'x'")]
    [InlineData(""" "x": {} """, """ "kind": "hybrid" """, "one of continuous, discrete, regression")]
    [InlineData(""" "x": {"x^3": 1} """, """ "library": {"degree": 2} """, "no term named 'x^3'")]
    [InlineData(""" "x": {"x^2": 1, "x*x": 2} """, """ "library": {"degree": 2} """, "'x^2' twice")]
    [InlineData(""" "x": {} """, """ "library": {"degree": -1} """, "'library.degree' must be a whole number")]
    [InlineData(
        """ "x": {} """, """ "library": {"terms": ["a*x"], "parameters": [{"name": "a", "start": 1}]} """,
        "'parameters.a' is missing")]
    public void A_broken_model_is_refused_with_the_cause(string equations, string more, string cause) =>
        Assert.Contains(cause, Assert.Throws<InvalidInputException>(() => Written.Model(equations, more)).Message);

    [Theory]
    [InlineData(1, "\"degree\": 2147483647")]
    [InlineData(1, "\"fourier\": 2147483647")]
    [InlineData(100_000, "\"degree\": 19000")]
    public void A_huge_library_is_refused_before_it_is_built(int nameLength, string library)
    {
        long before = GC.GetAllocatedBytesForCurrentThread();
        Assert.Contains("limit", Assert.Throws<LimitExceededException>(
            () => Written.Model($"\"{new string('x', nameLength)}\": {{}}", $"\"library\": {{{library}}}")).Message);
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 10_000_000);
    }
}
