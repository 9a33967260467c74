namespace SindyFast.Cli;

/// <summary>Where and by whom a study's parts are run. None of these options changes a result.</summary>
internal static class StudyOptions
{
    public static readonly Flag
        FilesFrom = new("--files-from", "LIST", "Take more input files from a text file, one on each line"),
        Shard = new("--shard", "I/N", "Run only share I of N. Count from 1 or from 0"),
        Merge = new("--merge", null, "Only put the finished shares together"),
        Slurm = new("--slurm", null, "Submit what is missing as a Slurm job array, and a job to merge it"),
        Sbatch = new(
            "--sbatch", "OPTIONS", "Your own options for sbatch, as in --sbatch=\"--time=30 -c 4\". Repeats")
        { Repeats = true },
        Tasks = new("--tasks", "N", "The most tasks in the array [default: 100, within the cluster's limit]"),
        PrintScript = new("--print-script", null, "Print the script that --slurm would run, and submit nothing");

    /// <summary>The options that the jobs of a cluster do not get.</summary>
    public static Flag[] Submission => [Slurm, Sbatch, Tasks, PrintScript];

    public static Flag[] Flags => [FilesFrom, Shard, Merge, .. Submission];

    public static Operand Operand { get; } =
        new("FILE", "Data files, or files that summarize wrote", Least: 0, Most: int.MaxValue);

    public static bool IsSpread(Invocation call) => call.Has(Shard) || call.Has(Merge) || call.Has(Slurm);

    public static void RefuseUnused(Invocation call)
    {
        if (call.Has(Slurm))
            call.Refuse(
                "cannot go with --slurm, which makes its own shares and merges them. Leave out one or the other.",
                Shard, Merge);
        else
            call.Refuse("applies only to a cluster. Add --slurm, or leave it out.", Submission);
        if (call.Has(Merge))
            call.Refuse("runs a share, and --merge runs none. Leave out one or the other.", Shard);
    }

    /// <summary>
    /// The share, from 0, and the number of shares. Share N is share 0, so that both ways of counting cover all.
    /// </summary>
    public static (int Index, int Count) ReadShard(Invocation call)
    {
        if (call.Text(Shard) is not { } text)
            return (0, 1);
        return text.Split('/') is [string left, string right]
            && (Invocation.ParseWhole(Shard, left), Invocation.ParseWhole(Shard, right))
                is ( >= 0 and var index, > 0 and var count) && index <= count
            ? ((int)((index + count - 1) % count), (int)count)
            : throw new InvalidOptionException(
                $"{Shard} is written as I/N with I no more than N, such as 3/8, but has {Printable.Quote(text)}.");
    }

    /// <summary>The files on the command line, and then those in the list.</summary>
    public static string[] ReadInputs(Invocation call)
    {
        // Each job of a cluster reads the list again.
        if (call.Has(Slurm))
            Array.ForEach(call.All(FilesFrom), Stamp.RequireFile);
        string[] inputs = [.. call.Files, .. call.Text(FilesFrom) is { } list ? Listed(list) : []];
        return inputs.Length > 0 ? inputs : throw new InvalidOptionException(call.Has(FilesFrom)
            ? $"The list {call.Text(FilesFrom)} is empty. Name one file on each line."
            : $"{call.Words[0]} needs a FILE, or {FilesFrom} LIST.");
    }

    /// <summary>Every file that the command reads, which no output may replace.</summary>
    public static IEnumerable<string> AllRead(Invocation call, IEnumerable<string> inputs) =>
        inputs.Concat(call.All(FilesFrom)).Concat(OptimizerOptions.InputFiles(call));

    private static string[] Listed(string list)
    {
        const long mostBytes = 256 << 20;
        if (!File.Exists(list))
            throw new InvalidInputException($"{FilesFrom} {list}: there is no such file.");
        if (new FileInfo(list).Length > mostBytes)
            throw new LimitExceededException($"{FilesFrom} {list} is past the limit of 256 MiB. Is it a list of file names?");
        string[] lines = [.. File.ReadLines(list).Where(line => !string.IsNullOrWhiteSpace(line))];
        return lines.Any(line => line.Contains('\0', StringComparison.Ordinal))
            ? throw new InvalidInputException(
                $"{FilesFrom} {list} holds a zero byte. It should be text, with one file name on each line.")
            : lines;
    }
}
