using System.Numerics.Tensors;
using static System.FormattableString;

namespace SindyFast;

/// <summary>
/// Moves an unconstrained solution x onto the constraints: ξ = x − K Cᵀ (C K Cᵀ)⁻¹ (C x − d). K is block diagonal, with
/// the inverse of one factored matrix for each equation, and is never formed. K Cᵀ is kept as one piece for each
/// equation that a constraint names.
/// </summary>
internal sealed class SchurComplement(Algebra algebra)
{
    // The second pass removes the rounding error of the first, which grows with the condition of C K Cᵀ.
    private const int Passes = 2;

    private readonly List<Piece> pieces = [];
    private readonly Scratch<int> equationStarts = new();
    private readonly Scratch<double> directions = new(), columns = new(), complement = new(), factor = new(),
        multipliers = new();
    private IReadOnlyList<EchelonRow> rows = [];
    private int terms;

    /// <summary>Starts afresh. Follow with <see cref="Add"/> for every equation, then <see cref="Finish"/>.</summary>
    public void Begin(Echelon constraints, RowLayout layout)
    {
        (rows, terms) = (constraints.Rows, layout.Terms);
        pieces.Clear();
        for (int row = 0; row < rows.Count; row++)
        {
            int[] indices = rows[row].Indices;
            for (int from = 0, to; from < indices.Length; from = to)
            {
                for (to = from + 1; to < indices.Length && indices[to] / terms == indices[from] / terms;)
                    to++;
                pieces.Add(new Piece(indices[from] / terms, row, from, to));
            }
        }

        double doubles = ((double)pieces.Count * terms) + (2.0 * rows.Count * rows.Count);
        if (doubles > Array.MaxLength || !Limits.Fits(sizeof(double) * doubles))
            throw Limits.OutOfMemory(
                Invariant($"A fit under {rows.Count:N0} constraints"), sizeof(double) * doubles,
                "Use fewer terms or constraints.");

        pieces.Sort(static (a, b) => (a.Equation, a.Row).CompareTo((b.Equation, b.Row)));
        Span<int> starts = equationStarts.TakeCleared(layout.Equations + 1);
        foreach (Piece piece in pieces)
            starts[piece.Equation + 1]++;
        for (int equation = 0; equation < layout.Equations; equation++)
            starts[equation + 1] += starts[equation];
        directions.Take(pieces.Count * terms);
        complement.TakeCleared(rows.Count * rows.Count);
    }

    /// <summary>Takes in one equation's block of K.</summary>
    public void Add(int equation, Factorization block)
    {
        int first = equationStarts.Span[equation], count = equationStarts.Span[equation + 1] - first, order = block.Order;
        Span<double> solved = columns.Take(count * order);
        for (int k = 0; k < count; k++)
        {
            Piece piece = pieces[first + k];
            Span<double> weights = Direction(first + k);
            weights.Clear();
            for (int at = piece.From; at < piece.To; at++)
                weights[rows[piece.Row].Indices[at] % terms] = rows[piece.Row].Weights[at];
            block.Gather(weights, solved.Slice(k * order, order));
        }

        block.Solve(solved);
        for (int k = 0; k < count; k++)
        {
            Span<double> direction = Direction(first + k);
            block.Scatter(solved.Slice(k * order, order), direction);
            Span<double> column = complement.Span.Slice(pieces[first + k].Row * rows.Count, rows.Count);
            for (int other = 0; other <= k; other++)
            {
                Piece piece = pieces[first + other];
                for (int at = piece.From; at < piece.To; at++)
                    column[piece.Row] += rows[piece.Row].Weights[at] * direction[rows[piece.Row].Indices[at] % terms];
            }
        }
    }

    /// <summary>
    /// Factors C K Cᵀ. Its entries span many orders of magnitude, so nothing is cut off and any lift is relative.
    /// </summary>
    public void Finish()
    {
        int order = rows.Count;
        for (double lift = 0; lift < 1; lift = Math.Max(100 * lift, 1e-15))
        {
            Span<double> matrix = factor.TakeCopy(complement.Span);
            for (int row = 0; row < order; row++)
                matrix[(row * order) + row] *= 1 + lift;
            if (order == 0 || algebra.ForCholesky(order).Cholesky(factor.Memory, order))
            {
                multipliers.Take(order);
                return;
            }
        }

        throw new FitFailedException("The constraints cannot be solved for on this data. Centre and scale the variables.");
    }

    /// <summary>Makes Cξ = d, or with <paramref name="homogeneous"/> Cξ = 0.</summary>
    public void Project(Span<double> coefficients, bool homogeneous = false)
    {
        Span<double> excess = multipliers.Span;
        for (int pass = 0; pass < Passes && rows.Count > 0; pass++)
        {
            for (int row = 0; row < rows.Count; row++)
                excess[row] = coefficients[rows[row].Pivot] - Settled(rows[row], coefficients, homogeneous);
            algebra.ForSolve(rows.Count).CholeskySolve(factor.Span, rows.Count, excess, 1);
            for (int index = 0; index < pieces.Count; index++)
            {
                Span<double> equation = coefficients.Slice(pieces[index].Equation * terms, terms);
                TensorPrimitives.MultiplyAddEstimate(Direction(index), -excess[pieces[index].Row], equation, equation);
            }
        }

        // Each row has a coefficient of its own, so what rounding left can be removed exactly.
        for (int row = 0; row < rows.Count; row++)
            coefficients[rows[row].Pivot] = Settled(rows[row], coefficients, homogeneous);
    }

    private static double Settled(EchelonRow row, ReadOnlySpan<double> coefficients, bool homogeneous) =>
        (homogeneous ? 0 : row.Value) - row.Others(coefficients);

    private Span<double> Direction(int piece) => directions.Span.Slice(piece * terms, terms);

    // The entries From to To of a row, which all lie in one equation.
    private readonly record struct Piece(int Equation, int Row, int From, int To);
}
