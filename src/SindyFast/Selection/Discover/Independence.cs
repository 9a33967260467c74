using System.Runtime.CompilerServices;

namespace SindyFast;

/// <summary>
/// How many independent rows some weighted residuals are worth. White Gaussian noise is worth all of them. A missing
/// term or a coarse integral leaves residuals that resemble each other, or that gather in a few rows.
/// </summary>
internal sealed class Independence
{
    /// <summary>
    /// However alike the residuals are, they count as this many rows. A term must then remove about a fifth of what is
    /// unexplained, which still lets an approximate model be found.
    /// </summary>
    public const double FewestRows = 64;

    private const int Lags = 16;

    // What white noise could reach by chance, in standard errors, is not counted.
    private const double Chance = 3;

    private readonly double[] products = new double[Lags + 1];
    private double fourths;
    private long count;

    /// <summary>
    /// Bartlett's factor 1 + 2Σρ² on the variance of the residuals' product with a term that varies as they do.
    /// </summary>
    public double Correlation => products[0] > 0
        ? 1 + (2 * Math.Max(0, (ShortSpan.Squares(products.AsSpan(1)) / (products[0] * products[0]))
            - ((Lags + (Chance * Math.Sqrt(2 * Lags))) / count)))
        : 1;

    /// <summary>The number of independent rows.</summary>
    public double Rows => Math.Max(Math.Min(count, FewestRows), count / (Correlation * Concentration));

    // The kurtosis over a Gaussian's: the factor on that variance for a term that is large where the residuals are.
    private double Concentration =>
        products[0] > 0
            ? Math.Max(1, ((count * fourths / (products[0] * products[0])) - (Chance * Math.Sqrt(24.0 / count))) / 3)
            : 1;

    /// <summary>Adds the residuals of one stretch.</summary>
    [MethodImpl(Jit.Hot)]
    public void Add(ReadOnlySpan<double> residuals)
    {
        for (int lag = 0; lag <= Lags && lag < residuals.Length; lag++)
            products[lag] += ShortSpan.Dot(residuals[lag..], residuals[..^lag]);
        foreach (double residual in residuals)
            fourths += residual * residual * residual * residual;
        count += residuals.Length;
    }
}
