using System.Runtime.CompilerServices;
using static System.FormattableString;

namespace SindyFast;

/// <summary>One row for each window of the weak form: the terms and the left sides, averaged over the window.</summary>
internal sealed class WeakRows(ModelShape shape, Sampling sampling, bool slopes = false) : TermRows(shape, sampling, slopes)
{
    private long[] firstRows = [];

    /// <summary>The windows of the bound samples.</summary>
    public WeakForm Form { get; private set; } = null!;

    public override long Rows => Form.Rows;

    public override IReadOnlyList<long> Outliers => Form.Outliers;

    /// <summary>Where the readers' tiles come from, or null to make new ones.</summary>
    public TileStore? Tiles { get; init; }

    public override void Bind(Dataset data, CancellationToken cancellation = default)
    {
        base.Bind(data, cancellation);
        RequireFiniteSamples();
        Form = new WeakForm(data, Sampling, Measured, Layout.Terms, cancellation);
        double bytes = 2.0 * sizeof(double) * Program.Columns * Form.LongestStretch;
        if (!Limits.Fits(bytes))
            throw Limits.OutOfMemory(
                Invariant($"The weak form of {Layout.Terms:N0} terms"), bytes,
                "Lower the degree or choose fewer features.");

        firstRows = new long[Form.Stretches.Length + 1];
        for (int index = 0; index < Form.Stretches.Length; index++)
            firstRows[index + 1] = firstRows[index] + Form.Shape.CountIn(Form.Stretches[index].Rows);
    }

    public override void Release()
    {
        base.Release();
        Form = null!;
    }

    public override TermRows WithSlopes() => new WeakRows(Shape, Sampling, slopes: true);

    // A window holds many samples, so the one to blame is sought among the samples themselves.
    public override void RequireFinite(long firstRow, long count)
    {
        var tile = new Tile(Program.Columns, Form.LongestStretch);
        foreach (Stretch stretch in Form.Stretches)
        {
            stretch.Read(Program, tile);
            Program.Run(tile, Parameters);
            for (int i = 0; i < stretch.Rows; i++)
            {
                for (int column = 0; column < Layout.Basis; column++)
                {
                    if (!double.IsFinite(tile[column][i]))
                        throw NotFinite(column, tile[column][i], Form.SampleOf(stretch.FirstRow + i));
                }
            }
        }
    }

    protected override RowReader Open() => new Reader(this);

    private Tile NewTile(int columns, int capacity) => Tiles?.Borrow(columns, capacity) ?? new Tile(columns, capacity);

    private sealed class Reader(WeakRows source) : RowReader
    {
        private readonly Tile tile = source.NewTile(source.Layout.Width, source.Layout.TileRows);
        private readonly double[] parameters = new double[source.Parameters.Length];
        private Windows? windows;
        private Tile? samples, rows;

        // Which stretch `rows` holds. The array is new at each binding, and stands for it without holding the samples.
        private (long[]? Binding, int Stretch) held;

        [MethodImpl(Jit.Hot)]
        public override Tile Read(long firstRow, int count)
        {
            tile.Rows = count;
            long[] starts = source.firstRows;
            int found = Array.BinarySearch(starts, firstRow);
            for (int index = found < 0 ? ~found - 1 : found, done = 0, taken; done < count; index++, done += taken)
            {
                Tile all = Integrate(index);
                int first = (int)(firstRow + done - starts[index]);
                taken = Math.Min(count - done, all.Rows - first);
                for (int column = 0; column < tile.Columns; column++)
                    all[column].Slice(first, taken).CopyTo(tile[column][done..]);
            }

            return tile;
        }

        private Tile Integrate(int index)
        {
            (WeakForm form, TermProgram program, int basis) = (source.Form, source.Program, source.Layout.Basis);
            if (held == (source.firstRows, index) && parameters.SequenceEqual(source.Parameters))
                return rows!;
            if (held.Binding != source.firstRows)
            {
                windows = new Windows(form.Shape);
                samples = source.NewTile(program.Columns + Windows.SpareColumns, form.LongestStretch);
                rows = source.NewTile(tile.Columns, form.Shape.CountIn(form.LongestStretch));
            }

            Stretch stretch = form.Stretches[index];
            held = (source.firstRows, -1);
            windows!.Cover(stretch);
            rows!.Rows = windows.Count;
            stretch.Read(program, samples!);
            program.Run(samples!, source.Parameters);
            windows.Integrate(samples!, basis, rows);
            for (int equation = 0; equation < source.Layout.Equations; equation++)
            {
                stretch.Read(source.Sampling.Source(source.Sampling.Targets[equation], source.Data), samples![basis]);
                windows.Differentiate(samples[basis], rows[basis + equation]);
            }

            source.Parameters.CopyTo(parameters, 0);
            held.Stretch = index;
            return rows;
        }
    }
}
