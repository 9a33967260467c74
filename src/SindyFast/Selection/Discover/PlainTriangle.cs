using System.Numerics.Tensors;

namespace SindyFast;

/// <summary>The QR triangle of all the equations' rows with no weights, from which each equation's own can be cut.</summary>
internal sealed class PlainTriangle
{
    private readonly RowLayout layout;
    private readonly double[] all;

    public PlainTriangle(TermRows rows, Algebra algebra)
    {
        layout = rows.Layout;
        all = new double[layout.Width * layout.Width];
        new TrianglePass(algebra).Fold(rows, 0, rows.Rows, [.. Enumerable.Range(0, layout.Width)], all);
        if (double.IsFinite(TensorPrimitives.SumOfSquares<double>(all)))
            return;
        rows.RequireFinite(0, rows.Rows);
        throw Reduction.Overflow();
    }

    /// <summary>The triangle of the terms and one left side, column-major.</summary>
    public double[] Of(int equation)
    {
        // A constant that is not a term leaves a first row, which is folded into the others.
        int order = layout.Terms + 1, first = layout.FirstTerm;
        double[] triangle = new double[order * order], top = new double[order];
        for (int column = 0; column < order; column++)
        {
            ReadOnlySpan<double> source = column < layout.Terms ? Column(first + column) : Column(layout.Basis + equation);
            source.Slice(first, layout.Terms).CopyTo(triangle.AsSpan(column * order));
            top[column] = source[0];
        }

        triangle[^1] = TensorPrimitives.Norm(Column(layout.Basis + equation)[layout.Basis..]);
        Householder.FoldRows(triangle, order, top, first, 1, default);
        return triangle;
    }

    /// <summary>The squares of a left side.</summary>
    public double Squares(int equation) => TensorPrimitives.SumOfSquares(Column(layout.Basis + equation));

    /// <summary>The share of a left side's variance that is explained, given the squares that are not.</summary>
    public double RSquared(int equation, double residualSquares) => Finding.Explained(
        residualSquares, TensorPrimitives.SumOfSquares(Column(layout.Basis + equation)[1..]), Squares(equation));

    private ReadOnlySpan<double> Column(int index) => all.AsSpan(index * layout.Width, layout.Width);
}
