using static System.FormattableString;

namespace SindyFast.IO;

/// <summary>A table made of arrays that stand side by side. An array with three axes holds several runs.</summary>
internal sealed class ArrayTable : Table
{
    private const int ValuesPerBlock = 1 << 15;

    private readonly List<(ArrayView View, long Index, Field Field)> places = [];
    private readonly FileLine first;
    private readonly long runs, rows;
    private long done;

    public ArrayTable(List<NumberArray> arrays, DataFormat format, FileLine first, ReadOptions options)
        : base(first)
    {
        this.first = first;
        NumberArray[] chosen = ArrayChoice.Choose(arrays, options.Tables, File, Notes);
        rows = CountRows(chosen, options.Names);
        ArrayView[] views = Array.ConvertAll(chosen, array => new ArrayView(array, rows));
        runs = views.Max(view => view.Runs);
        if (views.Any(view => view.Rows != rows || (view.Runs != runs && view.Runs > 1)))
        {
            throw new InvalidInputException(
                $"{File}: the arrays {Printable.List(chosen.Select(ArrayChoice.Describe))} differ in length. "
                + "List arrays of one length with --table.");
        }

        var names = new List<string>();
        foreach ((NumberArray array, ArrayView view) in chosen.Zip(views))
            AddColumns(array, view, names);
        bool nameless = chosen is [{ Fields: [{ Name: "" }] } only] && (only.Name.Length == 0 || names.Count > 1);
        Column[] columns = options.Names is not null ? GivenNames(options.Names, names.Count)
            : nameless ? DefaultNames(names.Count)
            : Column.FromHeaders(names, File);
        Columns = Array.ConvertAll(
            columns,
            column => places[column.Index].Field.Type.IsKnown ? column : column with { Kind = ColumnKind.Text });
        Description = new Inspection
        {
            Format = format,
            Tables = format == DataFormat.Npy ? [] : [.. chosen.Select(array => Printable.Escape(array.Name))],
        };
    }

    public override double Share => (double)done / runs / rows;

    protected override IEnumerable<RowBlock> Blocks(Selection selection)
    {
        Column[] used = [.. selection.Sample.Append(selection.Time).Append(selection.Trajectory).OfType<Column>()];
        if (Array.Find(used, column => column.Kind != ColumnKind.Number) is { } text)
            throw new InvalidInputException($"{File}: column {text} holds no real numbers. Save it as numbers.");

        int width = selection.Sample.Length, most = (int)Math.Min(rows, (ValuesPerBlock / places.Count) + 16);
        var block = new RowBlock(width);
        block.Reserve(most);
        double[] labels = new double[most];
        for (long run = 0; run < runs; run++)
        {
            for (long row = 0; row < rows; row += most)
            {
                int count = (int)Math.Min(most, rows - row);
                block.Clear();
                block.Origin = first.After(done);
                if (selection.Trajectory is { } trajectory)
                    Load(trajectory, labels, 1);
                if (selection.Time is { } time)
                    Load(time, block.Times, 1);
                for (int index = 0; index < width; index++)
                    Load(selection.Sample[index], block.Values.AsSpan(index), width);
                Check(block, count, selection, labels, run);
                done += count;
                yield return block;

                void Load(Column column, Span<double> into, int step)
                {
                    (ArrayView view, long index, Field field) = places[column.Index];
                    view.Read(run, row, index, field, count, into, step);
                }
            }
        }
    }

    // A vector says how many samples there are. A matrix alone has them along its longer side, unless names say not.
    private static long CountRows(NumberArray[] arrays, IReadOnlyList<string>? names)
    {
        var axes = arrays.Select(array => array.Axes()).MinBy(each => each.Length)!;
        return axes switch
        {
            [] => 1,
            [var only] => only.Length,
            [.., var down, var across] =>
                across.Length == names?.Count ? down.Length : Math.Max(down.Length, across.Length),
        };
    }

    private void AddColumns(NumberArray array, ArrayView view, List<string> names)
    {
        if (names.Count + ((double)view.Width * array.Fields.Length) > Column.Most)
            throw Column.TooMany(File);

        string shown = $"{File}: the array {Printable.Shorten(ArrayChoice.Describe(array))}";
        if (view.IsTransposed)
            Notes.Add($"{shown} was read with its {Printable.Count(rows, "sample")} along the last axis.");
        if (view.Runs > 1)
            Notes.Add($"{shown} was read as {Printable.Count(view.Runs, "run")} of {Printable.Count(rows, "sample")}.");

        string stem = array.Name[(array.Name.LastIndexOf('.') + 1)..];
        for (long index = 0; index < view.Width; index++)
        {
            foreach (Field field in array.Fields)
            {
                places.Add((view, index, field));
                string name = field.Name.Length > 0 ? field.Name : stem;
                names.Add(view.Width > 1 ? Invariant($"{name}{index}") : name);
            }
        }
    }

    private static void Check(RowBlock block, int count, Selection selection, double[] labels, long run)
    {
        Column[] sample = selection.Sample;
        for (int row = 0; row < count; block.Rows = ++row)
        {
            block.Lines[row] = row;
            Column? lacking = null;
            for (int index = -2; index < sample.Length; index++)
            {
                double value = index >= 0 ? block.Values[(row * sample.Length) + index]
                    : index == -1 ? block.Times[row]
                    : labels[row];
                if (double.IsFinite(value))
                    continue;

                Column column = index >= 0 ? sample[index] : index == -1 ? selection.Time! : selection.Trajectory!;
                lacking ??= column;
                if (double.IsInfinity(value))
                {
                    block.Refuse(row, column, "the value is infinite. Correct it, or make it NaN to drop that sample.");
                    return;
                }
            }

            if (!double.IsNaN(labels[row]) && (row == 0 || labels[row] != labels[row - 1]))
                block.Events.Add(new RowEvent(row) { Label = new RunLabel(null, labels[row], run) });
            if (lacking is not null)
                block.Events.Add(new RowEvent(row) { Lacking = lacking });
        }
    }
}
