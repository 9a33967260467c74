using System.Text;
using System.Text.Json;

namespace SindyFast.Cli;

/// <summary>Prints a result as one JSON object.</summary>
internal static class JsonOutput
{
    /// <param name="terminal">Where to print.</param>
    /// <param name="writeMembers">Writes what is between the braces.</param>
    public static void Print(Terminal terminal, Action<Utf8JsonWriter> writeMembers)
    {
        using var bytes = new MemoryStream();
        using (var json = new Utf8JsonWriter(bytes, new JsonWriterOptions { Indented = true }))
        {
            json.WriteStartObject();
            writeMembers(json);
            json.WriteEndObject();
        }

        terminal.Output.WriteLine(Encoding.UTF8.GetString(bytes.ToArray()));
    }
}
