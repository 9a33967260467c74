using System.Text.Json;

namespace SindyFast;

/// <summary>The shapes that a saved model is made of.</summary>
internal static class JsonWriting
{
    public static string NameOf<T>(T choice)
        where T : struct, Enum =>
        choice is Backend.OpenBlas ? "openblas" : JsonNamingPolicy.CamelCase.ConvertName(choice.ToString());

    public static void WriteTexts(this Utf8JsonWriter json, string name, IEnumerable<string> texts) =>
        json.WriteList(name, texts, json.WriteStringValue);

    public static void WriteList<T>(this Utf8JsonWriter json, string name, IEnumerable<T> items, Action<T> write)
    {
        json.WriteStartArray(name);
        foreach (T item in items)
            write(item);
        json.WriteEndArray();
    }

    public static void WriteNumbers(
        this Utf8JsonWriter json, string name, IEnumerable<KeyValuePair<string, double>> numbers)
    {
        json.WriteStartObject(name);
        foreach ((string key, double value) in numbers)
        {
            json.WritePropertyName(key);
            json.WriteNumberOrNull(value);
        }

        json.WriteEndObject();
    }

    /// <summary>JSON has no NaN and no infinity, so they become null.</summary>
    public static void WriteNumberOrNull(this Utf8JsonWriter json, double value)
    {
        if (double.IsFinite(value))
            json.WriteNumberValue(value);
        else
            json.WriteNullValue();
    }
}
