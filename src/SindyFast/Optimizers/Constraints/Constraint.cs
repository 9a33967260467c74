namespace SindyFast;

/// <summary>One or more linear equations that the coefficients must satisfy.</summary>
/// <remarks>Names are looked up by the fit, which refuses one that it does not know.</remarks>
public abstract record Constraint
{
    private protected Constraint()
    {
    }

    /// <summary>
    /// Makes the targets the gradient of one function of the features: the first target's equation is its derivative by
    /// the first feature, and so on. An expression or custom term is left free, and must not read a feature.
    /// </summary>
    public static Constraint Gradient { get; } = new GradientConstraint();

    /// <summary>Reads a linear equation in coefficients, such as <c>2*px'[y^2] = py'[x y]</c>.</summary>
    /// <param name="text">
    /// The equation. A coefficient is written <c>equation'[term]</c>, or <c>response[term]</c> in a regression. Either
    /// side may hold numbers, sums, multiples and round brackets, and <c>a = b = c</c> states two equations.
    /// </param>
    /// <exception cref="InvalidInputException">The text cannot be read. The message points at the mistake.</exception>
    /// <exception cref="LimitExceededException">The text is past 4,096 characters, or nests past 64 levels.</exception>
    public static Constraint Parse(string text)
    {
        ArgumentNullException.ThrowIfNull(text);
        return new ParsedConstraint(text);
    }

    /// <summary>Fixes a weighted sum of coefficients.</summary>
    /// <param name="weights">The coefficients in the sum, each with its weight as the value.</param>
    /// <param name="value">What the sum must equal.</param>
    public static Constraint Linear(IEnumerable<Coefficient> weights, double value)
    {
        ArgumentNullException.ThrowIfNull(weights);
        return new LinearConstraint([.. weights], value);
    }

    /// <summary>Fixes one coefficient, even at a value below the threshold.</summary>
    /// <param name="equation">The equation's name, such as <c>x</c>.</param>
    /// <param name="term">The term's name, such as <c>x y</c>.</param>
    /// <param name="value">The coefficient.</param>
    public static Constraint Pin(string equation, string term, double value) => Linear([new(equation, term, 1)], value);

    /// <summary>Bars a term from one equation.</summary>
    /// <param name="equation">The equation's name.</param>
    /// <param name="term">The term's name.</param>
    public static Constraint Exclude(string equation, string term) => Pin(equation, term, 0);

    /// <summary>
    /// Cξ = d, where ξ holds all the coefficients: equation after equation, each in the order of the terms.
    /// </summary>
    /// <param name="matrix">C, row after row. It is copied.</param>
    /// <param name="values">d, with one value for each row of C.</param>
    public static Constraint Matrix(ReadOnlySpan<double> matrix, ReadOnlySpan<double> values) =>
        new MatrixConstraint(matrix, values);

    /// <summary>Looks the names up. Every row has at least one weight.</summary>
    internal abstract IEnumerable<ConstraintRow> Resolve(ModelShape shape);
}
