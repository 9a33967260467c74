using System.Text.Json;

namespace SindyFast;

/// <summary>A value in a JSON document with its path, so that a wrong or missing one is refused by name.</summary>
internal readonly struct JsonField(JsonElement element, string path)
{
    /// <summary>Whether the value is neither absent nor null.</summary>
    public bool Exists => element.ValueKind is not (JsonValueKind.Undefined or JsonValueKind.Null);

    public bool IsText => element.ValueKind == JsonValueKind.String;

    /// <summary>An object's members. An absent object has none.</summary>
    public IEnumerable<(string Name, JsonField Value)> Members
    {
        get
        {
            JsonField owner = this;
            return Exists
                ? Of(JsonValueKind.Object, "an object").EnumerateObject()
                    .Select(member => (member.Name, owner.Child(member.Value, member.Name)))
                : [];
        }
    }

    /// <summary>A list's items. An absent list has none.</summary>
    public IEnumerable<JsonField> Items
    {
        get
        {
            string item = path + "[]";
            return Exists
                ? Of(JsonValueKind.Array, "a list").EnumerateArray().Select(value => new JsonField(value, item))
                : [];
        }
    }

    public JsonField this[string name] =>
        Child(
            Exists && Of(JsonValueKind.Object, "an object").TryGetProperty(name, out JsonElement value) ? value : default, name);

    public string Text() => Of(JsonValueKind.String, "text").GetString()!;

    public string[] Texts() => [.. Items.Select(item => item.Text())];

    public double Number() =>
        Of(JsonValueKind.Number, "a number").TryGetDouble(out double value) && double.IsFinite(value)
            ? value
            : throw Refusal("a finite number");

    public double Number(double otherwise) => Exists ? Number() : otherwise;

    /// <summary>A whole number from 0 up. An absent one is 0.</summary>
    public long Count(long most = long.MaxValue) => !Exists ? 0
        : Of(JsonValueKind.Number, "a whole number").TryGetInt64(out long value) && value >= 0 && value <= most ? value
        : throw Refusal(FormattableString.Invariant($"a whole number from 0 to the limit of {most:N0}"));

    public bool Flag(bool otherwise) =>
        !Exists ? otherwise
        : element.ValueKind is JsonValueKind.True or JsonValueKind.False ? element.GetBoolean()
        : throw Refusal("true or false");

    /// <summary>The member of an enumeration that the text names in any letter case, or null.</summary>
    public T? TryChoice<T>()
        where T : struct, Enum
    {
        string text = Text();
        return Enum.GetValues<T>().Cast<T?>()
            .FirstOrDefault(choice => text.Equals(choice.ToString(), StringComparison.OrdinalIgnoreCase));
    }

    public T Choice<T>(T otherwise)
        where T : struct, Enum =>
        !Exists
            ? otherwise
            : TryChoice<T>() ?? throw Refusal(
                $"one of {string.Join(", ", Enum.GetValues<T>().Select(JsonWriting.NameOf))}");

    public InvalidInputException Refusal(string expected) =>
        new(
            element.ValueKind == JsonValueKind.Undefined
                ? $"The field '{path}' is missing."
                : $"The field '{path}' must be {expected}.");

    private JsonField Child(JsonElement value, string name) => new(value, path.Length == 0 ? name : $"{path}.{name}");

    private JsonElement Of(JsonValueKind kind, string expected) =>
        element.ValueKind == kind ? element : throw Refusal(expected);
}
