using System.Runtime.InteropServices;

namespace SindyFast.Native;

/// <summary>The libraries that can be bound.</summary>
internal enum NativeKind
{
    Mkl,
    OpenBlas,
}

/// <summary>The outcome of looking for a library.</summary>
/// <param name="Library">The first candidate that worked, if any did.</param>
/// <param name="Attempts">One line for each candidate that failed, with the reason.</param>
internal sealed record NativeSearch(NativeBlas? Library, IReadOnlyList<string> Attempts);

/// <summary>Looks for MKL or OpenBLAS on this machine.</summary>
internal static class NativeFinder
{
    private static readonly Lazy<NativeSearch> Mkl =
        new(() => Search(NativeKind.Mkl, Environment.GetEnvironmentVariable));

    private static readonly Lazy<NativeSearch> OpenBlas =
        new(() => Search(NativeKind.OpenBlas, Environment.GetEnvironmentVariable));

    /// <summary>Searches on first use and remembers the outcome. Never throws.</summary>
    public static NativeSearch Find(NativeKind kind) => (kind == NativeKind.Mkl ? Mkl : OpenBlas).Value;

    /// <summary>Searches afresh, reading variables through <paramref name="environment"/>.</summary>
    public static NativeSearch Search(NativeKind kind, Func<string, string?> environment)
    {
        if (!BitConverter.IsLittleEndian)
            return new(null, ["native libraries are not supported on a big-endian processor"]);

        var attempts = new List<string>();
        foreach (Candidate candidate in Candidate.All(kind, environment))
        {
            try
            {
                // A rejected library stays loaded: it may have started threads that still run its code.
                var library = new NativeBlas(kind, Load(candidate), candidate.Location);
                return new(library, attempts);
            }
            catch (Exception error) when (error is DllNotFoundException or BadImageFormatException
                or EntryPointNotFoundException or NotSupportedException or ArgumentException or IOException)
            {
                attempts.Add(Printable($"{candidate.Label}: {Reason(error)}"));
            }
        }

        return new(null, attempts);
    }

    private static nint Load(Candidate candidate)
    {
        string location = candidate.Location;
        if (candidate.IsFile && File.Exists(location))
            return NativeLibrary.Load(Path.GetFullPath(location));
        if (Path.GetFileName(location) != location)
            throw new DllNotFoundException(Directory.Exists(location) ? "a folder, not a file" : "no such file");

        // With an assembly, the runtime looks in the app's runtimes/<rid>/native before the system's folders.
        return NativeLibrary.TryLoad(location, typeof(NativeFinder).Assembly, searchPath: null, out nint handle)
            ? handle
            : throw new DllNotFoundException("not found, or could not be loaded");
    }

    // The runtime puts a paragraph of advice first, and the system loader's own words on the last line.
    private static string Reason(Exception error) => error.Message.TrimEnd().Split('\n')[^1];

    private static string Printable(string line) => string.Concat(line.Select(c => char.IsControl(c) ? '?' : c));
}
