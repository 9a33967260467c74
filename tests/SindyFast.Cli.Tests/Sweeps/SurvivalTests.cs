using System.Diagnostics;

namespace SindyFast.Cli.Tests;

public sealed class SurvivalTests : StudyTest
{
    [Fact]
    public void Twenty_kills_change_nothing_and_no_finished_file_is_redone()
    {
        string[] words = Undisturbed(100);
        var random = new Random(7);
        Dictionary<string, DateTime> finished = [];
        FileStream mergeLock = null;
        for (int kill = 0; kill < 20; kill++)
        {
            // Holding the folder's lock keeps a quick run from ending before its kill. The last kills are aimed at the merge.
            bool merging = kill >= 17;
            if (merging)
                mergeLock.Dispose();
            int target = Math.Min(100, finished.Count + random.Next(1, 5));
            string[] leftovers = merging ? Directory.GetFiles(Out, "*.tmp") : [];
            using Process process = Start(words);
            WaitFor(() => merging
                ? process.HasExited || Directory.GetFiles(Out, "*.tmp").Except(leftovers).Any()
                : Parts().Count >= target);
            Thread.Sleep(random.Next(5));
            process.Kill();
            process.WaitForExit();

            mergeLock ??= File.Open(
                Path.Combine(Out, "parts", "folder.lock"), FileMode.OpenOrCreate, FileAccess.Write, FileShare.None);
            Assert.Empty(finished.Except(finished = Parts()));
            Assert.True(!File.Exists(Path.Combine(Out, "results.csv")) || ResultsIn("out") == ResultsIn("whole"));
        }

        Run(words).Succeeded();
        Assert.Equal(ResultsIn("whole"), ResultsIn("out"));
        Assert.Equal(30_001, ResultsIn("out").Count('\n'));
        Assert.Empty(finished.Except(Parts()));
        Assert.Empty(Directory.GetFiles(Out, "*.tmp", SearchOption.AllDirectories));
    }

    [Fact]
    public void Two_processes_share_one_folder()
    {
        string[] words = Undisturbed(30);

        using Process one = Start(words), other = Start(words);
        WaitFor(() => one.HasExited && other.HasExited);

        Assert.Equal((0, 0), (one.ExitCode, other.ExitCode));
        Assert.Equal(ResultsIn("whole"), ResultsIn("out"));
    }

    [Fact]
    public async Task A_part_that_another_process_holds_is_left_to_it()
    {
        string[] words = Undisturbed(4);
        Task<Outcome> sweep;
        using (Hold(part: 2))
        {
            sweep = Task.Run(() => Run(words));
            WaitFor(() => Parts().Count == 35);
            Assert.False(sweep.IsCompleted || File.Exists(Folder.PathOf("out/parts/000002.part")));
        }

        (await sweep).Succeeded();
        Assert.Equal(ResultsIn("whole"), ResultsIn("out"));
    }

    [Fact]
    public async Task An_interruption_keeps_the_finished_parts_and_says_so()
    {
        string[] words = ["sweep", .. Recordings(1), "--thresholds", "0.01:10:20000", "--out", Out];

        // With one part held, the sweep cannot end before it is interrupted.
        using FileStream held = Hold(part: 2);
        using var interrupt = new CancellationTokenSource();
        Task<Outcome> sweep = Task.Run(() => Run(interrupt.Token, words));
        WaitFor(() => Parts().Count > 0);

        await interrupt.CancelAsync();

        Assert.Equal(130, (await sweep).Code);
        Assert.Contains("same command carries on", (await sweep).Error, StringComparison.Ordinal);
        Assert.NotEmpty(Parts());
        Assert.False(File.Exists(Path.Combine(Out, "results.csv")));
    }

    [Fact]
    public void A_full_disk_says_so_and_the_sweep_goes_on_when_there_is_room()
    {
        Assert.SkipUnless(
            Shell("mkdir out && unshare --mount mount -t tmpfs none out").Code == 0,
            "This needs the right to mount a small file system.");
        Recordings(8);
        Folder.Write("full.sh", """
            mount -t tmpfs -o size=120k none out
            sweep() { "$SINDYFAST" sweep run*.csv --each --degrees 2,3,4 --thresholds 0.01:10:100 --out "$1" >/dev/null; }
            sweep out; echo "exit $?"
            ls out
            mount -o remount,size=9m out
            sweep out && sweep whole && cmp out/results.csv whole/results.csv
            """);

        Outcome full = Shell("unshare --mount bash full.sh").Succeeded();

        Assert.Equal(["exit 2", "manifest.json", "parts"], full.Lines);
        Assert.Matches(@"(?s)carries on.*the disk is full.*parts were finished already", full.Error);
    }

    private static void WaitFor(Func<bool> condition)
    {
        for (int waits = 0; !condition(); waits++, Thread.Sleep(3))
            Assert.True(waits < 40_000, "The sweep never got that far.");
    }

    private static Process Start(string[] words) =>
        Process.Start(new ProcessStartInfo(Executable, words) { RedirectStandardOutput = true, RedirectStandardError = true });

    // Takes a part's lock, as another process would.
    private FileStream Hold(int part) =>
        File.Open(Folder.Write($"out/parts/{part:D6}.lock", ""), FileMode.Open, FileAccess.Write, FileShare.None);

    // Sweeps into the folder "whole", and returns the same command for the folder "out".
    private string[] Undisturbed(int files)
    {
        string[] words = ["sweep", .. Recordings(files), "--each", .. Grid, "--out"];
        Run([.. words, Folder.PathOf("whole")]).Succeeded();
        return [.. words, Out];
    }
}
