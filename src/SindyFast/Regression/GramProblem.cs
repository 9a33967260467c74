using System.Numerics.Tensors;
using System.Runtime.CompilerServices;

namespace SindyFast;

/// <summary>A regression as its normal equations.</summary>
internal sealed class GramProblem : ReducedProblem
{
    private Moments moments = null!;

    /// <summary>Uses the moments in place, so they must not change meanwhile.</summary>
    public void Load(Moments source)
    {
        moments = source;
        Span<double> norms = Reset(source.Layout, squared: true);
        for (int column = 0; column < norms.Length; column++)
            norms[column] = Math.Sqrt(
                column < Layout.Basis ? source.Column(column)[column] : source.Squares[column - Layout.Basis]);
    }

    [MethodImpl(Jit.Hot)]
    public override bool TryFactor(ReadOnlySpan<int> terms, ReadOnlySpan<int> equations, double ridge, Factorization into)
    {
        into.Resize(terms, equations.Length);
        int order = terms.Length;
        Span<double> upper = into.Upper.Span;
        for (int j = 0; j < order; j++)
        {
            ReadOnlySpan<double> from = moments.Gram(terms[j]);
            Span<double> column = upper.Slice(j * order, j + 1);
            for (int i = 0; i < column.Length; i++)
                column[i] = from[terms[i]];
            column[j] += ridge;
        }

        if (order > 0 && !into.Algebra.ForCholesky(order).Cholesky(into.Upper, order))
            return false;

        for (int k = 0; k < equations.Length; k++)
            into.Gather(moments.Cross(equations[k]), into.Solution(k));
        into.SolveForEquations();
        return true;
    }

    public override void Correlate(ReadOnlySpan<double> coefficients, double share, int equation, Span<double> into)
    {
        TensorPrimitives.Multiply(moments.Cross(equation)[..into.Length], -share, into);
        for (int term = 0; term < coefficients.Length; term++)
        {
            if (coefficients[term] != 0)
                TensorPrimitives.MultiplyAddEstimate(moments.Gram(term)[..into.Length], coefficients[term], into, into);
        }
    }

    [MethodImpl(Jit.Hot)]
    public override double ResidualSquares(ReadOnlySpan<double> coefficients, int equation)
    {
        ReadOnlySpan<double> cross = moments.Cross(equation);
        double squares = moments.Squares[equation];
        for (int j = 0; j < coefficients.Length; j++)
        {
            if (coefficients[j] == 0)
                continue;
            ReadOnlySpan<double> column = moments.Gram(j);
            double half = (0.5 * column[j] * coefficients[j]) - cross[j];
            for (int i = 0; i < j; i++)
                half += column[i] * coefficients[i];
            squares += 2 * half * coefficients[j];
        }

        return Math.Max(squares, 0);
    }

    public override double TotalSquares(int equation)
    {
        double sum = moments.Column(Layout.Basis + equation)[0];
        return Math.Max(moments.Squares[equation] - (sum * (sum / moments.Values[0])), 0);
    }
}
