namespace SindyFast;

/// <summary>Dense factorisations and solves. Matrices are column-major, and a triangle is the upper one.</summary>
internal interface ILinearAlgebra
{
    /// <summary>Replaces A by U, where UᵀU = A. False if A is not positive definite to working precision.</summary>
    bool Cholesky(Memory<double> matrix, int order);

    /// <summary>Replaces each column b by (UᵀU)⁻¹b.</summary>
    void CholeskySolve(ReadOnlySpan<double> upper, int order, Span<double> columns, int count);

    /// <summary>Replaces each column b by U⁻¹b.</summary>
    void TriangularSolve(ReadOnlySpan<double> upper, int order, Span<double> columns, int count);

    /// <summary>
    /// Replaces R by the triangle of the QR factorisation of R stacked on <paramref name="rows"/>, which is destroyed.
    /// R's strict lower triangle must be zero, and stays so. Several threads may call this at once.
    /// </summary>
    void FoldRows(Span<double> triangle, int order, Span<double> rows, int count, int stride);
}
