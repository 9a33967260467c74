using System.Collections.Concurrent;

namespace SindyFast.Cli;

/// <summary>
/// Work that is cut into parts, each saved as it ends, and then merged. The cuts depend on the command alone, so any
/// processes on any machines may make the parts, in any order, and the merged files are the same.
/// </summary>
/// <remarks>A dataset is one input, or all of them. Its parts are consecutive.</remarks>
internal abstract class Study
{
    // Smaller files are quick enough that a thread each beats sharing the threads, and many fit in memory at once.
    private const long SmallFileBytes = 16 << 20;

    private readonly Verb verb;
    private readonly ConcurrentDictionary<string, Stamp> stamps = new();

    protected Study(Verb verb, Invocation call, string[] inputs, string root, bool each)
    {
        (this.verb, Call, Inputs, Each) = (verb, call, inputs, each);
        Flag[] idle =
            [.. StudyOptions.Flags, MachineOptions.Threads, ModelOutputs.Json,
                .. verb.Flags.Where(flag => flag.Name is "--out" or "--report")];
        Folder = new StudyFolder(root, Manifest.Of(call, verb.Flags.Except(idle), inputs), call.Cancellation);
    }

    protected Invocation Call { get; }

    protected string[] Inputs { get; }

    protected bool Each { get; }

    protected StudyFolder Folder { get; }

    protected int Datasets => Each ? Inputs.Length : 1;

    protected virtual int PartsOfEach => 1;

    /// <summary>The files and folders that <see cref="Merge"/> writes.</summary>
    protected abstract string[] Outputs { get; }

    private int Parts => Datasets * PartsOfEach;

    /// <summary>Runs, submits or merges as the options say, and returns the exit code.</summary>
    public int Run()
    {
        (int shard, int shards) = StudyOptions.ReadShard(Call);

        // Whoever started the folder looked at every input. A thousand shards should not each ask the file server again.
        string[] unseen = Call.Has(StudyOptions.Shard) && Folder.IsStarted ? [] : Inputs;
        Array.ForEach(unseen, Stamp.RequireFile);
        Folder.RequireSuitable(Outputs, StudyOptions.AllRead(Call, unseen));
        bool onlyMerge = Call.Has(StudyOptions.Merge);
        if (!Folder.IsStarted && !onlyMerge)
            RequireUsableInput();

        int[] missing = [.. Enumerable.Range(0, Parts)
            .Where(part => part % shards == shard && !IsFinished(part, retry: !onlyMerge))];
        if (onlyMerge && missing.Length > 0)
        {
            throw new InvalidInputException(Invariant(
                $"{Folder.Root} lacks {missing.Length:N0} of its {Parts:N0} parts, first part {missing[0] + 1}. ")
                + "Run or submit the same command without --merge, and it will do only those.");
        }

        if (Call.Has(StudyOptions.Slurm) && (missing.Length > 0 || Call.Has(StudyOptions.PrintScript)))
            return new SlurmSubmission(verb, Call, Folder).Submit(Parts, missing);

        Folder.Start();
        int mine = (Parts - shard + shards - 1) / shards;
        if (missing.Length < mine && !onlyMerge)
            Call.Terminal.Note(Invariant($"{mine - missing.Length:N0} of {mine:N0} parts were finished already."));
        try
        {
            MakeAll(missing);
        }
        catch (SindyException) when (!Call.Has(StudyOptions.Shard) && missing.Length == Parts)
        {
            Folder.AbandonIfEmpty();
            throw;
        }

        if (Call.Has(StudyOptions.Shard))
        {
            Call.Terminal.Print(Invariant(
                $"Shard {Call.Text(StudyOptions.Shard)} is finished: {mine:N0} of {Parts:N0} parts. ")
                + "When all are, run this with --merge in place of --shard.");
            return ExitCode.Success;
        }

        using FileStream held = Folder.Lock();
        Folder.ClearLeftovers(Outputs);
        return Merge();
    }

    /// <summary>Throws what the options would on a dataset, without reading its rows.</summary>
    protected abstract void Check(int dataset);

    /// <summary>Makes one of a dataset's parts. With <see cref="Each"/>, several datasets may be made at once.</summary>
    protected abstract Part Make(Invocation call, int dataset, int piece, IProgress<FitProgress> progress);

    protected abstract int Merge();

    protected string[] FilesOf(int dataset) => Each ? [Inputs[dataset]] : Inputs;

    protected Part Finished(int dataset, int piece = 0) => Folder.Read((dataset * PartsOfEach) + piece)
        ?? throw new InvalidInputException($"A part in {Folder.Root} went missing meanwhile. Run the same command again.");

    /// <summary>A name for one input's own output, which no other input's has.</summary>
    protected string OwnName(int dataset, string extension)
    {
        string stem = string.Concat(Path.GetFileNameWithoutExtension(Inputs[dataset]).Take(60)
            .Select(letter => char.IsLetterOrDigit(letter) || letter == '-' ? letter : '_'));
        return $"{Csv.Number(dataset + 1).PadLeft(Csv.Number(Datasets).Length, '0')}-{stem}{extension}";
    }

    /// <summary>Writes an output whole, unless it holds these bytes already.</summary>
    protected void Save(string name, ArraySegment<byte> bytes)
    {
        string path = Folder.PathOf(name);
        Directory.CreateDirectory(Path.GetDirectoryName(path)!);
        if (!File.Exists(path) || !File.ReadAllBytes(path).AsSpan().SequenceEqual(bytes))
            new OutputFile(path).WriteBytes(stream => stream.Write(bytes));
    }

    /// <summary>Says how many files failed, and returns the exit code: success unless all did.</summary>
    protected int Conclude(IReadOnlyList<string> failures, string listedIn)
    {
        const int mostShown = 5;
        foreach (string failure in failures.Take(mostShown))
            Call.Terminal.Warn(failure);
        string count = Invariant(
            $"{failures.Count:N0} of {Datasets:N0} files failed. {Folder.PathOf(listedIn)} has each one's error.");
        if (failures.Count == Datasets)
            throw new InvalidInputException(count);
        if (failures.Count > 0)
            Call.Terminal.Warn(count);
        return ExitCode.Success;
    }

    // Options that suit no input at all are a mistake, and should not claim the folder.
    private void RequireUsableInput()
    {
        SindyException? first = null;
        for (int dataset = 0; dataset < Datasets; dataset++)
        {
            try
            {
                Call.Cancellation.ThrowIfCancellationRequested();
                Check(dataset);
                return;
            }
            catch (SindyException error)
            {
                first ??= error;
            }
        }

        throw first!;
    }

    // An input that is absent leaves its part standing, so that shares can be merged on a machine without the data.
    private bool IsFinished(int number, bool retry)
    {
        if (Folder.Read(number) is not { } part)
            return false;
        foreach ((string path, Stamp then) in FilesOf(number / PartsOfEach).Zip(part.Inputs))
        {
            Stamp now = stamps.GetOrAdd(path, _ => Stamp.Of(path, then, Call.Cancellation));
            if (part.Failure is not null)
                return !retry || now == then;
            if (now.Bytes >= 0 && !now.HasSameBytes(then))
                throw new InvalidOptionException(
                    $"{Folder.Root} holds other work: {path} has changed since it was read. "
                    + "Put it back, or choose another folder.");
        }

        return true;
    }

    private void MakeAll(int[] parts)
    {
        int threads = MachineOptions.ReadThreads(Call) ?? Environment.ProcessorCount, done = 0;
        bool apart = Each && PartsOfEach == 1 && parts.Length >= 2 * threads
            && parts.All(part => !File.Exists(Inputs[part])
                || new FileInfo(OutputFiles.RealPath(Inputs[part])).Length < SmallFileBytes);
        var workers = new Workers(apart ? threads : 1) { Cancellation = Call.Cancellation };
        using ProgressBar? bar = Call.Terminal.StartProgress("Reading");
        var progress =
            new Share(share =>
                bar?.Report(new FitProgress(Invariant($"{done:N0} of {parts.Length:N0} parts"), (done + share) / parts.Length)));
        try
        {
            // A part that another process holds is left for last: by then it is finished, or its process has died.
            for (int[] left = parts; left.Length > 0;)
            {
                var busy = new ConcurrentBag<int>();
                workers.For(left.Length, threads, (item, _) =>
                {
                    if (Folder.TryWith(left[item], () => MakeOne(left[item], apart, progress)))
                        Interlocked.Increment(ref done);
                    else
                        busy.Add(left[item]);
                });
                if ((left = [.. busy]).Length > 0)
                    Folder.Pause();
            }
        }
        catch when (done > 0 && Call.Has(SweepCommand.Out))
        {
            Call.Terminal.Note(
                Invariant($"{done:N0} of the {parts.Length:N0} parts to do were finished and are kept. ")
                    + "The same command carries on from them.");
            throw;
        }
    }

    private void MakeOne(int number, bool alone, IProgress<FitProgress> progress)
    {
        if (IsFinished(number, retry: true))
            return;
        (int dataset, int piece) = Math.DivRem(number, PartsOfEach);
        Stamp[] inputs =
            [.. FilesOf(dataset).Select(path => stamps.GetOrAdd(path, _ => Stamp.Of(path, null, Call.Cancellation)))];
        Invocation call = (alone ? Call.With(MachineOptions.Threads, "1") : Call)
            .With(new Terminal(TextWriter.Null, TextWriter.Null));
        Part part;
        try
        {
            part = Make(call, dataset, piece, progress);
        }
        catch (Exception error)
            when (Each && error is (SindyException and not BackendUnavailableException) or OutOfMemoryException)
        {
            part = new Part { Failure = ExitCode.Of(error).Message };
        }

        Folder.Write(number, part with { Inputs = inputs });
    }

    private sealed class Share(Action<double> report) : IProgress<FitProgress>
    {
        public void Report(FitProgress value) => report(value.Stage == Sweeper.StageName ? value.Fraction : 0);
    }
}
