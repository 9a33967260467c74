using System.Text;

namespace SindyFast.Cli;

/// <summary>What a sweep found for one dataset.</summary>
/// <param name="Name">Its file, or its first file and the number of others.</param>
/// <param name="Front">The Pareto front. Empty if it failed.</param>
/// <param name="Recommended">The recommended fit, or null if it failed.</param>
/// <param name="Model">That fit's model as JSON.</param>
/// <param name="Failure">Why it failed.</param>
/// <param name="Notes">What the reader had to say.</param>
internal sealed record SweepOutcome(
    string Name, IReadOnlyList<SweepFit> Front, SweepFit? Recommended, string? Model, string? Failure, string? Notes);

/// <summary>A sweep of one dataset or of each file. A part is a range of one dataset's fits.</summary>
internal sealed class SweepStudy : Study
{
    public const string Results = "results.csv", Recommendations = "recommended.csv";

    // A part is little to lose and small in memory, yet worth its file. Even one dataset makes enough of them to share out.
    private const int MostFits = 1 << 15, MostSlowFits = 64, FewestFits = 32, WantedParts = 64;

    private readonly SweepGrid grid;

    // The dataset that was read last. Only a study that makes one part at a time has several parts to a dataset.
    private Loaded? loaded;

    public SweepStudy(Verb verb, Invocation call, string[] inputs, string root)
        : base(verb, call, inputs, root, call.Has(SweepCommand.Each))
    {
        grid = new SweepGrid(SweptOptions.Read(call, name => name), new FitOptions());
        SweepGrid.RequireWithinLimit((double)grid.Count * Datasets);
        int most = grid.NeedsRows ? MostSlowFits : MostFits;
        PartsOfEach = Math.Max(
            (grid.Count + most - 1) / most,
            Math.Clamp(WantedParts / Datasets, 1, Math.Max(1, grid.Count / (grid.NeedsRows ? 1 : FewestFits))));
    }

    /// <summary>Shows the merged results, while the folder is still locked.</summary>
    public required Action<IEnumerable<SweepOutcome>, long> Present { get; init; }

    protected override int PartsOfEach { get; }

    protected override string[] Outputs => [Results, Recommendations, Each ? "models" : "model.json"];

    protected override void Check(int dataset)
    {
        if (SummaryFiles.Are(FilesOf(dataset)))
        {
            Load(Call, dataset, null);
            return;
        }

        using var input = new DataInput(Call, FilesOf(dataset));
        _ = new Sweeper(new FitInput(input.Empty), SweptOptions.Read(Call, input.VariableName), null, Call.Cancellation);
    }

    protected override Part Make(Invocation call, int dataset, int piece, IProgress<FitProgress> progress)
    {
        loaded = loaded?.Dataset == dataset ? loaded : null;
        Loaded data = PartsOfEach == 1 ? Load(call, dataset, progress) : loaded ??= Load(call, dataset, progress);
        return data.Rows is null ? Sweep(data, piece) : DataInput.Locating(data.Rows, _ => Sweep(data, piece));
    }

    protected override int Merge()
    {
        var failures = new List<string>();
        (long failedFits, int unconverged, string? notes) = (0, 0, null);
        new OutputFile(Folder.PathOf(Results))
            .WriteText(results => new OutputFile(Folder.PathOf(Recommendations)).WriteText(recommended =>
        {
            ResultRows.WriteHeaders(results, recommended);
            for (int dataset = 0; dataset < Datasets; dataset++)
            {
                SweepOutcome outcome = OutcomeOf(dataset);
                string model = outcome.Model is null ? "" : Each ? $"models/{OwnName(dataset, ".json")}" : "model.json";
                if (outcome.Model is not null)
                    Save(model, Encoding.UTF8.GetBytes(outcome.Model + "\n"));
                else
                    failures.Add(outcome.Failure!);
                ResultRows.WriteRecommendation(recommended, outcome, model);
                failedFits += CopyRows(results, dataset, outcome);
                unconverged += outcome.Recommended?.StopReason == StopReason.MaxIterations ? 1 : 0;
                notes ??= outcome.Notes;
            }
        }));

        if (failures.Count < Datasets)
            Present(Enumerable.Range(0, Datasets).Select(OutcomeOf), (long)grid.Count * (Datasets - failures.Count));
        if (!Each && failures.Count > 0)
            throw new FitFailedException(failures[0]);
        if (Each && notes is not null)
            Call.Terminal.Note($"{notes} {Recommendations} has each file's notes.");
        if (Each && unconverged > 0)
        {
            Call.Terminal.Warn($"The recommended fit of {Printable.Count(unconverged, "file")} did not converge. "
                + $"{Recommendations} says which. Raise --max-iterations, or loosen --tolerance.");
        }

        if (failedFits > 0)
            Call.Terminal.Warn($"{Printable.Count(failedFits, "fit")} failed. {Results} has each one's error.");
        return Conclude(failures, Results);
    }

    private Loaded Load(Invocation call, int dataset, IProgress<FitProgress>? progress)
    {
        if (SummaryFiles.Are(FilesOf(dataset)))
        {
            Summary[] parts = [.. SummaryFiles.Load(call, FilesOf(dataset))];
            var summed = new FitInput(parts);
            var sweeper = new Sweeper(
                summed, SweptOptions.Read(call, name => SummaryFiles.VariableName(parts[0], name), parts[0]),
                progress, call.Cancellation);
            parts[0].MomentsFor(sweeper.Widest);
            bool uncut = parts.Length == 1 && sweeper.Grid.Options.Folds > 0;
            return new Loaded(
                dataset, summed, sweeper, null,
                uncut ? "One summary cannot be cut into folds, so there is no cross-validated error." : null);
        }

        using var input = new DataInput(call, FilesOf(dataset));
        SweepOptions options = SweptOptions.Read(call, input.VariableName);
        Recording rows = input.Hold("A sweep");
        var held = new FitInput(rows.Data);
        return new Loaded(
            dataset, held, new Sweeper(held, options, progress, call.Cancellation),
            rows, rows.Notes.Count > 0 ? string.Join(' ', rows.Notes) : null);
    }

    private int FirstFit(int piece) => (int)BlockSums.Start(piece, PartsOfEach, grid.Count);

    private Part Sweep(Loaded data, int piece)
    {
        var body = new MemoryStream();
        using StreamWriter writer = Terminal.Utf8(body);
        (var front, int failed) = (new Front(), 0);
        data.Sweeper.Run(FirstFit(piece), FirstFit(piece + 1), fit =>
        {
            front.Add(fit);
            failed += fit.Failure is null ? 0 : 1;
            ResultRows.WriteUnmarked(writer, fit);
        });
        writer.Flush();
        return new Part
        {
            Body = new ArraySegment<byte>(body.GetBuffer(), 0, (int)body.Length),
            Notes = data.Notes,
            Equations = data.Sweeper.Equations,
            FailedFits = failed,
            Degree = data.Sweeper.Grid.Fixed.Library.Degree,
            Front = [.. front.Fits()
                .Select(fit => new FrontPoint(fit.Index, fit.Terms, fit.TrainError, fit.CrossValidatedError, fit.StopReason))],
            Model = front.Recommend(data.Sweeper.Equations) is { } best
                ? data.Input.Fit(best.Options, Call.Cancellation).ToJson()
                : null,
        };
    }

    private SweepOutcome OutcomeOf(int dataset)
    {
        string name = Each || Inputs.Length == 1 ? Inputs[dataset] : Invariant($"{Inputs[0]} and {Inputs.Length - 1} more");
        (var front, Part first) = (new Front(), Finished(dataset));

        // A summary brings its own degree.
        var own = new SweepGrid(
            grid.Options with { Fit = grid.Fixed with { Library = grid.Fixed.Library.WithDegree(first.Degree) } },
            grid.Fixed);
        (SweepFit? best, string? model) = (null, null);
        for (int piece = 0; piece < PartsOfEach; piece++)
        {
            Call.Cancellation.ThrowIfCancellationRequested();
            Part part = piece == 0 ? first : Finished(dataset, piece);
            if (part.Failure is { } failure)
                return new SweepOutcome(
                    name, [], null, null,
                    failure.Contains(name, StringComparison.Ordinal) ? failure : $"{name}: {failure}", null);
            if (FilesOf(dataset).Zip(first.Inputs, part.Inputs)
                .FirstOrDefault(input => !input.Second.HasSameBytes(input.Third)).First is { } changed)
                throw new InvalidInputException(
                    $"The parts in {Folder.Root} were made from different versions of {changed}. Start again in another folder.");
            foreach (FrontPoint point in part.Front)
                front.Add(new SweepFit(own, point.Index, point.Terms, point.Error ?? double.NaN,
                    point.CrossValidatedError ?? double.NaN)
                { StopReason = point.StopReason });
            if (front.Recommend(part.Equations) is { } now && now != best)
                (best, model) = (now, part.Model);
        }

        return new SweepOutcome(
            name, front.Fits(), best, model,
            best is null ? $"{name}: every fit failed. {Results} has each one's error." : null, first.Notes);
    }

    // Returns the number of fits that failed.
    private long CopyRows(TextWriter results, int dataset, SweepOutcome outcome)
    {
        var rows = new ResultRows(results, outcome);
        if (outcome.Failure is not null
            && Enumerable.Range(0, PartsOfEach).Any(piece => Finished(dataset, piece).Failure is not null))
        {
            rows.WriteFailure();
            return 0;
        }

        long failed = 0;
        for (int piece = 0; piece < PartsOfEach; piece++)
        {
            Call.Cancellation.ThrowIfCancellationRequested();
            Part part = Finished(dataset, piece);
            rows.WriteMarked(part.Body, FirstFit(piece));
            failed += part.FailedFits;
        }

        return failed;
    }

    /// <summary>A dataset that was read, with its sums, so that its next part needs no second reading.</summary>
    private sealed record Loaded(int Dataset, FitInput Input, Sweeper Sweeper, Recording? Rows, string? Notes);
}
