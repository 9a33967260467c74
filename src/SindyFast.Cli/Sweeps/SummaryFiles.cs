namespace SindyFast.Cli;

/// <summary>Summary files, given in place of data files.</summary>
internal static class SummaryFiles
{
    public const string Extension = ".summary";

    /// <summary>Whether the files are summaries. A mixture with data files is refused.</summary>
    public static bool Are(IReadOnlyList<string> paths)
    {
        if (paths.FirstOrDefault(Is) is not { } summary)
            return false;
        return paths.FirstOrDefault(path => File.Exists(path) && !Is(path)) is { } data
            ? throw new InvalidInputException(
                $"{summary} is a summary, but {data} is not. Summarize that too, or give data files alone.")
            : true;
    }

    // A pipe has no length, and a look would consume it. The name lets a damaged summary be refused as one.
    public static bool Is(string path)
    {
        try
        {
            if (path.EndsWith(Extension, StringComparison.OrdinalIgnoreCase))
                return true;
            if (!File.Exists(path) || new FileInfo(OutputFiles.RealPath(path)) is not { Exists: true, Length: > 0 })
                return false;
            using FileStream stream = File.OpenRead(path);
            Span<byte> start = stackalloc byte[SummaryFile.Signature.Length];
            return stream.ReadAtLeast(start, start.Length, throwOnEndOfStream: false) == start.Length
                && start.SequenceEqual(SummaryFile.Signature);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            // Reading it as data will say what is wrong with it.
            return false;
        }
    }

    /// <summary>Opens each in turn, and refuses one that is damaged or unlike the first.</summary>
    public static IEnumerable<Summary> Load(Invocation call, IReadOnlyList<string> paths)
    {
        call.Refuse("says how to read samples, but a summary's were read when it was made. Leave it out.",
            [.. DataOptions.Flags.Except([DataOptions.Response])]);
        Summary? first = null;
        foreach (string path in paths)
        {
            call.Cancellation.ThrowIfCancellationRequested();
            Summary summary = Load(path);
            if ((first ??= summary).Difference(summary) is { } difference)
                throw new InvalidInputException($"{paths[0]} and {path} cannot be merged: {difference}");
            yield return summary;
        }
    }

    public static string VariableName(Summary summary, string typed)
    {
        IReadOnlyList<string> known = summary.Plan.Shape.Terms.Variables.All;
        return known[Names.IndexOf(
            known.Contains(typed) ? typed : Column.FromHeaders([typed], typed)[0].Name, known, "variable")];
    }

    /// <summary>Takes from a summary each setting of the rows that the command left at its default.</summary>
    public static FitOptions Inherit(Invocation call, FitOptions given, Summary summary)
    {
        (FitOptions own, Library asked) = (summary.Options, given.Library);
        return given with
        {
            Library = Library.Polynomial(
                (call.Has(TermOptions.Degree) ? asked : own.Library).Degree,
                asked.HasConstant && own.Library.HasConstant)
                + Library.Fourier((call.Has(TermOptions.Fourier) ? asked : own.Library).Frequencies)
                + Library.Of((call.Has(TermOptions.Term) ? asked : own.Library).Written, asked.Parameters),
            Targets = given.Targets ?? own.Targets,
            Features = given.Features ?? own.Features,
            Response = given.Response ?? own.Response,
            Smooth = call.Has(RowOptions.Smooth) ? given.Smooth : own.Smooth,
            Order = call.Has(RowOptions.Order) ? given.Order : own.Order,
            Discrete = given.Discrete || own.Discrete,
            Weak = given.Weak || own.Weak,
        };
    }

    /// <summary>What <c>fit</c> does with summaries.</summary>
    public static SindyModel Fit(Invocation call)
    {
        Summary[] parts = call.Has(EnsembleFlags.Ensemble)
            ? [.. Load(call, call.Files)]
            : [Summary.Merge(Load(call, call.Files))];
        FitOptions options = Inherit(call, OptimizerOptions.Read(call, name => VariableName(parts[0], name)), parts[0]);
        options = options with { RecordObjective = call.Has(ModelOutputs.Objective) };
        using ProgressBar? bar = call.Terminal.StartProgress("Fitting");
        return EnsembleFlags.Read(call, options) is { } ensemble
            ? Sindy.Ensemble(parts, ensemble, bar, call.Cancellation)
            : Sindy.Fit(parts[0], options, call.Cancellation);
    }

    private static Summary Load(string path)
    {
        try
        {
            using FileStream stream = File.OpenRead(path);
            return Summary.Load(stream);
        }
        catch (Exception error) when (error is InvalidInputException or IOException or UnauthorizedAccessException)
        {
            string cause =
                error is FileNotFoundException or DirectoryNotFoundException ? "There is no such file." : error.Message;
            throw new InvalidInputException($"{path}: {cause}", error);
        }
    }
}
