using System.Numerics.Tensors;

namespace SindyFast;

/// <summary>
/// All that least squares needs of the rows: the products of the basis columns with each other (both triangles) and
/// with the left sides, and each left side's with itself. Moments of different rows add.
/// </summary>
internal sealed class Moments
{
    private readonly Scratch<double> values = new();

    public Moments(RowLayout layout) => Reset(layout);

    public RowLayout Layout { get; private set; } = null!;

    /// <summary>The rows that count at all.</summary>
    public long Rows { get; set; }

    /// <summary>The sum of the rows' weights.</summary>
    public double Weight { get; set; }

    public Span<double> Values => values.Span;

    public Span<double> Squares => Values[^Layout.Equations..];

    /// <summary>Whether every sum is finite. No product is larger than the squares of both its columns.</summary>
    public bool IsFinite
    {
        get
        {
            for (int column = 0; column < Layout.Basis; column++)
            {
                if (!double.IsFinite(Column(column)[column]))
                    return false;
            }

            return TensorPrimitives.IsFiniteAll<double>(Squares);
        }
    }

    public static Moments Zero(RowLayout layout)
    {
        var moments = new Moments(layout);
        moments.Values.Clear();
        return moments;
    }

    /// <summary>The moments of some of the terms and equations, as a lower degree's are of a higher one's.</summary>
    public Moments Select(RowLayout layout, int[] terms, int[] equations)
    {
        int[] columns =
        [
            .. Enumerable.Repeat(0, layout.FirstTerm), .. terms.Select(term => Layout.FirstTerm + term),
            .. equations.Select(equation => Layout.Basis + equation),
        ];
        var selected = new Moments(layout) { Rows = Rows, Weight = Weight };
        for (int j = 0; j < columns.Length; j++)
        {
            Span<double> from = Column(columns[j]), to = selected.Column(j);
            for (int i = 0; i < to.Length; i++)
                to[i] = from[columns[i]];
        }

        for (int equation = 0; equation < equations.Length; equation++)
            selected.Squares[equation] = Squares[equations[equation]];
        return selected;
    }

    /// <summary>Changes the layout, which leaves the values unspecified.</summary>
    public void Reset(RowLayout layout)
    {
        Layout = layout;
        values.Take((layout.Basis * layout.Width) + layout.Equations);
    }

    /// <summary>The products of the basis with one column of the tile, which may be a left side.</summary>
    public Span<double> Column(int column) => Values.Slice(column * Layout.Basis, Layout.Basis);

    /// <summary>A column of ΘᵀΘ.</summary>
    public Span<double> Gram(int term) => Column(Layout.FirstTerm + term)[Layout.FirstTerm..];

    /// <summary>A column of ΘᵀẊ.</summary>
    public Span<double> Cross(int equation) => Column(Layout.Basis + equation)[Layout.FirstTerm..];
}
