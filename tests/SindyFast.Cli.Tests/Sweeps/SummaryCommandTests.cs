namespace SindyFast.Cli.Tests;

public sealed class SummaryCommandTests : StudyTest
{
    [Theory]
    [InlineData("--degree 3")]
    [InlineData("--smooth 7 --targets x --no-constant --fourier 1")]
    [InlineData("--order 2 --targets x --degree 1")]
    [InlineData("--discrete")]
    [InlineData("--response z --degree 1")]
    public void A_fit_of_summaries_equals_the_fit_of_their_data(string settings)
    {
        string[] files = Recordings(3), options = settings.Split(' ');
        string[] sums = [Summarize("a.bin", [.. files[..2], .. options]), Summarize("b.bin", [files[2], .. options])];

        AssertSameModel(
            Run(["fit", .. files, .. options, "--threshold", "0.3", "--json"]).Model,
            Run(["fit", .. sums, "--threshold", "0.3", "--json"]).Model);
        Assert.Equal(
            Run(["fit", .. sums, "--json"]).Output, Run("fit", Summarize("both.bin", sums), "--json").Succeeded().Output);
    }

    [Fact]
    public void A_summary_and_a_sweep_take_the_weak_form()
    {
        string file = Recordings(1)[0];
        SindyModel expected = Run("fit", file, "--weak", "--json").Model;

        AssertSameModel(expected, Run("fit", Summarize("weak.summary", file, "--weak"), "--json").Model);
        AssertSameModel(expected, Run("sweep", file, "--weak", "--json").Model);
    }

    [Fact]
    public void Summaries_of_each_file_are_the_folds_of_a_sweep_and_the_blocks_of_an_ensemble()
    {
        string[] files = Recordings(5);
        Assert.Contains("1 of 6 files failed",
            Run(["summarize", .. files, Folder.Write("bad.csv", ""), "--each", "--degree", "3", "--out", Folder.PathOf("sums")])
                .Succeeded().Error, StringComparison.Ordinal);
        string[] sums = [.. Directory.GetFiles(Folder.PathOf("sums/summaries")).Order()];
        IEnumerable<string> Sweep(string folder, string[] words)
        {
            Run(["sweep", .. words, "--thresholds", "0.1,1", "--out", Folder.PathOf(folder)]).Succeeded();
            return ReadTable(Folder.PathOf($"{folder}/results.csv")).Concat(ReadTable(Folder.PathOf($"{folder}/recommended.csv")))
                .Select(row => $"{row["degree"]} {row["terms"]} {row["cv_error"]}");
        }

        Assert.Equal(Sweep("data", [.. files, "--degree", "3"]), Sweep("summed", sums));
        Assert.Contains("no cross-validated error", Run("sweep", Folder.PathOf("sums/all.summary"), "--degrees", "1,2")
            .Succeeded().Error, StringComparison.Ordinal);
        Assert.Equal(
            Run(["fit", .. files, "--ensemble", "30", "--blocks", "5", "--json"])
                .Model.Fit.Ensemble.Terms.Select(term => term.Inclusion),
            Run(["fit", .. sums, "--degree", "2", "--ensemble", "30", "--json"])
                .Model.Fit.Ensemble.Terms.Select(term => term.Inclusion));
    }

    [Fact]
    public void What_a_summary_cannot_give_is_refused_with_the_cause()
    {
        string file = Recordings(1)[0], sum = Summarize("a.summary", file);
        byte[] bytes = File.ReadAllBytes(sum);
        Outcome FitOf(byte[] changed)
        {
            File.WriteAllBytes(Folder.PathOf("changed.summary"), changed);
            return Run("fit", Folder.PathOf("changed.summary"));
        }

        FitOf(bytes[..^9]).Refused("changed.summary", "truncated");
        FitOf([]).Refused("empty");
        FitOf([.. bytes[..500], (byte)~bytes[500], .. bytes[501..]]).Refused("checksum");
        FitOf([.. bytes[..8], 2, .. bytes[9..]]).Refused("format version 2");
        Run("fit", sum, file).Refused("is a summary, but");
        Run("fit", sum, Summarize("b.summary", file, "--degree", "3")).Refused("a.summary and", "b.summary", "x^3");
        Run("fit", sum, "--degree", "3").Refused("lacks the term");
        Run("fit", sum, "--trim", "0.1").Refused("needs the samples");
        Run("fit", sum, "--states", "x").Refused("--states");
        Run("fit", sum, "--engine", "reference").Refused("summary");
        Run("sweep", sum, "--degrees", "2,3").Refused("lacks the term");
        Run("discover", sum).Refused("a.summary is a summary");
        Run("fit", Summarize("second.summary", file, "--order", "2"), "--order", "1").Refused("order");
    }

    [Fact]
    public void An_ensemble_prints_each_terms_share_and_interval_and_follows_its_seed()
    {
        string[] words = ["fit", .. Recordings(4), "--threshold", "0.5", "--ensemble", "50", "--seed"];

        Outcome fit = Run([.. words, "1"]).Succeeded();

        Assert.Matches(@"x' +y +100% +[\d.]+ +9\.\d+ to [\d.]+", fit.Output);
        Assert.Equal(fit.Output, Run([.. words, "1", "--threads", "1"]).Output);
        Assert.NotEqual(fit.Lines[^3..], Run([.. words, "2"]).Lines[^3..]);
        Run(words[0], words[1], "--blocks", "9").Refused("--ensemble");
    }

    private string Summarize(string name, params string[] words)
    {
        Run(["summarize", .. words, "--out", Folder.PathOf(name)]).Succeeded();
        return Folder.PathOf(name);
    }
}
