using System.Buffers;
using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;
using static System.FormattableString;

namespace SindyFast;

/// <summary>A model as JSON, both ways. docs/file-formats.md lists the fields.</summary>
internal static class ModelJson
{
    private const int FormatVersion = 1;

    public static string Write(SindyModel model)
    {
        // The relaxed encoder leaves x' and a + b readable. It still escapes quotes and control characters.
        var options = new JsonWriterOptions
        {
            Indented = true,
            NewLine = "\n",
            Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
        };
        var bytes = new ArrayBufferWriter<byte>();
        using var json = new Utf8JsonWriter(bytes, options);
        TermSet terms = model.Shape.Terms;
        json.WriteStartObject();
        json.WriteNumber("formatVersion", FormatVersion);
        json.WriteStartObject("equations");
        for (int equation = 0; equation < model.Equations.Count; equation++)
            json.WriteNumbers(model.Equations[equation], Coefficients(equation));
        json.WriteEndObject();
        json.WriteNumbers("parameters", model.Parameters);
        json.WriteString("kind", JsonWriting.NameOf(model.Kind));
        json.WriteTexts("states", model.States);
        json.WriteTexts("controls", model.Controls);
        json.WriteTexts("features", terms.Features.Select(feature => terms.Variables.All[feature]));
        json.WriteStartObject("units");
        foreach ((string variable, string unit) in model.Units)
            json.WriteString(variable, unit);
        json.WriteEndObject();
        LibraryJson.Write(json, terms.Library);
        FitReportJson.Write(json, model.Fit);
        json.WriteEndObject();
        json.Flush();
        return Encoding.UTF8.GetString(bytes.WrittenSpan);

        IEnumerable<KeyValuePair<string, double>> Coefficients(int equation) =>
            model.KeptTerms(equation).Select(kept => KeyValuePair.Create(model.Terms[kept.Term], kept.Value));
    }

    public static SindyModel Read(string text, Library? code)
    {
        text = text.TrimStart('\uFEFF');
        try
        {
            if (string.IsNullOrWhiteSpace(text))
                throw new InvalidInputException("It is empty.");
            using JsonDocument document =
                JsonDocument.Parse(text, new JsonDocumentOptions { AllowDuplicateProperties = false });
            return document.RootElement.ValueKind == JsonValueKind.Object
                ? Read(new JsonField(document.RootElement, ""), code)
                : throw new InvalidInputException("A model is a JSON object, which starts with '{'.");
        }
        catch (JsonException error)
        {
            throw Refusal(error.LineNumber is long line
                ? Invariant($"It is not valid JSON at line {line + 1}, column {error.BytePositionInLine + 1}. It may be cut short, or be another kind of file.")
                : $"It is not valid JSON. {error.Message}", error);
        }
        catch (Exception error) when (error is InvalidInputException or InvalidOptionException)
        {
            throw Refusal(error.Message, error);
        }
        catch (Exception error) when (error is InvalidOperationException or ArgumentException
            && error.Source?.StartsWith("System.Text.Json", StringComparison.Ordinal) == true)
        {
            // These are how System.Text.Json reports half of a surrogate pair.
            throw Refusal("It holds text that is not valid Unicode.", error);
        }

        static InvalidInputException Refusal(string cause, Exception error) =>
            new($"The model cannot be opened. {cause}", error);
    }

    private static SindyModel Read(JsonField model, Library? code)
    {
        double version = model["formatVersion"].Number();
        if (version > FormatVersion)
        {
            throw new InvalidInputException(Invariant(
                $"It has format version {version}, and this SindyFast reads version {FormatVersion}. Open it with a later SindyFast."));
        }

        if (version != FormatVersion)
            throw model["formatVersion"].Refusal(Invariant($"{FormatVersion}"));

        ModelShape shape = ReadShape(model, code);
        double[] parameters = [.. shape.Terms.Parameters.Select(parameter => model["parameters"][parameter.Name].Number())];
        Dictionary<string, string> units =
            model["units"].Members.ToDictionary(unit => unit.Name, unit => unit.Value.Text());
        double[] coefficients = ReadCoefficients(model["equations"], shape);
        return new SindyModel(shape, coefficients, parameters, units.AsReadOnly(), FitReportJson.Read(model["fit"]));
    }

    private static ModelShape ReadShape(JsonField model, Library? code)
    {
        string[] equations = [.. model["equations"].Members.Select(equation => equation.Name)];
        if (equations.Length == 0)
            throw model["equations"].Refusal("an object with at least one equation");

        ModelKind kind = model["kind"].Choice(ModelKind.Continuous);
        var variables =
            new Variables(model["states"].Exists ? model["states"].Texts() : equations, model["controls"].Texts());
        if (kind != ModelKind.Regression)
            Indices(equations, variables.States, "state");

        IReadOnlyList<string> features =
            OptionRange.Distinct(model["features"].Exists ? model["features"].Texts() : variables.All, "The features")!;
        Library library = model["library"].Exists
            ? LibraryJson.Read(model["library"], code)
            : LibraryJson.Infer(model, variables, code);
        return new ModelShape(
            new TermSet(library, variables, Indices(features, variables.All, "variable")), equations.AsReadOnly(), kind);
    }

    private static double[] ReadCoefficients(JsonField equations, ModelShape shape)
    {
        // Half of the memory, since a fit that made so large a model would have needed many times more.
        double size = (double)shape.Terms.Count * shape.Equations.Count, bytes = 2 * sizeof(double) * size;
        if (size > Array.MaxLength || !Limits.Fits(bytes))
        {
            throw Limits.OutOfMemory(
                Invariant($"A model of {shape.Equations.Count:N0} equations in {shape.Terms.Count:N0} terms"), bytes,
                "The file may be damaged.");
        }

        HashSet<string> absent =
            [.. shape.Terms.Library.Written.Where(term => term.Function == LibraryJson.Absent).Select(term => term.Name)];
        double[] coefficients = new double[shape.Size];
        foreach ((int row, (string equation, JsonField terms)) in equations.Members.Index())
        {
            var seen = new HashSet<int>();
            foreach ((string name, JsonField value) in terms.Members)
            {
                int term = shape.Terms.IndexOf(name);
                if (!seen.Add(term))
                {
                    throw new InvalidInputException(
                        $"The equation of '{equation}' has the term '{shape.Terms.Names[term]}' twice.");
                }

                if (absent.Contains(shape.Terms.Names[term]))
                {
                    throw new InvalidInputException(
                        $"Its term '{name}' is code, which a file cannot hold. Pass the library that defines it to SindyModel.FromJson.");
                }

                coefficients[(row * shape.Terms.Count) + term] = value.Number();
            }
        }

        return coefficients;
    }

    private static int[] Indices(IReadOnlyList<string> names, IReadOnlyList<string> known, string kind)
    {
        Dictionary<string, int> indices = known.Index().ToDictionary(entry => entry.Item, entry => entry.Index);
        return [.. names.Select(name => indices.TryGetValue(name, out int index)
            ? index
            : throw new InvalidInputException(Names.Unknown(name, known, kind)))];
    }
}
