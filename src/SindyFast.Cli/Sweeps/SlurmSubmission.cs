using System.ComponentModel;
using System.Diagnostics;
using System.Globalization;
using System.Text.RegularExpressions;

namespace SindyFast.Cli;

/// <summary>
/// Submits a study's missing parts as a job array of shards, with a job that merges them. What is printed is what is
/// run.
/// </summary>
internal sealed partial class SlurmSubmission(Verb verb, Invocation call, StudyFolder folder)
{
    private const int DefaultTasks = 100;

    // Slurm's own default, for a script that is printed where there is no cluster to ask.
    private const int UsualArraySize = 1001;

    private readonly bool onlyPrint = call.Has(StudyOptions.PrintScript);

    public int Submit(int parts, int[] missing)
    {
        string[] options = ReadSbatchOptions();
        int wanted = OptionRange.AtLeast(call.Whole(StudyOptions.Tasks) ?? DefaultTasks, 1, StudyOptions.Tasks.Name);
        int limit = ArrayLimit(options), shards = Math.Min(Math.Min(wanted, parts), Math.Max(limit, 1));
        if (call.Has(StudyOptions.Tasks) && shards < Math.Min(wanted, parts))
            call.Terminal.Note(
                $"The cluster allows an array of {Printable.Count(shards, "task")}, so each takes a larger share.");

        // Task i runs shard i/N, which holds the parts whose number, counted from 1, is i modulo N.
        int[] tasks = [.. missing.Select(part => (part + 1) % shards).Distinct().Order()];
        string script = SlurmScript.Write(verb, call, folder.PathOf("logs"), options, tasks, shards, useArray: limit > 0);
        if (onlyPrint)
        {
            call.Terminal.Output.Write(script);
            return ExitCode.Success;
        }

        folder.Start();
        (int code, string output, string error) = Execute("/bin/sh", ["-s"], script);
        call.Terminal.Print(output.TrimEnd());
        if (code != 0)
            throw new InvalidOptionException($"Slurm refused a job: {error.Trim()}");
        if (error.Trim() is [_, ..] warning)
            call.Terminal.Note(warning);
        call.Terminal.Print(Invariant(
            $"{missing.Length:N0} of {parts:N0} parts are to do. The logs go to {folder.PathOf("logs")}. ")
            + "If a task is lost, submit the same command again.");
        return ExitCode.Success;
    }

    // Words are parted by spaces, and quotes keep one whole. Nothing else of a shell's syntax applies.
    [GeneratedRegex("""(?:"(?<text>[^"]*)"|'(?<text>[^']*)'|(?<text>\S))+""")]
    private static partial Regex Word();

    [GeneratedRegex(@"(?:^MaxArraySize\s*=\s*|\bmax_array_tasks=)(\d{1,9})", RegexOptions.Multiline)]
    private static partial Regex SizeSetting();

    private static (int Code, string Output, string Error) Execute(string program, string[] words, string input = "")
    {
        var start = new ProcessStartInfo(
            program, words)
        { RedirectStandardInput = true, RedirectStandardOutput = true, RedirectStandardError = true };
        using Process process = Process.Start(start)!;
        (Task<string> output, Task<string> error) =
            (process.StandardOutput.ReadToEndAsync(), process.StandardError.ReadToEndAsync());
        try
        {
            process.StandardInput.Write(input);
            process.StandardInput.Close();
        }
        catch (IOException)
        {
            // It stopped before reading all, and its own error says why.
        }

        process.WaitForExit();
        return (process.ExitCode, output.Result, error.Result);
    }

    private string[] ReadSbatchOptions()
    {
        string[] words =
            [.. call.All(StudyOptions.Sbatch).SelectMany(text => Word().Matches(text))
                .Select(word => string.Concat(word.Groups["text"].Captures))];
        return words.FirstOrDefault(word => word.Split('=')[0] is "--array" or "--wrap" or ['-', 'a', ..]) is { } own
            ? throw new InvalidOptionException(
                $"{StudyOptions.Sbatch} cannot take {Printable.Quote(own)}, since SindyFast makes the array and its script. "
                + $"{StudyOptions.Tasks} sets the array's size.")
            : words;
    }

    // The most tasks in an array, or 0 if the cluster has arrays turned off.
    private int ArrayLimit(string[] options)
    {
        string[] cluster = [.. options.Index().Where(word => word.Item.Split('=')[0] is "--clusters" or ['-', 'M', ..])
            .SelectMany(word => options.Skip(word.Index).Take(word.Item is "-M" or "--clusters" ? 2 : 1))];
        string problem;
        try
        {
            (int code, string output, problem) = Execute("scontrol", [.. cluster, "show", "config"]);
            if (code == 0)
                return SizeSetting().Matches(output)
                    .Select(match => int.Parse(match.Groups[1].Value, CultureInfo.InvariantCulture))
                    .DefaultIfEmpty(UsualArraySize).Min();
        }
        catch (Win32Exception)
        {
            problem = "its command scontrol is not on the PATH";
        }

        return onlyPrint ? UsualArraySize : throw new InvalidOptionException(
            $"Slurm cannot be reached: {problem.Trim().TrimEnd('.')}. "
            + $"Run this on a login node, or add {StudyOptions.PrintScript} to see the script.");
    }
}
