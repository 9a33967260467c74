using System.Text.Json;

namespace SindyFast;

/// <summary>The <c>library</c> object of a saved model.</summary>
internal static class LibraryJson
{
    public static void Write(Utf8JsonWriter json, Library library)
    {
        json.WriteStartObject("library");
        json.WriteNumber("degree", library.Degree);
        json.WriteBoolean("constant", library.HasConstant);
        json.WriteNumber("fourier", library.Frequencies);
        json.WriteList("terms", library.Written, term => WriteTerm(json, term));
        json.WriteList("parameters", library.Parameters, parameter => WriteParameter(json, parameter));
        json.WriteEndObject();
    }

    /// <param name="library">The object.</param>
    /// <param name="code">Holds the terms that are code. One that it lacks gets <see cref="Absent"/>.</param>
    public static Library Read(JsonField library, Library? code) =>
        Library.Polynomial((int)library["degree"].Count(int.MaxValue), library["constant"].Flag(true))
        + Library.Fourier((int)library["fourier"].Count(int.MaxValue))
        + Library.Of(
            library["terms"].Items.Select(term => ReadTerm(term, code)), library["parameters"].Items.Select(ReadParameter));

    /// <summary>The library of a file that names none: its equations' terms, and the parameters that those hold.</summary>
    public static Library Infer(JsonField model, Variables variables, Library? code)
    {
        string[] names =
        [
            .. model["equations"].Members.SelectMany(equation => equation.Value.Members).Select(term => term.Name)
                .Distinct(),
        ];
        WrittenTerm[] terms = [.. names.Select(name => CodeFor(name, code) ?? new WrittenTerm(name, [], null))];
        Parameter[] parameters =
            [.. model["parameters"].Members.Select(member => new Parameter(member.Name, member.Value.Number()))];
        var graph = new ExpressionGraph();
        var symbols = new Symbols(variables, parameters);
        try
        {
            int[] roots =
            [
                .. terms.Where(term => term.Function is null)
                    .Select(term => ExpressionParser.Parse(term.Name, symbols, graph)),
            ];
            IEnumerable<Node> held =
                graph.Closure(roots).Select(node => graph[node]).Where(node => node.Operation == Operation.Parameter);
            return terms.Length == 0
                ? Library.Polynomial(0)
                : Library.Of(terms, held.Select(node => (int)node.Value).Order().Select(index => parameters[index]));
        }
        catch (InvalidInputException error)
        {
            throw new InvalidInputException(
                $"A name in its terms must have an equation, or be listed under 'controls' or 'parameters'. {error.Message}",
                error);
        }
    }

    /// <summary>Holds the place of code that was not supplied. A model may have such a term, but may not keep it.</summary>
    public static void Absent(TermInputs inputs, Span<double> values) => values.Fill(double.NaN);

    private static WrittenTerm? CodeFor(string name, Library? code) =>
        code?.Written.FirstOrDefault(term => term.Function is not null && term.Name == name);

    private static void WriteTerm(Utf8JsonWriter json, WrittenTerm term)
    {
        if (term.Function is null)
        {
            json.WriteStringValue(term.Name);
            return;
        }

        json.WriteStartObject();
        json.WriteString("name", term.Name);
        json.WriteTexts("variables", term.Inputs);
        json.WriteEndObject();
    }

    private static WrittenTerm ReadTerm(JsonField term, Library? code)
    {
        if (term.IsText)
            return new WrittenTerm(term.Text(), [], null);

        var saved = new WrittenTerm(term["name"].Text(), term["variables"].Texts(), Absent);
        WrittenTerm found = CodeFor(saved.Name, code) ?? saved;
        return found.Inputs.SequenceEqual(saved.Inputs) ? found : throw new InvalidInputException(
            $"Its term '{saved.Name}' reads {Names.List(saved.Inputs)}, but the one in the library given reads {Names.List(found.Inputs)}.");
    }

    private static void WriteParameter(Utf8JsonWriter json, Parameter parameter)
    {
        json.WriteStartObject();
        json.WriteString("name", parameter.Name);
        json.WriteNumber("start", parameter.Start);
        if (double.IsFinite(parameter.Lower))
            json.WriteNumber("lower", parameter.Lower);
        if (double.IsFinite(parameter.Upper))
            json.WriteNumber("upper", parameter.Upper);
        json.WriteEndObject();
    }

    private static Parameter ReadParameter(JsonField parameter) => new(parameter["name"].Text(), parameter["start"].Number())
    {
        Lower = parameter["lower"].Number(double.NegativeInfinity),
        Upper = parameter["upper"].Number(double.PositiveInfinity),
    };
}
