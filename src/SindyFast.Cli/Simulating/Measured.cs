namespace SindyFast.Cli;

/// <summary>Some columns of a file's first trajectory.</summary>
internal sealed class Measured(string[] columns, double[] times, double[] samples)
{
    public double[] Times => times;

    public static Measured Read(Invocation call, SindyModel model, string file, string[] columns)
    {
        try
        {
            return ReadColumns(call, model, file, columns);
        }
        catch (SindyException error) when (error.Message.Split($", {DataOptions.States}: ", 2) is [string place, string cause])
        {
            // The reader blames an option that simulate does not have: here the model chooses the columns.
            throw new InvalidInputException($"{place} must have the model's variables. {cause}", error);
        }
    }

    /// <summary>The values of some columns, row after row.</summary>
    public double[] Rows(IReadOnlyList<string> names)
    {
        int[] places = [.. names.Select(name => Array.IndexOf(columns, name))];
        return [.. samples.Chunk(columns.Length).SelectMany(row => places.Select(place => row[place]))];
    }

    private static Measured ReadColumns(Invocation call, SindyModel model, string file, string[] columns)
    {
        // Here --dt spaces the rows of the result, so it stands in only for a time column that the file lacks.
        ReadOptions options = DataOptions.ReadFormat(call) with { States = columns, MinRows = 1 };
        double? step = call.Number(SimulateCommand.Step) ?? (model.Kind == ModelKind.Discrete ? 1 : null);
        if (step is not null && options.Time is null && !DataInput.MayBePipe(file) && !DataInput.HasTime(file, options))
            options = options with { Step = step };

        Recording recording = DataFile.Read([file], options, null, call.Cancellation);
        foreach (string note in recording.Notes)
            call.Terminal.Note(note);
        Trajectory first = recording.Data.Trajectories[0];
        if (first.Rows < recording.Data.Rows)
            call.Terminal.Note($"Only the first trajectory is used. The second starts at {recording.Locate(first.Rows)}.");
        double[] times = new double[first.Rows];
        first.Clock.CopyTo(0, times);
        return new Measured(columns, times, first.Samples.ToArray());
    }
}
