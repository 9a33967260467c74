using static System.FormattableString;

namespace SindyFast;

/// <summary>Numbers the fits of a sweep, and gives the settings of each. Immutable, and holds nothing for each fit.</summary>
/// <remarks>A stage is the fits of one degree and trim fraction. A path is those that differ only in the threshold.</remarks>
internal sealed class SweepGrid
{
    public const int MostFits = 100_000_000;

    private readonly IReadOnlyList<double> trims;

    // The first path of each optimizer within a stage, and then the number of paths.
    private readonly int[] firstPaths;

    public SweepGrid(SweepOptions options, FitOptions defaults)
    {
        (Options, Fixed) = (options, options.Fit ?? defaults);
        Degrees = options.Degrees.Count > 0 ? options.Degrees : [Fixed.Library.Degree];
        trims = options.TrimFractions.Count > 0 ? options.TrimFractions : [Fixed.Trim?.Fraction ?? 0];
        Optimizers = options.Optimizers.Count > 0 ? options.Optimizers : [Fixed.Optimizer];
        if (options.Nus.Count > 0 && !Optimizers.Any(optimizer => optimizer is Sr3))
            throw new InvalidOptionException("Only SR3 has a nu to sweep. Add that optimizer, or leave the values of nu out.");
        if (Fixed.Weak && trims.Count > 1)
            throw new InvalidOptionException(
                "In the weak form each trim fraction makes other rows, so their errors do not compare. Give one fraction.");

        PathFits = Math.Max(options.Thresholds.Count, 1);
        RequireWithinLimit(Optimizers.Sum(optimizer => (double)Paths(optimizer)) * PathFits * trims.Count * Degrees.Count);
        firstPaths = new int[Optimizers.Count + 1];
        for (int index = 0; index < Optimizers.Count; index++)
            firstPaths[index + 1] = firstPaths[index] + Paths(Optimizers[index]);
        StageFits = firstPaths[^1] * PathFits;
        Count = StageFits * trims.Count * Degrees.Count;
        LargestTrim = trims.Max();

        int Paths(Optimizer optimizer) => optimizer is Sr3 ? Math.Max(options.Nus.Count, 1) : 1;
    }

    public SweepOptions Options { get; }

    /// <summary>The settings that are not swept.</summary>
    public FitOptions Fixed { get; }

    public IReadOnlyList<int> Degrees { get; }

    public IReadOnlyList<Optimizer> Optimizers { get; }

    public double LargestTrim { get; }

    public int PathFits { get; }

    public int StageFits { get; }

    public int Count { get; }

    /// <summary>Whether each fit must read the rows itself. The weak form trims before it makes its rows.</summary>
    public bool NeedsRows => (LargestTrim > 0 && !Fixed.Weak) || Fixed.Library.Parameters.Count > 0;

    public static void RequireWithinLimit(double fits)
    {
        if (fits > MostFits)
            throw new LimitExceededException(
                Invariant($"A sweep of {fits:N0} fits is past the limit of {MostFits:N0} fits in a sweep. Sweep fewer values."));
    }

    public int Degree(int fit) => Degrees[fit / StageFits / trims.Count];

    public double TrimFraction(int fit) => trims[fit / StageFits % trims.Count];

    /// <summary>A fit's optimizer as it was listed, before the sweep's ν and threshold.</summary>
    public Optimizer Listed(int fit) => Optimizers[Place(fit).Optimizer];

    public double? Nu(int fit) =>
        Listed(fit) is not Sr3 sr3 ? null : Options.Nus.Count > 0 ? Options.Nus[Place(fit).Nu] : sr3.Nu;

    public double Threshold(int fit) =>
        Options.Thresholds.Count > 0 ? Options.Thresholds[fit % PathFits] : Listed(fit).Threshold;

    public FitOptions OptionsOf(int fit) => With(Degree(fit), TrimFraction(fit), Listed(fit) switch
    {
        Sr3 sr3 => sr3 with { Nu = Nu(fit)!.Value, Threshold = Threshold(fit) },
        var other => other with { Threshold = Threshold(fit) },
    });

    public FitOptions With(int degree, double trim, Optimizer optimizer) => Fixed with
    {
        Library = Fixed.Library.WithDegree(degree),
        Trim = trim == 0 ? null : (Fixed.Trim ?? new Trim(trim)) with { Fraction = trim },
        Optimizer = optimizer,
    };

    private (int Optimizer, int Nu) Place(int fit)
    {
        int path = fit % StageFits / PathFits, found = Array.BinarySearch(firstPaths, path);
        int optimizer = found < 0 ? ~found - 1 : found;
        return (optimizer, path - firstPaths[optimizer]);
    }
}
