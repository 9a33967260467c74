using static System.FormattableString;

namespace SindyFast.IO;

/// <summary>Reads the rows of one table after another into trajectories.</summary>
internal sealed class RecordingBuilder(ReadOptions options)
{
    private readonly SampleBuffer samples = new(Array.MaxLength), times = new(Array.MaxLength);
    private readonly List<(ReadOnlyMemory<double> Samples, ReadOnlyMemory<double> Times)> trajectories = [];
    private readonly RowLines lines = new();
    private readonly List<string> notes = [];
    private Agreement? agreement;

    public void Add(Table table)
    {
        if (table.Note is not null)
            notes.Add(table.Note);
        var roles = new Roles(table, options, notes);
        agreement ??= new Agreement(roles, table.File);
        ReadRows(table, roles, agreement.Match(roles, table));

        if (roles.Text.Length > 0)
            notes.Add($"{table.File}: left out for holding no numbers: {Column.List(roles.Text)}.");
        if (table.FirstPassedOver is { } place)
            notes.Add($"{place} looks like a row, but is blank or starts with #. All such lines were skipped.");
    }

    public Recording Build()
    {
        Agreement variables = agreement ?? throw new InvalidOperationException("No table was added.");
        var data = new Dataset(variables.States, variables.Controls) { Units = variables.Units };
        foreach ((ReadOnlyMemory<double> values, ReadOnlyMemory<double> clock) in trajectories)
        {
            try
            {
                if (options.Response is not null)
                    data.Add(values);
                else if (options.Step is { } step)
                    data.Add(values, step);
                else
                    data.Add(values, clock);
            }
            catch (InvalidInputException error)
            {
                throw new InvalidInputException($"{lines.Locate(data.Rows)}: {error.Message}", error);
            }
        }

        return new Recording(data, notes.AsReadOnly(), variables.Spellings, lines);
    }

    private void ReadRows(Table table, Roles roles, Column[] sample)
    {
        // The error for each would-be state that starts with no number, should it turn out to hold some.
        string[] faults = [.. roles.Text.Select(column => table.NotANumber(column).Message)];
        string? label = null;
        double previous = double.NegativeInfinity;
        do
        {
            FileLine place = table.Place;
            if (roles.Trajectory is { } trajectory && (label is null || !table[trajectory].SequenceEqual(label)))
            {
                if (label is not null)
                    EndTrajectory();
                (label, previous) = (Label(table, trajectory), double.NegativeInfinity);
            }

            if (roles.Time is { } clock)
            {
                double time = table.Number(clock);
                if (time <= previous)
                    throw TimeStalls(table, roles, time, previous);
                times.Append(1, place)[0] = previous = time;
            }

            Span<double> values = samples.Append(sample.Length, place);
            for (int index = 0; index < sample.Length; index++)
                values[index] = table.Number(sample[index]);

            for (int index = 0; index < faults.Length; index++)
            {
                if (Cells.TryParse(table[roles.Text[index]], out double number) && double.IsFinite(number))
                    throw HoldsNumbers(faults[index], place);
            }

            lines.Add(place);
        }
        while (table.MoveNext());

        EndTrajectory();
    }

    private void EndTrajectory() => trajectories.Add((samples.Finish(), times.Finish()));

    private static string Label(Table table, Column column) => table[column] switch
    {
        [] => throw table.Refusal(column, "the cell is empty. Give every row the label of its trajectory."),

        // Labels that differ only in such bytes would look the same.
        var cell when cell.Contains(TextSource.Undecodable) => throw table.NotANumber(column),
        var cell => cell.ToString(),
    };

    private static InvalidInputException HoldsNumbers(string fault, FileLine place) => new(
        Invariant($"{fault} The column is not all text: line {place.Line} has a number. ")
        + "To leave it out, list the others in --states.");

    private InvalidInputException TimeStalls(Table table, Roles roles, double time, double previous)
    {
        long before = lines.Locate(lines.Rows - 1).Line;
        string fault = time == previous
            ? Invariant($"time {time} repeats line {before}.")
            : Invariant($"time {time} runs back from {previous} on line {before}.");
        string remedy = roles.Trajectory is { } trajectory
            ? $"Time must increase for as long as {trajectory} stays the same."
            : "If a new run starts here, name its column with --trajectory.";
        string guessed = options.Time is null && TimeNames.Likeness(roles.Time!) < TimeLikeness.Symbol
            ? " If this column is not time, use --time or --dt."
            : "";
        return table.Refusal(roles.Time!, $"{fault} {remedy}{guessed}");
    }
}
