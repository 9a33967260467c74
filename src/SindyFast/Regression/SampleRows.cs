using System.Runtime.CompilerServices;

namespace SindyFast;

/// <summary>One row for each sample of a dataset, but for the last of each trajectory of a map.</summary>
internal sealed class SampleRows(ModelShape shape, Sampling sampling, bool slopes = false) : TermRows(shape, sampling, slopes)
{
    private Dataset prepared = null!;

    public override long Rows => prepared.Rows;

    public override TermSet Polynomial => Shape.Terms;

    public override ReadOnlySpan<Trajectory> DifferencedRuns => Sampling.NeedsTimes ? prepared.Trajectories : [];

    public override void Bind(Dataset data, CancellationToken cancellation = default)
    {
        base.Bind(data, cancellation);
        prepared = Sampling.Prepare(data);
    }

    public override void Release()
    {
        base.Release();
        prepared = null!;
    }

    public override long SampleOf(long row) => Sampling.Order == 0 ? row + prepared.TrajectoryOf(row) : row;

    public override TermRows WithSlopes() => new SampleRows(Shape, Sampling, slopes: true);

    protected override RowReader Open() => new Reader(this, Sampling);

    private sealed class Reader(SampleRows source, Sampling sampling) : RowReader
    {
        private readonly Tile tile = new(source.Program.Columns, source.Layout.TileRows);

        private readonly SampleReader samples =
            new(source.Shape.Terms.Variables, sampling, source.Program.Inputs, source.Layout.Basis, source.Layout.TileRows)
            {
                TimeColumn = source.Program.TimeColumn,
            };

        [MethodImpl(Jit.Hot)]
        public override Tile Read(long firstRow, int count)
        {
            tile.Rows = count;
            samples.Read(source.prepared, firstRow, tile);
            source.Program.Run(tile, source.Parameters);
            return tile;
        }
    }
}
