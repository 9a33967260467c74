using System.Text.Json;

namespace SindyFast.Cli;

internal sealed class InspectCommand : Verb
{
    public override string Name => "inspect";

    public override string Summary => "Show what is understood of a data file: its format, columns, rows and time step.";

    public override string[] Examples => ["inspect logger.txt", "inspect runs.xlsx --table Sheet2 --trajectory run --json"];

    public override Operand Operand => Operand.DataFiles with { Help = "A data file. - is standard input", Most = 1 };

    public override Flag[] Flags => [.. DataOptions.Flags, MachineOptions.Threads, ModelOutputs.Json];

    public override int Run(Invocation call)
    {
        Inspection file;
        using (ProgressBar? bar = call.Terminal.StartProgress("Reading"))
            file = DataFile.Inspect(call.Files[0], DataOptions.Read(call), bar, call.Cancellation);

        if (call.Has(ModelOutputs.Json))
            JsonOutput.Print(call.Terminal, json => Write(json, file));
        else
            Print(call.Terminal, file);
        call.Terminal.Output.Flush();
        foreach (string note in file.Notes)
            call.Terminal.Note(note);
        return ExitCode.Success;
    }

    private static void Print(Terminal terminal, Inspection file)
    {
        (string Label, string? Value)[] facts =
        [
            ("Format", Word(file.Format) + (file.IsGzipped ? ", gzipped" : "")),
            ("Tables", file.Tables.Count > 0 ? string.Join(", ", file.Tables) : null),
            ("Encoding", file.Encoding),
            ("Separator", MarkName(file.Separator)),
            ("Decimal mark", MarkName(file.DecimalMark)),
            ("Rows", Invariant($"{file.Rows:N0}")
                + (file.MissingRows > 0 ? Invariant($", of which {file.MissingRows:N0} lack a value") : "")),
            ("Trajectories", Invariant($"{file.Trajectories:N0}")),
            ("Time", file.TimeColumn ?? (file.Step is null ? "none. Give --time or --dt to fit equations" : "a fixed step")),
            ("Step", Steps(file)),
            ("Gaps", file.TimeColumn is null ? null : Invariant($"{file.Gaps:N0}")),
        ];
        Columns.Print(terminal, facts.Where(fact => fact.Value is not null).Select(fact => new[] { fact.Label, fact.Value! }));
        terminal.Print();
        IEnumerable<string[]> columns =
            file.Columns.Select(column => new[] { column.Name, Word(column.Kind), column.Unit ?? "" });
        Columns.Print(terminal, [["Column", "Holds", "Unit"], .. columns]);
    }

    private static string? Steps(Inspection file)
    {
        string usual = Invariant($"{file.Step:G6}"), least = Invariant($"{file.SmallestStep:G6}"),
            most = Invariant($"{file.LargestStep:G6}");
        return file.Step is null ? null : least == most ? usual : $"{usual} as a rule, from {least} to {most}";
    }

    private static void Write(Utf8JsonWriter json, Inspection file)
    {
        Texts("columns", file.Columns.Select(column => column.Name));
        json.WriteNumber("rows", file.Rows);
        ByColumn("kinds", column => Word(column.Kind));
        ByColumn("units", column => column.Unit);
        json.WriteString("format", Word(file.Format));
        json.WriteBoolean("gzipped", file.IsGzipped);
        Texts("tables", file.Tables);
        json.WriteString("encoding", file.Encoding);
        json.WriteString("separator", file.Separator?.ToString());
        json.WriteString("decimalMark", file.DecimalMark?.ToString());
        json.WriteNumber("missingRows", file.MissingRows);
        json.WriteNumber("trajectories", file.Trajectories);
        json.WriteString("time", file.TimeColumn);
        Number("step", file.Step);
        Number("smallestStep", file.SmallestStep);
        Number("largestStep", file.LargestStep);
        json.WriteNumber("gaps", file.Gaps);
        Texts("notes", file.Notes);

        void Texts(string name, IEnumerable<string> texts)
        {
            json.WriteStartArray(name);
            foreach (string text in texts)
                json.WriteStringValue(text);
            json.WriteEndArray();
        }

        void ByColumn(string name, Func<ColumnInfo, string?> valueOf)
        {
            json.WriteStartObject(name);
            foreach (ColumnInfo column in file.Columns.Where(column => valueOf(column) is not null))
                json.WriteString(column.Name, valueOf(column));
            json.WriteEndObject();
        }

        void Number(string name, double? value)
        {
            if (value is double number && double.IsFinite(number))
                json.WriteNumber(name, number);
            else
                json.WriteNull(name);
        }
    }

    private static string Word(Enum value) => value.ToString().ToLowerInvariant();

    private static string? MarkName(char? mark) => mark switch
    {
        ',' => "comma",
        '.' => "point",
        ';' => "semicolon",
        '\t' => "tab",
        ' ' => "spaces",
        _ => mark?.ToString(),
    };
}
