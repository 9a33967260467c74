using System.Text.Json;

namespace SindyFast.Cli;

/// <summary>What a study's folder was made for. Every process that works in it must agree with this.</summary>
/// <param name="FormatVersion">The version of the folder's layout, its parts and their cuts.</param>
/// <param name="Program">The version of SindyFast that started it. Any release that reads the format may carry on.</param>
/// <param name="Command">sweep or summarize.</param>
/// <param name="Settings">The values of each option that bears on the results, as typed.</param>
/// <param name="Inputs">The files, as typed.</param>
internal sealed record Manifest(
    int FormatVersion, string Program, string Command, Dictionary<string, string[]> Settings, string[] Inputs)
{
    private const int CurrentVersion = 1;

    public static Manifest Of(Invocation call, IEnumerable<Flag> settings, string[] inputs)
    {
        Dictionary<string, string[]> given = settings.Where(call.Has).OrderBy(flag => flag.Name, StringComparer.Ordinal)
            .ToDictionary(flag => flag.Name, call.All);
        foreach (string guess in OptimizerOptions.InputFiles(call))
        {
            Stamp.RequireFile(guess);
            given[$"a checksum for {guess} of"] = [Csv.Number(Stamp.Of(guess, null, call.Cancellation).Crc)];
        }

        return new Manifest(
            CurrentVersion, typeof(Manifest).Assembly.GetName().Version!.ToString(3), call.Words[0], given, inputs);
    }

    public static Manifest Read(string path)
    {
        try
        {
            byte[] bytes = File.ReadAllBytes(path);
            using JsonDocument document = JsonDocument.Parse(bytes);
            long version = new JsonField(document.RootElement, "")["formatVersion"].Count();
            return version > CurrentVersion
                ? throw new InvalidOptionException(Invariant(
                    $"{path} has format version {version}, and this SindyFast reads version {CurrentVersion}. ")
                    + "Use a later SindyFast, or another folder.")
                : JsonSerializer.Deserialize(bytes, StudyJson.Default.Manifest) is { } manifest
                    && manifest.Settings.Values.All(values => values is not null) ? manifest
                : throw new JsonException();
        }
        catch (Exception error) when (error is JsonException or InvalidInputException)
        {
            throw new InvalidInputException($"{path} is damaged, or is not SindyFast's. Choose another folder.", error);
        }
    }

    public byte[] ToBytes() => [.. JsonSerializer.SerializeToUtf8Bytes(this, StudyJson.Default.Manifest), (byte)'\n'];

    /// <summary>What each part carries to show that it belongs here. It is the same in every release.</summary>
    public uint Identity() => Checksum.Of((this with { Program = "" }).ToBytes());

    /// <summary>How this, the folder's, differs from what is asked for now.</summary>
    public IEnumerable<string> Differences(Manifest now)
    {
        if (Command != now.Command)
            yield return $"It was made by {Command}, and this is {now.Command}.";
        foreach (string name in Settings.Keys.Union(now.Settings.Keys))
        {
            (string[]? before, string[]? after) = (Settings.GetValueOrDefault(name), now.Settings.GetValueOrDefault(name));
            if (before is null || after is null || !before.SequenceEqual(after))
                yield return $"It has {Shown(name, before)}, and this command has {Shown(name, after)}.";
        }

        string[] dropped = [.. Inputs.Except(now.Inputs)], added = [.. now.Inputs.Except(Inputs)];
        if (dropped.Length > 0)
            yield return $"It has inputs that this command lacks: {Names.List(dropped)}.";
        if (added.Length > 0)
            yield return $"This command has inputs that it lacks: {Names.List(added)}.";
        if (dropped.Length + added.Length == 0 && !Inputs.SequenceEqual(now.Inputs))
            yield return "It has the same inputs in another order, or another number of times.";

        static string Shown(string name, string[]? values) =>
            values is null ? $"no {name}" : string.Join(' ', [name, .. values.Select(value => Printable.Shorten(value))]);
    }
}
