namespace SindyFast.Native;

/// <summary>A place where a library may be.</summary>
/// <param name="Location">A path, or a bare name for the loader to search for.</param>
/// <param name="Variable">The environment variable that led here, if one did.</param>
internal readonly record struct Candidate(string Location, string? Variable = null)
{
    /// <summary>Whether this may be a file's path. A default name is never read from the working folder.</summary>
    public bool IsFile => Variable is not null || Path.IsPathRooted(Location);

    public string Label => Variable is null ? Location : $"{Location} (from {Variable})";

    /// <summary>The candidates in order of preference. A file that the user names is the only one.</summary>
    public static IEnumerable<Candidate> All(NativeKind kind, Func<string, string?> environment)
    {
        string variable = kind == NativeKind.Mkl ? "SINDYFAST_MKL" : "SINDYFAST_OPENBLAS";
        if (environment(variable) is { Length: > 0 } file)
        {
            yield return new(file, variable);
            yield break;
        }

        string[] names = kind == NativeKind.Mkl ? MklNames() : OpenBlasNames();
        foreach (string name in names)
            yield return new(name);

        if (kind != NativeKind.Mkl || environment("MKLROOT") is not { Length: > 0 } root)
            yield break;

        // oneAPI's layout since 2024, then the one before it.
        string[] folders = OperatingSystem.IsWindows() ? ["bin", @"redist\intel64"] : ["lib", "lib/intel64"];
        foreach (string folder in folders)
        {
            foreach (string name in names)
                yield return new(Path.Combine(root, folder, name), "MKLROOT");
        }
    }

    private static string[] MklNames()
    {
        if (OperatingSystem.IsWindows())
            return ["mkl_rt.dll", "mkl_rt.3.dll", "mkl_rt.2.dll", "mkl_rt.1.dll"];
        if (OperatingSystem.IsMacOS())
            return ["libmkl_rt.dylib", "libmkl_rt.2.dylib", "libmkl_rt.1.dylib"];
        return ["libmkl_rt.so", "libmkl_rt.so.3", "libmkl_rt.so.2", "libmkl_rt.so.1"];
    }

    private static string[] OpenBlasNames()
    {
        if (OperatingSystem.IsWindows())
            return ["libopenblas.dll", "openblas.dll"];
        if (!OperatingSystem.IsMacOS())
            return ["libopenblas.so.0", "libopenblas.so"];

        // Homebrew keeps OpenBLAS off the loader's path.
        return
        [
            "libopenblas.0.dylib", "libopenblas.dylib",
            "/opt/homebrew/opt/openblas/lib/libopenblas.dylib", "/usr/local/opt/openblas/lib/libopenblas.dylib",
        ];
    }
}
