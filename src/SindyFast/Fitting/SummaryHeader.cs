using System.Buffers;
using System.Text.Json;

namespace SindyFast;

/// <summary>The JSON in a summary file that says what was summed: the variables, and the options that make the rows.</summary>
internal static class SummaryHeader
{
    // More than any machine could read, and little enough that adding many such counts cannot overflow.
    private const long MostRows = 1L << 50;

    public static byte[] Write(Summary summary)
    {
        var bytes = new ArrayBufferWriter<byte>();
        using var json = new Utf8JsonWriter(bytes);
        FitOptions options = summary.Options;
        json.WriteStartObject();
        json.WriteNumber("rows", summary.Rows);
        json.WriteNumber("weight", summary.Moments.Weight);
        json.WriteTexts("states", summary.Plan.Variables.States);
        json.WriteTexts("controls", summary.Plan.Variables.Controls);
        json.WriteStartObject("units");
        foreach ((string variable, string unit) in summary.Units)
            json.WriteString(variable, unit);
        json.WriteEndObject();
        LibraryJson.Write(json, options.Library);
        if (options.Targets is not null)
            json.WriteTexts("targets", options.Targets);
        if (options.Features is not null)
            json.WriteTexts("features", options.Features);
        json.WriteString("response", options.Response);
        json.WriteNumber("smooth", options.Smooth);
        json.WriteNumber("order", options.Order);
        json.WriteBoolean("discrete", options.Discrete);
        json.WriteBoolean("weak", options.Weak);
        json.WriteEndObject();
        json.Flush();
        return bytes.WrittenSpan.ToArray();
    }

    /// <summary>
    /// The summary with its sums still to fill. Nothing large is made unless <paramref name="hasSums"/> says that the file
    /// holds them.
    /// </summary>
    public static Summary Read(ReadOnlyMemory<byte> text, Library? code, Func<RowLayout, bool> hasSums)
    {
        try
        {
            using JsonDocument document =
                JsonDocument.Parse(text, new JsonDocumentOptions { AllowDuplicateProperties = false });
            var header = new JsonField(document.RootElement, "");
            var data = new Dataset(header["states"].Texts(), header["controls"].Texts())
            {
                Units = header["units"].Members.ToDictionary(unit => unit.Name, unit => unit.Value.Text()),
            };
            FitOptions options = ReadOptions(header, code);
            ProblemPlan problem = ProblemPlan.Resolve(data.Variables, options, options.Weak);
            RowLayout layout = RowLayout.Of(problem.Shape);
            if (!hasSums(layout))
                throw new InvalidInputException("The number of its sums does not match its terms and equations.");

            var plan = new FitPlan(problem, options);
            Summary.RequireSummable(plan);
            var moments = new Moments(layout) { Rows = header["rows"].Count(MostRows), Weight = header["weight"].Number() };
            return moments.Weight > 0 || moments.Rows == 0
                ? new Summary(plan, moments, data.Units)
                : throw header["weight"].Refusal("above 0");
        }
        catch (Exception error) when (error is JsonException
            || (error is InvalidOperationException or ArgumentException
                && error.Source?.StartsWith("System.Text.Json", StringComparison.Ordinal) == true))
        {
            throw new InvalidInputException("Its header is not valid JSON.", error);
        }
    }

    private static FitOptions ReadOptions(JsonField header, Library? code)
    {
        Library library = LibraryJson.Read(header["library"], code);
        if (library.Written.FirstOrDefault(term => term.Function == LibraryJson.Absent) is { } absent)
            throw new InvalidInputException(
                $"Its term '{absent.Name}' is code, which a file cannot hold. Pass the library that defines it to Summary.Load.");
        return new FitOptions
        {
            Library = library,
            Targets = header["targets"].Exists ? header["targets"].Texts() : null,
            Features = header["features"].Exists ? header["features"].Texts() : null,
            Response = header["response"].Exists ? header["response"].Text() : null,
            Smooth = (int)header["smooth"].Count(int.MaxValue),
            Order = (int)header["order"].Count(int.MaxValue),
            Discrete = header["discrete"].Flag(false),
            Weak = header["weak"].Flag(false),
        };
    }
}
