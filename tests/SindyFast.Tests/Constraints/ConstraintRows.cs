using static System.FormattableString;

namespace SindyFast.Tests;

/// <summary>Resolves constraints, and writes their rows with the names put back.</summary>
internal static class ConstraintRows
{
    public static ModelShape Shape(FitOptions options, params string[] states) =>
        new FitPlan(new Variables(states, []), options).Shape;

    public static ModelShape Duffing { get; } = Shape(
        new FitOptions { Library = Library.Polynomial(3), Targets = ["px", "py"], Features = ["x", "y"] },
        "x", "y", "px", "py");

    /// <summary>Rows such as <c>2 px[y^2], -1 py[x y] = 0</c>, with semicolons between them.</summary>
    public static string Describe(Constraint constraint, ModelShape shape) =>
        string.Join("; ", constraint.Resolve(shape).Select(row =>
    {
        int count = shape.Terms.Count;
        IEnumerable<string> parts = row.Indices.Zip(
            row.Weights, (index, weight) =>
                Invariant($"{weight} {shape.Equations[index / count]}[{shape.Terms.Names[index % count]}]"));
        return Invariant($"{string.Join(", ", parts)} = {row.Value}");
    }));
}
