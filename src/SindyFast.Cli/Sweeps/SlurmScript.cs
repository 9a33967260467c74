namespace SindyFast.Cli;

/// <summary>
/// The shell script that submits a study's jobs. All of the user's text is inside single quotes, so it stays text.
/// </summary>
internal static class SlurmScript
{
    /// <param name="verb">The command's options.</param>
    /// <param name="call">The command, which each job repeats.</param>
    /// <param name="logs">The folder for the jobs' output.</param>
    /// <param name="options">The user's own options for sbatch. They come after ours, and so win.</param>
    /// <param name="tasks">The shards to run, in rising order.</param>
    /// <param name="shards">The number of shards.</param>
    /// <param name="useArray">False for a cluster without arrays, where one plain job does everything.</param>
    public static string Write(
        Verb verb, Invocation call, string logs, string[] options, int[] tasks, int shards, bool useArray)
    {
        // Each job's own script is text in a here-document, whose end mark the user's text must not hold.
        string mark = "END_OF_JOB";
        while (string.Concat([Environment.CurrentDirectory, .. Program(), .. call.Words])
            .Contains(mark, StringComparison.Ordinal))
            mark += "_";

        logs = Path.GetFullPath(logs);
        string sbatch =
            Words(["sbatch", "--parsable", "--nodes=1", "--ntasks=1",
                $"--job-name=sindyfast-{verb.Name}", $"--chdir={logs}", .. options]);
        string array = useArray ? $" --array={Ranges(tasks)}" : "",
            shard = useArray ? Invariant($"$SLURM_ARRAY_TASK_ID/{shards}") : "1/1";
        string work = tasks.Length == 0 ? "" : $$"""
            work() {
              {{sbatch}}{{array}} <<'{{mark}}'
            {{Job(verb, call, $"--shard=\"{shard}\"")}}
            {{mark}}
            }
            job=$(work)
            echo "Submitted job ${job%%;*}, of {{Printable.Count(tasks.Length, "task")}}."

            """;

        // The merge runs however the tasks ended, and says what is missing. With afterok it would wait for ever.
        string after = tasks.Length == 0 ? "" : " --dependency=\"afterany:${job%%;*}\"";
        return $$"""
            #!/bin/sh
            # Run this with sh to submit the jobs.
            set -e
            mkdir -p {{Quote(logs)}}
            {{work}}merge() {
              {{sbatch}} --job-name=sindyfast-merge{{after}} <<'{{mark}}'
            {{Job(verb, call, "--merge")}}
            {{mark}}
            }
            job=$(merge)
            echo "Submitted job ${job%%;*}, which merges the results."

            """;
    }

    // SLURM_CPUS_ON_NODE is what the job was granted, whether or not the cluster confines it to those.
    private static string Job(Verb verb, Invocation call, string role)
    {
        IEnumerable<string> settings = verb.Flags.Except([.. StudyOptions.Submission, MachineOptions.Threads]).Where(call.Has)
            .SelectMany(flag => flag.Value is null ? [flag.Name] : call.All(flag).Select(value => $"{flag.Name}={value}"));
        string command = Words([.. Program(), verb.Name, .. settings]);
        string cap = MachineOptions.ReadThreads(call) is int most
            ? Invariant($"[ \"$threads\" -le {most} ] || threads={most}\n")
            : "";
        return $$"""
            #!/bin/sh
            cd {{Quote(Environment.CurrentDirectory)}} || exit
            threads=${SLURM_CPUS_ON_NODE:-1}
            {{cap}}exec {{command}} --threads="$threads" {{role}} {{Words(["--", .. call.Files])}}
            """;
    }

    private static string[] Program() => Environment.ProcessPath is { } path && Path.GetFileNameWithoutExtension(path) != "dotnet"
        ? [path]
        : [Environment.ProcessPath ?? "dotnet", Environment.GetCommandLineArgs()[0]];

    private static string Ranges(int[] rising) =>
        string.Join(',', rising.Index().GroupBy(task => task.Item - task.Index, task => task.Item)
        .Select(run => run.Count() == 1 ? Csv.Number(run.First()) : Invariant($"{run.First()}-{run.Last()}")));

    private static string Words(IEnumerable<string> words) => string.Join(' ', words.Select(Quote));

    private static string Quote(string word) =>
        word.Length > 0
            && word.All(letter => char.IsAsciiLetterOrDigit(letter) || "-_=/.,:".Contains(letter, StringComparison.Ordinal))
        ? word
        : $"'{word.Replace("'", "'\\''", StringComparison.Ordinal)}'";
}
