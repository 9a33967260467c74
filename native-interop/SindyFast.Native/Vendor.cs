namespace SindyFast.Native;

/// <summary>What BLAS leaves to each maker: the library's version, and how its threads are limited.</summary>
internal abstract class Vendor
{
    public abstract string Name { get; }

    public abstract string Version { get; }

    /// <summary>Holds this thread's native calls to at most so many threads, until the result is disposed.</summary>
    public ThreadLimit Limit(int threads) => new(this, Enter(Math.Min(threads, Environment.ProcessorCount)));

    /// <summary>Applies a limit, and returns what <see cref="Exit"/> needs to lift it.</summary>
    protected abstract int Enter(int threads);

    protected abstract void Exit(int earlier);

    /// <summary>The word after a marker in a library's description of itself, or null if there is none.</summary>
    protected static string? WordAfter(string marker, string description)
    {
        int start = description.IndexOf(marker, StringComparison.Ordinal);
        return start < 0 ? null : description[(start + marker.Length)..].Split(' ', '-')[0];
    }

    internal readonly ref struct ThreadLimit(Vendor vendor, int earlier)
    {
        public void Dispose() => vendor.Exit(earlier);
    }
}
