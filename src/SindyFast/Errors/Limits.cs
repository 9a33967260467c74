using static System.FormattableString;

namespace SindyFast;

/// <summary>The sizes past which work is refused, before anything is allocated for it.</summary>
internal static class Limits
{
    public const int Terms = 20_000;

    // Asking the runtime for the memory available costs microseconds, which a small fit cannot spare.
    private const double AlwaysAvailableBytes = 8 << 20;

    public static double AvailableBytes => GC.GetGCMemoryInfo().TotalAvailableMemoryBytes;

    /// <summary>Whether so many bytes fit in memory. Sizes are doubles so that their arithmetic cannot overflow.</summary>
    public static bool Fits(double bytes) => bytes <= AlwaysAvailableBytes || bytes <= AvailableBytes;

    public static LimitExceededException OutOfMemory(string work, double bytes, string remedy) => new(Invariant(
        $"{work} needs about {bytes / 1e6:N0} MB, past the memory limit of {AvailableBytes / 1e6:N0} MB. {remedy}"));
}
