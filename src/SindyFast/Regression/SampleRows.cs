using System.Runtime.CompilerServices;

namespace SindyFast;

/// <summary>One row for each sample of a dataset.</summary>
internal sealed class SampleRows(ModelShape shape, Sampling sampling, bool slopes = false) : TermRows(shape, slopes)
{
    public override long Rows => Data.Rows;

    public override TermSet Polynomial => Shape.Terms;

    public override ReadOnlySpan<Trajectory> DifferencedRuns => sampling.Differentiate ? Data.Trajectories : [];

    protected override IEnumerable<int> Targets => sampling.Targets;

    public override void Bind(Dataset data)
    {
        sampling.Check(data);
        base.Bind(data);
    }

    public override TermRows WithSlopes() => new SampleRows(Shape, sampling, slopes: true);

    protected override RowReader Open() => new Reader(this, sampling);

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
            samples.Read(source.Data, firstRow, tile);
            source.Program.Run(tile, source.Parameters);
            return tile;
        }
    }
}
