namespace SindyFast;

/// <summary>Sparse equations, with the report of the fit that found them. Immutable, and safe to share between threads.</summary>
public sealed class SindyModel
{
    private readonly double[] coefficients;
    private readonly double[] parameters;

    /// <summary>Takes over both arrays. The coefficients are stored equation by equation.</summary>
    internal SindyModel(
        ModelShape shape, double[] coefficients, double[] parameters, IReadOnlyDictionary<string, string> units, FitReport fit)
    {
        (Shape, this.coefficients, this.parameters, Units, Fit) = (shape, coefficients, parameters, units, fit);
    }

    /// <summary>The names of the equations.</summary>
    public IReadOnlyList<string> Equations => Shape.Equations;

    /// <summary>The names of all candidate terms, kept or not.</summary>
    public IReadOnlyList<string> Terms => Shape.Terms.Names;

    /// <summary>The unit of each variable that has one.</summary>
    public IReadOnlyDictionary<string, string> Units { get; }

    /// <summary>How the model was found.</summary>
    public FitReport Fit { get; }

    /// <summary>The nonzero coefficients, equation by equation and in the order of the terms.</summary>
    public IReadOnlyList<Coefficient> Coefficients => field ??=
    [
        .. Enumerable.Range(0, coefficients.Length).Where(index => coefficients[index] != 0).Select(index =>
            new Coefficient(Equations[index / Terms.Count], Terms[index % Terms.Count], coefficients[index])),
    ];

    internal ModelShape Shape { get; }

    /// <summary>All coefficients, equation by equation.</summary>
    internal ReadOnlySpan<double> Matrix => coefficients;

    internal ReadOnlySpan<double> ParameterValues => parameters;

    /// <summary>The coefficient of a term in an equation, which is 0 if the term was not kept.</summary>
    /// <param name="equation">The equation's name.</param>
    /// <param name="term">The term's name.</param>
    public double Coefficient(string equation, string term) => coefficients[Shape.IndexOf(equation, term)];
}
