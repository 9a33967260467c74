namespace SindyFast;

/// <summary>
/// The columns of a tile: the constant 1, the terms, any extra columns, then the left sides. The constant is there even
/// when it is not a term, because its products are the sums that R² needs.
/// </summary>
/// <param name="FirstTerm">0 if the constant is the first term, and otherwise 1.</param>
/// <param name="Terms">The number of candidate terms.</param>
/// <param name="Equations">The number of left sides.</param>
/// <param name="Extras">Columns that are numbered like terms but never get a coefficient.</param>
internal sealed record RowLayout(int FirstTerm, int Terms, int Equations, int Extras = 0)
{
    // A narrow tile fits the first-level cache. A wider one cannot, and is long so as to spread the cost of its sums.
    private const int NarrowTileDoubles = 4608;

    // No `with` can change these, since the sizes below are worked out once.
    public int FirstTerm { get; } = FirstTerm;

    public int Terms { get; } = Terms;

    public int Equations { get; } = Equations;

    public int Extras { get; } = Extras;

    /// <summary>The columns before the left sides.</summary>
    public int Basis { get; } = FirstTerm + Terms + Extras;

    public int Width { get; } = FirstTerm + Terms + Extras + Equations;

    /// <summary>The number of coefficients.</summary>
    public int Size => Terms * Equations;

    public int TileRows { get; } = TileRowsFor(FirstTerm + Terms + Extras + Equations);

    public static RowLayout Of(ModelShape shape, int extras = 0) =>
        new(shape.Terms.FirstMonomial, shape.Terms.Count, shape.Equations.Count, extras);

    private static int TileRowsFor(int width) => width <= 36 ? Math.Min(NarrowTileDoubles / width / 64 * 64, 512) : 256;
}
