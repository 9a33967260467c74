namespace SindyFast.IO;

/// <summary>Counts a table's rows, runs and gaps, and measures its steps in time, without keeping the rows.</summary>
internal sealed class Survey(Selection selection, ReadOptions options, List<string> notes)
    : RowWalker(selection, options)
{
    private const int StepsForMedian = 1000;
    private const double GapInSteps = 1.5;

    private readonly List<double> firstSteps = [];
    private double smallest = double.PositiveInfinity, largest;
    private double? median;
    private long rows, missing, runs, gaps;
    private bool stalled;

    public static Inspection Of(
        Source source, ReadOptions options, IProgress<double>? progress, CancellationToken cancellationToken)
    {
        options.CheckTogether();
        using Table table = source.Open(options);
        var notes = new List<string>();
        var roles = new Roles(table, options, notes, inspecting: true);
        var selection = new Selection(roles, [.. roles.States, .. roles.Controls]);
        var survey = new Survey(selection, options, notes);
        var meter = new ReadMeter(source.Length, progress, cancellationToken);
        foreach (RowBlock block in table.Read(selection))
        {
            meter.Report(source.Length * table.Share);
            survey.Add(block);
        }

        survey.Finish();
        meter.Finish();
        return survey.Describe(table);
    }

    protected override void Take(RowBlock block, int from, int to) => rows += to - from;

    protected override void Miss(FileLine place, Column? column, long count)
    {
        if (missing == 0)
            notes.Add($"{place}{(column is null ? "" : $", column {column}")}: the first missing value is here.");
        missing += count;
    }

    protected override void EndRun() => runs++;

    protected override void Follow(RowBlock block, int from, int to)
    {
        for (int row = from; row < to; row++)
        {
            double step = block.Times[row] - Previous.Time;
            if (step > 0)
            {
                Measure(step);
            }
            else if (step <= 0)
            {
                if (!stalled)
                    notes.Add(Stall(block.Times[row], block.Place(row)));
                (stalled, runs) = (true, runs + 1);
            }

            Previous = (block.Times[row], block.Place(row));
        }
    }

    private void Measure(double step)
    {
        (smallest, largest) = (Math.Min(smallest, step), Math.Max(largest, step));
        gaps += step > GapInSteps * median ? 1 : 0;
        if (median is null)
            firstSteps.Add(step);
        if (firstSteps.Count == StepsForMedian)
            FixMedian();
    }

    private void FixMedian()
    {
        if (firstSteps.Count == 0)
            return;
        firstSteps.Sort();
        median = firstSteps[(firstSteps.Count - 1) / 2];
        gaps += firstSteps.Count(step => step > GapInSteps * median);
        firstSteps.Clear();
    }

    private Inspection Describe(Table table)
    {
        FixMedian();
        Dictionary<int, Column> used = Selection.Sample.Append(Selection.Time).OfType<Column>()
            .ToDictionary(column => column.Index);
        return table.Description with
        {
            Columns =
            [
                .. table.Columns.Select(column => used.GetValueOrDefault(column.Index, column))
                    .Where(column => column.Name.Length > 0)
                    .Select(column => new ColumnInfo(column.Name, column.Unit, column.Kind)),
            ],
            Rows = rows + missing,
            MissingRows = missing,
            Trajectories = runs,
            TimeColumn = Selection.Time?.Name,
            Step = Step ?? median,
            SmallestStep = median is null ? Step : smallest,
            LargestStep = median is null ? Step : largest,
            Gaps = gaps,
            Notes = [.. table.Notes, .. notes],
        };
    }
}
