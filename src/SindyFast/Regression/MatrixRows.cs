using static System.FormattableString;

namespace SindyFast;

/// <summary>The rows of a Θ and an Ẋ that the caller already holds, each row after row.</summary>
internal sealed class MatrixRows(ModelShape shape, ReadOnlyMemory<double> theta, ReadOnlyMemory<double> targets)
    : RowSource(RowLayout.Of(shape))
{
    public override long Rows => theta.Length / Layout.Terms;

    public override void RequireFinite(long firstRow, long count)
    {
        if (FindNotFinite(firstRow, count) is not (long row, int column, double value))
            return;
        string what = column < Layout.Basis
            ? $"The term '{shape.Terms.Names[column - Layout.FirstTerm]}'"
            : $"The left side of '{shape.Equations[column - Layout.Basis]}'";
        throw new InvalidInputException(Invariant($"{what} is {value} in row {row + 1}. Values must be finite.")) { Row = row };
    }

    protected override RowReader Open() => new Reader(Layout, theta, targets);

    private sealed class Reader(RowLayout layout, ReadOnlyMemory<double> theta, ReadOnlyMemory<double> targets) : RowReader
    {
        private readonly Tile tile = new(layout.Width, layout.TileRows);

        public override Tile Read(long firstRow, int count)
        {
            tile.Rows = count;
            tile[0].Fill(1);
            for (int term = 0; term < layout.Terms; term++)
                Strided.Gather(theta.Span[((int)firstRow * layout.Terms)..], layout.Terms, term, tile[layout.FirstTerm + term]);
            for (int equation = 0; equation < layout.Equations; equation++)
                Strided.Gather(
                    targets.Span[((int)firstRow * layout.Equations)..], layout.Equations, equation,
                    tile[layout.Basis + equation]);
            return tile;
        }
    }
}
