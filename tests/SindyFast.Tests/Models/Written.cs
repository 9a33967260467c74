using System.Text.Json;

namespace SindyFast.Tests;

/// <summary>Models written out by hand, so that their tests need no fit.</summary>
internal static class Written
{
    public static SindyModel Lorenz => Model("""
        "x": {"x": -10, "y": 10}, "y": {"x": 28, "y": -1, "x z": -1}, "z": {"z": -2.6666666666666665, "x y": 1}
        """, """ "library": {"degree": 3} """);

    /// <summary>A model from the members of its <c>equations</c> object, and any further members of the file.</summary>
    public static SindyModel Model(string equations, string more = null, Library code = null) =>
        SindyModel.FromJson(Json(equations, more), code);

    public static string Json(string equations, string more = null) =>
        $$"""{"formatVersion": 1, "equations": { {{equations}} }{{(more is null ? "" : ", " + more)}} }""";

    public static string Quoted(string text) => JsonSerializer.Serialize(text);

    /// <summary>A model that keeps every term of a library, with seeded coefficients.</summary>
    public static SindyModel Dense(
        Library library, string[] states, string[] controls, ModelKind kind = ModelKind.Continuous, FitReport fit = null)
    {
        var terms = new TermSet(
            library, new Variables(states, controls), [.. Enumerable.Range(0, states.Length + controls.Length)]);
        var shape = new ModelShape(terms, states, kind);
        return new SindyModel(
            shape,
            Numbers(shape.Size, -1, 1),
            [.. terms.Parameters.Select(parameter => parameter.Start * 1.1)],
            new Dictionary<string, string> { [states[0]] = "m/s²" },
            fit ?? new FitReport());
    }

    /// <summary>What <c>Sindy.Solve</c> makes of two columns: q = 2·first, p = 3·second and x = first − second.</summary>
    public static SindyModel Solved(string first, string second) =>
        Sindy.Solve([1, 0, 0, 1, 1, 1], [first, second], [2, 0, 1, 0, 3, -1, 2, 3, 0], ["q", "p", "x"]);

    public static double[] Numbers(int count, double low, double high)
    {
        var random = new Random(count);
        return [.. Enumerable.Range(0, count).Select(_ => low + ((high - low) * random.NextDouble()))];
    }
}
