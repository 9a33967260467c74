namespace SindyFast;

/// <summary>
/// A regression with its rows summed away: a <see cref="GramProblem"/>, which is cheap, or a
/// <see cref="TriangleProblem"/>, which loses half as many digits.
/// </summary>
/// <remarks>
/// Cholesky and Householder QR commit the same relative errors however the columns are scaled. So the matrices stay in
/// the user's units, and every test of a pivot or an error is taken relative to <see cref="Norms"/>.
/// </remarks>
internal abstract class ReducedProblem
{
    /// <summary>A sum of squares below this has lost digits to underflow, and its column counts as zero.</summary>
    public const double NegligibleSquares = 1e-290;

    private readonly Scratch<double> norms = new();

    public RowLayout Layout { get; private set; } = null!;

    /// <summary>Whether the numbers came through ΘᵀΘ, which squares the condition number.</summary>
    public bool IsSquared { get; private set; }

    /// <summary>Each term's norm.</summary>
    public ReadOnlySpan<double> Norms => norms.Span.Slice(Layout.FirstTerm, Layout.Terms);

    public static FitFailedException TooDependent() =>
        new("The terms are too nearly dependent to solve for. Lower the degree, or centre and scale the variables.");

    public double TargetNorm(int equation) => norms.Span[Layout.Basis + equation];

    /// <summary>
    /// Solves (ΘᵀΘ + ridge·I) ξ = Θᵀẋ on some terms, in rising order. False if rounding made that indefinite.
    /// </summary>
    public abstract bool TryFactor(ReadOnlySpan<int> terms, ReadOnlySpan<int> equations, double ridge, Factorization into);

    public void Factor(ReadOnlySpan<int> terms, ReadOnlySpan<int> equations, double ridge, Factorization into)
    {
        if (!TryFactor(terms, equations, ridge, into))
            throw TooDependent();
    }

    /// <summary>Θᵀ(Θξ − share·ẋ). Both vectors are over the terms, and may go on over the extra columns.</summary>
    public abstract void Correlate(ReadOnlySpan<double> coefficients, double share, int equation, Span<double> into);

    /// <summary>‖ẋ − Θξ‖².</summary>
    public abstract double ResidualSquares(ReadOnlySpan<double> coefficients, int equation);

    /// <summary>‖Ẋ − ΘΞ‖², over all equations.</summary>
    public double ResidualSquares(ReadOnlySpan<double> coefficients)
    {
        double squares = 0;
        for (int equation = 0; equation < Layout.Equations; equation++)
            squares += ResidualSquares(coefficients.Slice(equation * Layout.Terms, Layout.Terms), equation);
        return squares;
    }

    /// <summary>‖ẋ − its mean‖².</summary>
    public abstract double TotalSquares(int equation);

    /// <summary>Returns room for the norm of each column of the layout.</summary>
    protected Span<double> Reset(RowLayout layout, bool squared)
    {
        (Layout, IsSquared) = (layout, squared);
        return norms.Take(layout.Width);
    }
}
