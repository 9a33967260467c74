using System.Text.Json;

namespace SindyFast;

/// <summary>The <c>fit.ensemble</c> object of a saved model.</summary>
internal static class EnsembleJson
{
    public static void Write(Utf8JsonWriter json, EnsembleReport? ensemble)
    {
        if (ensemble is null)
            return;
        json.WriteStartObject("ensemble");
        json.WriteNumber("models", ensemble.Models);
        json.WriteNumber("seed", ensemble.Seed);
        json.WriteNumber("blocks", ensemble.Blocks);
        json.WriteNumber("confidence", ensemble.Confidence);
        json.WriteStartObject("terms");
        foreach (IGrouping<string, TermSpread> equation in ensemble.Terms.GroupBy(term => term.Equation))
        {
            json.WriteStartObject(equation.Key);
            foreach (TermSpread term in equation)
                json.WriteNumbers(term.Term, [new("inclusion", term.Inclusion), .. Ends(term.Coefficient)]);
            json.WriteEndObject();
        }

        json.WriteEndObject();
        json.WriteStartObject("parameters");
        foreach ((string name, Interval interval) in ensemble.Parameters)
            json.WriteNumbers(name, Ends(interval));
        json.WriteEndObject();
        json.WriteEndObject();
    }

    public static EnsembleReport? Read(JsonField ensemble) => !ensemble.Exists ? null : new()
    {
        Models = (int)ensemble["models"].Count(int.MaxValue),
        Seed = (int)ensemble["seed"].Number(0),
        Blocks = (int)ensemble["blocks"].Count(int.MaxValue),
        Confidence = ensemble["confidence"].Number(),
        Terms =
        [
            .. ensemble["terms"].Members.SelectMany(equation => equation.Value.Members.Select(term =>
                new TermSpread(equation.Name, term.Name, term.Value["inclusion"].Number(), ReadInterval(term.Value)))),
        ],
        Parameters = ensemble["parameters"].Members
            .ToDictionary(member => member.Name, member => ReadInterval(member.Value)).AsReadOnly(),
    };

    private static KeyValuePair<string, double>[] Ends(Interval interval) =>
        [new("lower", interval.Lower), new("median", interval.Median), new("upper", interval.Upper)];

    private static Interval ReadInterval(JsonField ends) =>
        new(ends["lower"].Number(), ends["median"].Number(), ends["upper"].Number());
}
