using System.Text.Json.Nodes;

namespace SindyFast.Tests;

public sealed class ModelFuzzTests
{
    private static readonly string[] Values =
    [
        "null", "true", "0", "-1", "3", "0.5", "1e308", "1e999", "2147483647", "99999999999999999999", "[]", "{}", "[[]]",
        "[null]", """["x", "x"]""",
        """{"x": 1}""", """{"name": "x"}""", "\"\"", "\"x\"", "\"t\"", "\"a\"", "\"x'\"", "\"log(x\"", "\"regression\"",
        "\"continuous\"", "\"auto\"",
    ];

    [Fact]
    public void Any_altered_file_gives_a_usable_model_or_a_typed_error()
    {
        var random = new Random(7);
        string saved = ModelJsonTests.Rich.ToJson();
        int cases = Formulas.Cases(2000), opened = 0;
        for (int index = 0; index < cases; index++)
        {
            string json = index % 3 == 0 ? Splice(saved, random) : Replace(saved, random);
            Exception error = Record.Exception(() =>
            {
                SindyModel model = SindyModel.FromJson(json);
                opened++;
                Assert.Equal(model.ToString(), Assert.IsType<SindyModel>(Reopen(model)).ToString());
                Assert.All(Enum.GetValues<ExportFormat>(), format => Assert.NotEmpty(model.Export(format)));
                var options = new SimulationOptions { Controls = ControlSignal.Constant(1), MaxSteps = 50 };
                Assert.All(
                    model.Simulate([0.1, 0.2], [0, 1], options).Samples.ToArray(), value => Assert.True(double.IsFinite(value)));
            });
            Assert.True(error is null or SindyException, $"{error}\n{json}");
        }

        Assert.InRange(opened, cases / 10, cases * 9 / 10);
    }

    // An error here is returned, so that it cannot pass for the refusal of a broken file.
    private static object Reopen(SindyModel model)
    {
        SindyModel again = null;
        return Record.Exception(() => again = SindyModel.FromJson(model.ToJson())) ?? (object)again;
    }

    private static string Splice(string json, Random random)
    {
        int at = random.Next(json.Length);
        string[] insertions =
        [
            "", ((char)random.Next(0x10000)).ToString(), "\\ud800", "\"", "9", "e9", "-",
            json.Substring(random.Next(json.Length - 9), 9),
        ];
        return json[..at] + random.GetItems(insertions, 1)[0] + json[Math.Min(json.Length, at + random.Next(3))..];
    }

    private static string Replace(string json, Random random)
    {
        JsonNode root = JsonNode.Parse(json);
        for (int change = random.Next(3); change >= 0; change--)
        {
            JsonNode node = random.GetItems(Below(root).ToArray(), 1)[0];
            if (node.Parent is JsonObject owner && random.Next(4) == 0)
                owner.Remove(node.GetPropertyName());
            else
                node.ReplaceWith(JsonNode.Parse(random.GetItems(Values, 1)[0]));
        }

        return root.ToJsonString();
    }

    private static IEnumerable<JsonNode> Below(JsonNode node) =>
        (node is JsonObject members ? members.Select(member => member.Value) : node as JsonArray ?? [])
            .Where(child => child is not null).SelectMany(child => Below(child).Prepend(child));
}
