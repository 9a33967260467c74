using System.Diagnostics;
using System.Globalization;

namespace SindyFast.Tests;

/// <summary>Runs the exported code, and compares what it prints with <c>SindyModel.Predict</c>.</summary>
public sealed class ExportedCodeTests : IDisposable
{
    private const double Time = 0.347;

    private static readonly string[] AwkwardNames =
    [
        "lambda", "<script>", "=cmd()", "x'", "x_dot", "a\"b'''\"\"\"", "q\nraise SystemExit(1)\rerror(1)\u2028#error\u0085",
        "*/ %{ \\", "t", "np", "Math", "end", "double", "result", "state", "sin", "θ", "ω", "2nd", "__debug__",
        "coding: rot13", new('n', 100), new('n', 101),
    ];

    private static readonly SindyModel[] Models =
    [
        Written.Lorenz,
        Written.Solved("x", "sin(x) + 1"),
        Written.Dense(Library.Polynomial(1) + Library.Fourier(1), AwkwardNames[..3], AwkwardNames[3..]),
        Written.Dense(Library.Polynomial(5), ["x", "y"], ["u"], ModelKind.Discrete),
        Written.Model(""" "y": {"1": -1, "sign(x)/sign(2 x + 9)/2": 1, "1/2*x": -1} """,
            """ "kind": "regression", "states": ["x", "y"] """),
        Written.Model(""" "x": {}, "y": {"2^y^2": 1, "-x^2": 1, "x - (y - t)": -1, "x/(y*t)": 1e-5, "(-x)^-3": 1, "-pi": 2} """),
        Written.Model(
            $$""" "x": {"max(x{{string.Concat(Enumerable.Repeat(",t", 900))}})": 1, "x{{string.Concat(Enumerable.Repeat("-t", 2000))}}": 1} """),
        Written.Dense(
            Library.Expressions(Formulas.Seeded(Formulas.Expression(2), 150).Take(150).Where(IsModest), new Parameter("a", 0.7),
                new Parameter("b", -1.3)),
            ["x", "y"],
            []),
    ];

    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void Python_agrees_with_Predict()
    {
        WriteAll(ExportFormat.Python, (index, _) => $"m{index}.py");
        AssertPredictions(Python.Run(
            folder.Root,
            ForAll((index, model) => $"import m{index}\nprint(*m{index}.{Function(model)}({Arguments(model)}))\n"),
            "numpy"));
    }

    [Fact]
    public void SciPy_integrates_the_Python_to_the_same_path()
    {
        folder.Write("lorenz.py", Written.Lorenz.Export(ExportFormat.Python));
        string printed = Python.Run(folder.Root, """
            from lorenz import rhs
            from scipy.integrate import solve_ivp
            print(*solve_ivp(rhs, (0, 2), [-8, 7, 27], method="LSODA", rtol=1e-12, atol=1e-12, vectorized=True).y[:, -1])
            """, "scipy");
        Assert.Equal(
            Parse(printed), Written.Lorenz.Simulate([-8, 7, 27], [0, 2]).Samples[3..].ToArray(),
            (a, b) => Math.Abs(a - b) < 1e-7);
    }

    [Fact]
    public void CSharp_agrees_with_Predict()
    {
        foreach ((int index, SindyModel model) in Models.Index())
            folder.Write($"M{index}.cs", $"namespace M{index};\n{model.Export(ExportFormat.CSharp)}");
        folder.Write("Program.cs", ForAll((index, model) => $$"""
            {
                double[] result = new double[{{model.Equations.Count}}];
                M{{index}}.FittedModel.{{(model.Kind == ModelKind.Regression ? "Predict" : "Rhs")}}({{Arguments(model)}}, result);
                System.Console.WriteLine(string.Join(" ", result));
            }
            """));
        folder.Write("Exported.csproj", """
            <Project Sdk="Microsoft.NET.Sdk">
              <PropertyGroup>
                <OutputType>Exe</OutputType>
                <TargetFramework>net10.0</TargetFramework>
                <InvariantGlobalization>true</InvariantGlobalization>
                <TreatWarningsAsErrors>true</TreatWarningsAsErrors>
                <UseAppHost>false</UseAppHost>
                <NuGetAudit>false</NuGetAudit>
              </PropertyGroup>
            </Project>
            """);
        Run("dotnet", "build", "--output", "out", "-nodeReuse:false", "-p:UseSharedCompilation=false");
        AssertPredictions(Run("dotnet", "out/Exported.dll"));
    }

    [Fact]
    public void Matlab_agrees_with_Predict_in_Octave()
    {
        WriteAll(ExportFormat.Matlab, (index, model) => $"m{index}/{Function(model)}.m");
        folder.Write("compare.m", ForAll((index, model) =>
            $"clear -f; addpath('m{index}'); printf('%.17g ', {Function(model)}({Arguments(model)})); rmpath('m{index}');\n"));
        AssertPredictions(Run("octave-cli", "--norc", "--no-history", "--quiet", "compare.m"));
    }

    [Fact]
    public void Results_are_in_the_order_of_the_states() => Assert.Contains(
        "    result[0] = y\n    result[1] = -x\n",
        Written.Model(""" "y": {"x": -1}, "x": {"y": 1} """, """ "states": ["x", "y"] """).Export(ExportFormat.Python));

    [Fact]
    public void A_term_that_is_code_is_refused() => Assert.Contains("'f' is code", Assert.Throws<InvalidInputException>(
        () => Written.Dense(Library.Custom("f", [], (_, _) => { }), ["x"], []).Export(ExportFormat.CSharp)).Message);

    private static double[] Sample(SindyModel model) => Written.Numbers(model.States.Count + model.Controls.Count, -2, 2);

    private static bool IsModest(string text)
    {
        TermSet terms = Formulas.Terms(text);
        double[] sample = Written.Numbers(2, -2, 2);
        return Math.Abs(Formulas.Value(terms, terms.Nodes[0], sample[0], sample[1], Time, 0.7 * 1.1, -1.3 * 1.1)) < 100;
    }

    private static string Function(SindyModel model) => model.Kind == ModelKind.Regression ? "predict" : "rhs";

    // All three languages write a list of numbers in square brackets.
    private static string Arguments(SindyModel model)
    {
        string[] values = [.. Sample(model).Select(value => value.ToString(CultureInfo.InvariantCulture))];
        return (model.Kind == ModelKind.Regression ? "" : FormattableString.Invariant($"{Time}, "))
            + $"[{string.Join(", ", values[..model.States.Count])}]"
            + (model.Controls.Count > 0 ? $", [{string.Join(", ", values[model.States.Count..])}]" : "");
    }

    private static string ForAll(Func<int, SindyModel, string> text) =>
        string.Concat(Models.Select((model, index) => text(index, model)));

    private static double[] Parse(string printed) =>
        [.. printed.Split((char[])null, StringSplitOptions.RemoveEmptyEntries).Select(
            word => double.Parse(word, CultureInfo.InvariantCulture))];

    private static void AssertPredictions(string printed) => Assert.Equal(
        Models.SelectMany(model =>
        {
            double[] results = new double[model.Equations.Count];
            model.Predict(Sample(model), results, Time);
            return results;
        }),
        Parse(printed),
        (expected, actual) => Math.Abs(expected - actual) <= 1e-12 * Math.Max(1, Math.Abs(expected)));

    private void WriteAll(ExportFormat format, Func<int, SindyModel, string> path)
    {
        foreach ((int index, SindyModel model) in Models.Index())
            folder.Write(path(index, model), model.Export(format));
    }

    private string Run(string program, params string[] arguments)
    {
        string[] path = Environment.GetEnvironmentVariable("PATH").Split(Path.PathSeparator);
        Assert.SkipUnless(
            path.Any(place => File.Exists(Path.Combine(place, program + (OperatingSystem.IsWindows() ? ".exe" : "")))),
            $"{program} is not installed.");
        using Process process = Process.Start(
            new ProcessStartInfo(program, arguments) { WorkingDirectory = folder.Root, RedirectStandardOutput = true });
        string output = process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        Assert.True(process.ExitCode == 0, output);
        return output;
    }
}
