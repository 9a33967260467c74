using System.Globalization;

namespace SindyFast.Cli.Tests;

public sealed class SweepCommandTests : StudyTest
{
    [Fact]
    public void Each_row_is_the_librarys_fit_and_the_recommended_model_is_saved()
    {
        string[] files = Recordings(3);
        SweepResult expected = Sindy.Sweep(
            IO.DataFile.Read(files).Data,
            new SweepOptions { Degrees = [2, 3, 4], Thresholds = SweepOptions.LogSpaced(0.01, 10, 100) });

        Outcome sweep = Run(["sweep", .. files, .. Grid, "--out", Out]).Succeeded();

        Assert.Equal(
            expected.Fits.Select(fit => string.Create(
                CultureInfo.InvariantCulture,
                    $"{fit.Degree} {fit.Threshold} {fit.Terms} {fit.CrossValidatedError:G6} "
                    + $"{expected.ParetoFront.Contains(fit)} {fit == expected.Recommended}")),
            ReadTable(Path.Combine(Out, "results.csv")).Select(row =>
                $"{row["degree"]} {row["threshold"]} {row["terms"]} {row["cv_error"]} "
                + $"{row["pareto"] == "1"} {row["recommended"] == "1"}"));
        Assert.Equal(
            expected.Model(expected.Recommended).Coefficients,
            SindyModel.FromJson(File.ReadAllText(Path.Combine(Out, "model.json"))).Coefficients);
        Assert.Contains("300 fits", sweep.Output, StringComparison.Ordinal);
    }

    [Fact]
    public void The_settings_shown_give_the_recommended_model_alone()
    {
        string file = Recordings(1)[0];
        string[] sweep =
            ["sweep", file, "--thresholds", "0.03:3:5", "--optimizers", "stlsq,sr3",
                "--nus", "0.1,1", "--trims", "0,0.1", "--degrees", "1:2"];

        string[] settings = [.. Run(sweep).Succeeded().Lines.Single(line => line.StartsWith('*'))
            .Split(' ').SkipWhile(word => word != "--degree")];

        AssertSameModel(Run(["fit", file, .. settings, "--json"]).Model, Run([.. sweep, "--json"]).Model);
    }

    [Fact]
    public void A_bad_recording_becomes_a_row_and_is_tried_again_once_mended()
    {
        string[] files = [Folder.Write("=bad.csv", ""), .. Recordings(2), Folder.PathOf("absent.csv")];
        string[] words =
            ["sweep", "--files-from", Folder.Write("list.txt", string.Join("\r\n\r\n", files)),
                "--each", "--thresholds", "0.1,1", "--out", Out];

        Assert.Contains("2 of 4 files failed", Run(words).Succeeded().Error, StringComparison.Ordinal);
        Dictionary<string, string>[] rows = ReadTable(Path.Combine(Out, "results.csv"));
        Assert.Equal([files[0], files[1], files[1], files[2], files[2], files[3]], rows.Select(row => row["file"]));
        Assert.Contains("empty", rows[0]["error"], StringComparison.Ordinal);

        File.Copy(files[1], files[0], overwrite: true);
        Assert.Contains("1 of 4 files failed", Run(words).Succeeded().Error, StringComparison.Ordinal);
        Assert.All(ReadTable(Path.Combine(Out, "recommended.csv"))[..3], row =>
            Assert.True(File.Exists(Path.Combine(Out, row["model"]))));
    }

    [Theory]
    [InlineData("sweep")]
    [InlineData("summarize")]
    public void A_sample_dropped_from_the_last_of_many_files_is_mentioned(string command)
    {
        string[] files = Recordings(25, samples: 40);
        File.AppendAllText(files[^1], "9,1,,1\n");

        Assert.Contains("run024.csv: dropped 1 sample", Run([command, .. files, "--each", "--out", Out]).Succeeded().Error);
    }

    [Fact]
    public void Recommended_fits_that_did_not_converge_are_counted_in_a_warning() => Assert.Contains(
        "warning: The recommended fit of 2 files did not converge",
        Run(["sweep", .. Recordings(2), "--each", "--max-iterations", "1", "--out", Out]).Succeeded().Error);

    [Fact]
    public void A_folder_of_other_work_is_refused_with_the_difference()
    {
        string[] files = Recordings(3);
        Outcome Sweep(string[] inputs, params string[] more) => Run(["sweep", .. inputs, "--each", "--out", Out, .. more]);
        Sweep(files[..2], "--thresholds", "0.1,1").Succeeded();
        string results = ResultsIn("out");

        Sweep(files[..2], "--thresholds", "0.1,2", "--no-constant")
            .Refused("--thresholds 0.1,1", "--thresholds 0.1,2", "no --no-constant");
        Sweep(files[1..], "--thresholds", "0.1,1").Refused("run000.csv", "run002.csv");
        File.SetLastWriteTimeUtc(files[0], DateTime.UnixEpoch);
        Assert.Contains(
            "2 of 2 parts were finished",
            Sweep(files[..2], "--thresholds", "0.1,1", "--threads", "1").Succeeded().Error, StringComparison.Ordinal);
        File.WriteAllText(files[1], File.ReadAllText(files[1]).Replace('7', '8'));
        Sweep(files[..2], "--thresholds", "0.1,1").Refused("run001.csv has changed");
        Folder.Write("out/manifest.json", """{"formatVersion": 2}""");
        Sweep(files[..2], "--thresholds", "0.1,1").Refused("format version 2");
        Assert.Equal(results, ResultsIn("out"));
    }

    [Fact]
    public void A_mistake_does_not_claim_the_folder()
    {
        string file = Recordings(1)[0];

        Run("sweep", file, "--each", "--targets", "q", "--out", Out).Refused("'q'");
        Run("sweep", file, "--term", "log(x - 1000)", "--out", Out).Refused("log(x - 1000)", "line 2");
        Run("sweep", file, "--out", Out).Succeeded();
    }

    [Fact]
    public void A_named_pipe_is_refused_and_not_waited_for() =>
        Shell("mkfifo pipe; echo t,x >pipe 2>/dev/null & timeout 60 \"$SINDYFAST\" sweep pipe --out out").Refused("is a pipe");

    [Fact]
    public void No_input_and_no_foreign_file_is_overwritten()
    {
        string file = Recordings(1)[0], inside = Folder.Write("out/results.csv", File.ReadAllText(file));

        Run("sweep", inside, "--out", Out).Refused("overwrite the input");
        Run("sweep", file, "--out", Out).Refused("no record");
        Run("sweep", file, "--out", file).Refused("is a file");
        Run("summarize", file, "--out", file).Refused("overwrite the input");
        Assert.Equal(File.ReadAllText(file), ResultsIn("out"));
    }

    [Theory]
    [InlineData("out", "is the folder of --out")]
    [InlineData("out/results.csv", "the sweep's own files")]
    [InlineData("out/parts/000001.part", "the sweep's own files")]
    public void A_report_cannot_take_the_place_of_the_sweep_s_files(string page, string cause) =>
        Run("sweep", Oscillator(), "--out", Out, "--report", Folder.PathOf(page)).Refused(cause);

    [Fact]
    public void Without_a_temporary_folder_a_sweep_asks_for_one() =>
        Shell($"TMPDIR=$PWD/absent sindyfast sweep '{Oscillator()}'").Refused("absent", "--out DIR");

    [Fact]
    public void A_folder_that_cannot_be_made_is_named() =>
        Run("sweep", Oscillator(), "--out", Path.Combine(Folder.Write("plain", ""), "study")).Refused("plain");

    [Theory]
    [InlineData("--each", 0)]
    [InlineData("--folds=3", 1)]
    public void Shards_from_separate_folders_merge_into_the_same_results(string mode, int first)
    {
        string[] words = ["sweep", .. Recordings(4), mode, .. Grid, "--out"];
        Run([.. words, Folder.PathOf("whole")]).Succeeded();
        Directory.CreateDirectory(Path.Combine(Out, "parts"));

        for (int shard = first; shard < first + 3; shard++)
        {
            Run([.. words, Out, "--merge"]).Refused("lacks");
            string own = $"shard{shard}";
            Run([.. words, Folder.PathOf(own), "--shard", $"{shard}/3", "--threads", $"{shard + 1}"]).Succeeded();
            foreach (string part in Parts(own).Keys)
                File.Copy(part, Path.Combine(Out, "parts", Path.GetFileName(part)));
        }

        Array.ForEach(Directory.GetFiles(Folder.Root, "run*.csv"), File.Delete);
        Run([.. words, Out, "--merge"]).Succeeded();
        Assert.Equal(ResultsIn("whole"), ResultsIn("out"));
        Assert.Equal(
            File.ReadAllText(Folder.PathOf("whole/recommended.csv")), File.ReadAllText(Path.Combine(Out, "recommended.csv")));
    }

    [Fact]
    public void A_damaged_part_is_made_again()
    {
        string[] words = ["sweep", .. Recordings(1), .. Grid, "--out", Out];
        Run(words).Succeeded();
        (string results, string part) = (ResultsIn("out"), Parts().Keys.First());
        File.WriteAllBytes(part, File.ReadAllBytes(part)[..^100]);

        Assert.Contains("8 of 9 parts", Run(words).Succeeded().Error, StringComparison.Ordinal);
        Assert.Equal(results, ResultsIn("out"));
    }

    [Theory]
    [InlineData("--thresholds 0.01:10:1000000000", "limit of 100,000,000 fits")]
    [InlineData("--thresholds 0.01:10:1e30", "limit of 100,000,000 fits")]
    [InlineData("--thresholds 0.01:10:60000000 --each", "limit of 100,000,000 fits")]
    [InlineData("--degrees 2,500 --each", "limit of 20,000 terms")]
    [InlineData("--degrees 2147483647", "limit of 20,000 terms")]
    [InlineData("--thresholds 0:10:5", "above 0")]
    [InlineData("--thresholds 1:2", "LOW:HIGH:COUNT")]
    [InlineData("--thresholds 1,2 --threshold 3", "one or the other")]
    [InlineData("--shard 4/3", "I/N")]
    [InlineData("--tasks 4", "--slurm")]
    [InlineData("--each --weak=false", "--weak takes no value")]
    [InlineData("--each:no", "--each takes no value")]
    [InlineData("--slurm --print-script --sbatch=--array=1-3", "--tasks")]
    [InlineData("-", "pipe")]
    [InlineData("--guess /dev/stdin", "pipe")]
    [InlineData("--files-from /dev/stdin --slurm --print-script", "pipe")]
    public void Bad_settings_are_refused_before_the_folder_is_made(string options, string cause)
    {
        Run(["sweep", .. Recordings(2, samples: 20), .. options.Split(' '), "--out", Out]).Refused(cause);
        Assert.False(Directory.Exists(Out));
    }
}
