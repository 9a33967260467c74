using System.Numerics.Tensors;
using System.Runtime.CompilerServices;

namespace SindyFast;

/// <summary>A regression as the triangle R of a QR factorisation of [Θ Ẋ]: a few rows with the geometry of them all.</summary>
internal sealed class TriangleProblem : ReducedProblem
{
    // A term within this share of its norm of the span of others is dependent. Through ΘᵀΘ only the square is known.
    private const double DependentDistance = 1e-11;
    private const double DependentSquares = 1e-13;

    // Few enough rows at a time for the columns in use to stay in cache.
    private const int FoldedRows = 512;

    private readonly Scratch<double> triangle = new(), rows = new(), folded = new(), image = new();

    private int Width => Layout.Width;

    /// <summary>Takes the triangle of some of the layout's columns. The others count as zero.</summary>
    public void Load(RowLayout layout, ReadOnlySpan<int> columns, ReadOnlySpan<double> upper)
    {
        Span<double> norms = Reset(layout, squared: false);
        norms.Clear();
        triangle.TakeCleared(Width * Width);
        for (int k = 0; k < columns.Length; k++)
        {
            ReadOnlySpan<double> column = upper.Slice(k * columns.Length, k + 1);
            column.CopyTo(Column(columns[k]));
            norms[columns[k]] = Math.Sqrt(Products.Dot(column, column));
        }
    }

    /// <summary>
    /// Takes what moments alone can give: a Cholesky factor that steps over the columns it cannot tell apart.
    /// </summary>
    public void Load(Moments moments, CancellationToken cancellation)
    {
        Span<double> norms = Reset(moments.Layout, squared: true);
        triangle.TakeCleared(Width * Width);
        for (int j = 0; j < Width; j++)
        {
            cancellation.ThrowIfCancellationRequested();
            Span<double> column = Column(j);
            ReadOnlySpan<double> products = moments.Column(j);
            for (int i = 0; i < Math.Min(j, Layout.Basis); i++)
                column[i] = Column(i)[i] == 0 ? 0 : (products[i] - Products.Dot(Column(i)[..i], column[..i])) / Column(i)[i];

            double squares = j < Layout.Basis ? products[j] : moments.Squares[j - Layout.Basis];
            double rest = squares - Products.Dot(column, column);
            column[j] = rest > Math.Max(DependentSquares * squares, NegligibleSquares) ? Math.Sqrt(rest) : 0;
            norms[j] = Math.Sqrt(squares);
        }
    }

    /// <summary>Lists the terms that are not combinations of earlier ones, up to a count, and returns how many.</summary>
    public int FindIndependent(long most, Span<int> independent, CancellationToken cancellation)
    {
        // A QR of the terms that skips the dependent ones. Below row `rank`, a column holds its distance from those kept.
        Span<double> work = rows.TakeCopy(triangle.Span);
        double distance = IsSquared ? Math.Sqrt(DependentSquares) : DependentDistance;
        int rank = 0;
        for (int term = 0; term < Layout.Terms && rank < most; term++)
        {
            cancellation.ThrowIfCancellationRequested();
            int column = Layout.FirstTerm + term, height = column + 1 - rank;
            Span<double> rest = work.Slice((column * Width) + rank, height);
            double squares = Products.Dot(rest, rest), length = Math.Sqrt(squares);
            if (squares < NegligibleSquares || length <= distance * Norms[term])
                continue;

            rest[0] += Math.CopySign(length, rest[0]);
            for (int later = column + 1; height > 1 && later < Layout.FirstTerm + Layout.Terms; later++)
            {
                Span<double> other = work.Slice((later * Width) + rank, height);
                TensorPrimitives.MultiplyAddEstimate(
                    rest, -Products.Dot(rest, other) / length / Math.Abs(rest[0]), other, other);
            }

            independent[rank++] = term;
        }

        return rank;
    }

    [MethodImpl(Jit.Hot)]
    public override bool TryFactor(ReadOnlySpan<int> terms, ReadOnlySpan<int> equations, double ridge, Factorization into)
    {
        into.Resize(terms, equations.Length);
        if (terms.IsEmpty)
            return true;

        // The chosen terms' own rows are a triangle already. Only the rows between them are folded in, with one more for
        // each term's ridge. Rows below the last term's hold only residuals.
        int order = terms.Length + equations.Length, between = Layout.FirstTerm + terms[^1] + 1 - terms.Length;
        int height = between + (ridge > 0 ? terms.Length : 0);
        Span<double> others = rows.TakeCleared(order * height), upper = folded.TakeCleared(order * order);
        for (int k = 0; k < order; k++)
        {
            int column = k < terms.Length ? Layout.FirstTerm + terms[k] : Layout.Basis + equations[k - terms.Length];
            Span<double> from = Column(column), own = upper.Slice(k * order, order), rest = others.Slice(k * height, height);
            for (int row = 0, taken = 0; taken <= k && taken < terms.Length; row++)
            {
                if (row == Layout.FirstTerm + terms[taken])
                    own[taken++] = from[row];
                else
                    rest[row - taken] = from[row];
            }

            if (ridge > 0 && k < terms.Length)
                rest[between + k] = Math.Sqrt(ridge);
        }

        for (int first = 0; first < height; first += FoldedRows)
            into.Algebra.ForQr().FoldRows(upper, order, others[first..], Math.Min(FoldedRows, height - first), height);
        for (int k = 0; k < order; k++)
        {
            if (k < terms.Length && upper[(k * order) + k] == 0)
                return false;
            upper.Slice(k * order, terms.Length)
                .CopyTo(k < terms.Length ? into.Upper.Span[(k * terms.Length)..] : into.Solution(k - terms.Length));
        }

        into.SolveTriangle(into.Solutions);
        return true;
    }

    public override void Correlate(ReadOnlySpan<double> coefficients, double share, int equation, Span<double> into)
    {
        ReadOnlySpan<double> residual = Image(coefficients, share, equation);
        for (int term = 0, column = Layout.FirstTerm; term < into.Length; term++, column++)
            into[term] = Products.Dot(Column(column)[..(column + 1)], residual[..(column + 1)]);
    }

    public override double ResidualSquares(ReadOnlySpan<double> coefficients, int equation)
    {
        ReadOnlySpan<double> residual = Image(coefficients, 1, equation);
        return Products.Dot(residual, residual);
    }

    // The constant is the first column, so the first row holds the mean.
    public override double TotalSquares(int equation) =>
        Products.Dot(Column(Layout.Basis + equation)[1..], Column(Layout.Basis + equation)[1..]);

    private Span<double> Column(int column) => triangle.Span.Slice(column * Width, Width);

    // Θξ − share·ẋ, in the triangle's rows.
    private Span<double> Image(ReadOnlySpan<double> coefficients, double share, int equation)
    {
        Span<double> result = image.Take(Width);
        TensorPrimitives.Multiply(Column(Layout.Basis + equation), -share, result);
        for (int term = 0; term < coefficients.Length; term++)
        {
            if (coefficients[term] != 0)
                TensorPrimitives.MultiplyAddEstimate(Column(Layout.FirstTerm + term), coefficients[term], result, result);
        }

        return result;
    }
}
