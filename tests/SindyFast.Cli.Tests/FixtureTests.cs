using System.Globalization;
using System.Text.Json.Nodes;

namespace SindyFast.Cli.Tests;

/// <summary>Files of format version 1, which every release must open. Their README gives the true equations.</summary>
public sealed class FixtureTests : StudyTest
{
    private const string Sweep =
        "sindyfast sweep run1.csv run2.csv run3.csv --each --controls u --degrees 1,2 --thresholds 0.01:10:5 --out study";

    private static readonly string Fixtures = Repository.PathOf("tests/fixtures/v1");

    private static readonly Coefficient[] Tanks =
        [new("a", "a", -0.8), new("a", "b", 0.5), new("a", "u", 1), new("b", "a", 0.8), new("b", "b", -0.5)];

    [Fact]
    public void A_fitted_model_opens_with_its_parameter_controls_units_and_ensemble()
    {
        SindyModel model = SindyModel.FromJson(Text("fitted.json"));

        AssertNear([.. Tanks, new("b", "sin(w*t)", 0.6)], model.Coefficients);
        Assert.Equal(1.3, model.Parameters["w"], 0.01);
        Assert.Equal(["u"], model.Controls);
        Assert.Equal(("m", "m", "m/s"), (model.Units["a"], model.Units["b"], model.Units["u"]));
        Assert.Equal((20, 7, 0.95), (model.Fit.Ensemble.Models, model.Fit.Ensemble.Seed, model.Fit.Ensemble.Confidence));
        Assert.Equal(1.3, model.Fit.Ensemble.Parameters["w"].Median, 0.01);
        Assert.Equal(0, model.Fit.ConstraintViolation.Value, 1e-12);
        Assert.NotEmpty(model.Fit.Objective);
        double[] rates = new double[2];
        model.Predict([1, 2, 3], rates, time: 1);
        Assert.Equal([-0.8 + 1 + 3, 0.8 - 1 + (0.6 * Math.Sin(1.3))], rates, (left, right) => Math.Abs(left - right) < 0.01);
    }

    [Fact]
    public void A_discovered_model_opens_with_its_verdict()
    {
        SindyModel model = SindyModel.FromJson(Text("discovered.json"));

        AssertNear(Tanks, model.Coefficients);
        Assert.Equal(Verdict.Clear, model.Fit.Verdict);
        Assert.Equal(
            Tanks.Select(known => (known.Equation, known.Term)),
            model.Fit.StandardErrors.Select(error => (error.Equation, error.Term)));
        AssertNear(
            Tanks, [.. model.Fit.Alternatives.Where(other => other.Kind == AlternativeKind.Chosen)
                .SelectMany(chosen => chosen.Coefficients)]);
    }

    [Theory]
    [InlineData("fitted.json")]
    [InlineData("discovered.json")]
    public void A_model_that_is_saved_again_loses_no_field(string name) =>
        AssertHolds(JsonNode.Parse(Text(name)), JsonNode.Parse(SindyModel.FromJson(Text(name)).ToJson()));

    [Fact]
    public void A_model_may_have_new_fields_but_not_an_unknown_kind()
    {
        JsonNode later = JsonNode.Parse(Text("discovered.json"));
        (later["grid"], later["fit"]["bounds"], later["library"]["spatial"]) = (1, 2, 3);
        AssertNear(Tanks, SindyModel.FromJson(later.ToJsonString()).Coefficients);

        later["kind"] = "implicit";
        Assert.Contains(
            "'kind'", Assert.Throws<InvalidInputException>(() => SindyModel.FromJson(later.ToJsonString())).Message,
            StringComparison.Ordinal);
    }

    [Fact]
    public void A_summary_opens_fits_and_merges_with_a_new_one()
    {
        using FileStream stream = File.OpenRead(Path.Combine(Fixtures, "run1.summary"));
        Summary stored = Summary.Load(stream);
        Summary fresh =
            Sindy.Summarize(
                IO.DataFile.Read([Path.Combine(Fixtures, "run2.csv")], new() { Controls = ["u"] }).Data, stored.Options);

        Assert.Equal(201, stored.Rows);
        Assert.Equal(["1", "a", "b", "u", "a^2", "a b", "a u", "b^2", "b u", "u^2"], stored.Terms);
        AssertNear(Tanks, Sindy.Fit(stored, stored.Options with { Library = Library.Polynomial(1) }).Coefficients);
        AssertNear(Tanks, Sindy.Fit(Summary.Merge(stored, fresh)).Coefficients);
        Assert.Equal("m/s", Sindy.Fit(stored).Units["u"]);
    }

    [Theory]
    [InlineData("0.1.0")]
    [InlineData("0.0.9")]
    public void A_half_finished_sweep_resumes_to_the_undisturbed_results_whichever_release_started_it(string release)
    {
        foreach (string path in Directory.GetFiles(Fixtures, "*", SearchOption.AllDirectories))
            File.Copy(path, Folder.Write(Path.GetRelativePath(Fixtures, path), ""), overwrite: true);
        Folder.Write("study/manifest.json", Text("study/manifest.json").Replace("0.1.0", release, StringComparison.Ordinal));
        Dictionary<string, DateTime> finished = Parts("study");

        Shell(Sweep).Succeeded();

        Assert.InRange(finished.Count, 1, Parts("study").Count - 1);
        Assert.All(finished, part => Assert.Equal(part.Value, File.GetLastWriteTimeUtc(part.Key)));
        Dictionary<string, string>[] expected = ReadTable(Path.Combine(Fixtures, "undisturbed.csv"));
        Dictionary<string, string>[] resumed = ReadTable(Folder.PathOf("study/results.csv"));
        Assert.Equal((30, 30), (expected.Length, resumed.Length));
        Assert.All(expected.Zip(resumed), rows =>
            Assert.All(rows.First, cell => Assert.Equal(cell.Value, rows.Second[cell.Key], SameCell)));
        Assert.All(
            Directory.GetFiles(Folder.PathOf("study/models")),
            path => AssertNear(Tanks, SindyModel.FromJson(File.ReadAllText(path)).Coefficients));
    }

    private static string Text(string name) => File.ReadAllText(Path.Combine(Fixtures, name));

    // Errors are written to six digits, and the last may differ between vector widths.
    private static bool SameCell(string left, string right) => left == right
        || (double.TryParse(left, CultureInfo.InvariantCulture, out double first)
            && double.TryParse(right, CultureInfo.InvariantCulture, out double second)
            && Math.Abs((second / first) - 1) < 1e-4);

    private static void AssertNear(Coefficient[] expected, IReadOnlyList<Coefficient> actual) =>
        Assert.Equal(expected, actual, (a, b) => (a.Equation, a.Term) == (b.Equation, b.Term)
            && Math.Abs(a.Value - b.Value) < 0.01);

    private static void AssertHolds(JsonNode stored, JsonNode saved)
    {
        if (stored is JsonObject members)
            Assert.All(members, member => AssertHolds(member.Value, saved[member.Key]));
        else if (stored is JsonArray items)
            Assert.All(items.Index(), item => AssertHolds(item.Item, saved[item.Index]));
        else
            Assert.True(JsonNode.DeepEquals(stored, saved), $"{stored?.GetPath()} was {stored}, and is {saved}.");
    }
}
