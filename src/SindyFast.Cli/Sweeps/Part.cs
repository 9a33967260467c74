using System.Buffers.Binary;
using System.Text.Json;
using System.Text.Json.Serialization;

namespace SindyFast.Cli;

/// <summary>One finished piece of a study. Its file is a line of JSON, the body, and a checksum of both.</summary>
internal sealed record Part
{
    /// <summary>The checksum of the manifest that it was made under.</summary>
    public uint Study { get; init; }

    public int Number { get; init; }

    public Stamp[] Inputs { get; init; } = [];

    /// <summary>Why its input could not be used, or null.</summary>
    public string? Failure { get; init; }

    /// <summary>What the reader had to say.</summary>
    public string? Notes { get; init; }

    public int Equations { get; init; }

    /// <summary>The degree of its fits, where that is not swept.</summary>
    public int Degree { get; init; }

    public int FailedFits { get; init; }

    /// <summary>The Pareto front of its own fits.</summary>
    public FrontPoint[] Front { get; init; } = [];

    /// <summary>The model that its own fits recommend, as JSON.</summary>
    public string? Model { get; init; }

    /// <summary>A sweep's rows, or a summary.</summary>
    [JsonIgnore]
    public ArraySegment<byte> Body { get; init; } = ArraySegment<byte>.Empty;

    /// <summary>Null if the bytes are damaged.</summary>
    public static Part? Parse(byte[] bytes)
    {
        int end = Array.IndexOf(bytes, (byte)'\n'), checksum = bytes.Length - sizeof(uint);
        if (end < 0 || end >= checksum
            || Checksum.Of(bytes.AsSpan(0, checksum)) != BinaryPrimitives.ReadUInt32LittleEndian(
                bytes.AsSpan(checksum)))
            return null;
        try
        {
            return JsonSerializer.Deserialize(bytes.AsSpan(0, end), StudyJson.Default.Part)
                is { Inputs: not null, Front: not null } part
                ? part with { Body = new ArraySegment<byte>(bytes, end + 1, checksum - end - 1) }
                : null;
        }
        catch (JsonException)
        {
            return null;
        }
    }

    public void Write(Stream stream)
    {
        byte[] header = [.. JsonSerializer.SerializeToUtf8Bytes(this, StudyJson.Default.Part), (byte)'\n'],
            checksum = new byte[sizeof(uint)];
        BinaryPrimitives.WriteUInt32LittleEndian(checksum, Checksum.Of(Body, Checksum.Of(header)));
        stream.Write(header);
        stream.Write(Body);
        stream.Write(checksum);
    }
}

internal sealed record FrontPoint(int Index, int Terms, double? Error, double? CrossValidatedError, StopReason StopReason);

[JsonSourceGenerationOptions(
    PropertyNamingPolicy = JsonKnownNamingPolicy.CamelCase,
    RespectNullableAnnotations = true, RespectRequiredConstructorParameters = true)]
[JsonSerializable(typeof(Part))]
[JsonSerializable(typeof(Manifest))]
internal sealed partial class StudyJson : JsonSerializerContext;
