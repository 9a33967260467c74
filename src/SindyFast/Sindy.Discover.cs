namespace SindyFast;

public static partial class Sindy
{
    /// <summary>
    /// Finds sparse equations in noisy data with no threshold to choose. The model's <see cref="FitReport.Verdict"/> says
    /// how far to trust its terms, and the report also holds their standard errors and the alternatives.
    /// </summary>
    /// <param name="data">The samples, unsmoothed.</param>
    /// <param name="options">The settings, or null for polynomials up to degree 2.</param>
    /// <param name="progress">Told as each equation is found.</param>
    /// <param name="cancellationToken">Stops the search.</param>
    /// <exception cref="SindyException">The data or the options cannot be used, or the arithmetic overflowed. The message says why.</exception>
    public static SindyModel Discover(
        Dataset data, DiscoverOptions? options = null, IProgress<FitProgress>? progress = null,
        CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(data);
        using var tiles = new TileStore();
        return new Discovery(data, options ?? new DiscoverOptions(), tiles, progress, cancellationToken).Run();
    }
}
