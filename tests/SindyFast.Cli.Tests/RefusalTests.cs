using System.IO.Compression;
using System.Text;

namespace SindyFast.Cli.Tests;

public sealed class RefusalTests : CommandTest
{
    [Theory]
    [InlineData("--degre 3", "Did you mean --degree?")]
    [InlineData("--degree", "--degree")]
    [InlineData("--degree 2 --degree 3", "--degree")]
    [InlineData("--degree -1", "--degree must be 0 or more")]
    [InlineData("--degree 1.5", "whole number")]
    [InlineData("--degree 99999999999", "limit")]
    [InlineData("--threshold 0,5", "decimal point")]
    [InlineData("--threshold NaN", "finite")]
    [InlineData("--threshold -1", "--threshold: ")]
    [InlineData("--nu 0", "--nu: ")]
    [InlineData("--smooth 4", "odd")]
    [InlineData("--smooth 401", "401")]
    [InlineData("--threads 0", "--threads")]
    [InlineData("--optimizer 1", "sr3, stlsq, lasso")]
    [InlineData("--states x,w", "'w'")]
    [InlineData("--states x,,y", "stray comma")]
    [InlineData("--targets yy", "Did you mean 'y'?")]
    [InlineData("--time t --dt 1", "not both")]
    [InlineData("--response y --dt 1", "no time")]
    [InlineData("--optimizer stlsq --nu 2", "--nu belongs to SR3")]
    [InlineData("--optimizer lasso --regularizer l1", "--regularizer belongs to SR3")]
    [InlineData("--optimizer stlsq --tolerance 1e-3", "--tolerance cannot apply")]
    [InlineData("--ridge 1", "--ridge belongs to STLSQ")]
    [InlineData("--trim-method paper", "Add --trim")]
    [InlineData("--trim 0.1 --trim-step 1", "--trim-method paper")]
    [InlineData("--trimmed rows.csv", "Add --trim")]
    [InlineData("--trim 1", "--trim: ")]
    [InlineData("--trim 0.999", "too few rows")]
    [InlineData("--restarts 3", "--param")]
    [InlineData("--seed 3", "nothing to seed")]
    [InlineData("--to python", "is for export")]
    [InlineData("--param a=1", "needs a --term")]
    [InlineData("--term sin(a*x) --param a", "a start")]
    [InlineData("--term sin(a*x)", "'a'")]
    [InlineData("--term sin(a*x) --param a=5:0:1", "bounds")]
    [InlineData("--term sni(x)", "'sin'")]
    [InlineData("--pin x'[y]", "x'[x y]=2")]
    [InlineData("--exclude x'", "x'[x y]")]
    [InlineData("--threshold-for w'=1", "'w'")]
    [InlineData("--pin x'[y]=1 --constraint x'[y]=2", "contradict")]
    [InlineData("--constraint x'[yy]=2", "^")]
    [InlineData("--out --json", "--out")]
    [InlineData("--json=true", "--json takes no value")]
    [InlineData("-- --json", "every word is a file")]
    public void A_bad_option_is_refused_with_its_cause(string options, string cause) =>
        Run(["fit", Oscillator(), .. options.Split(' ')]).Refused(cause);

    [Theory]
    [InlineData("", "empty")]
    [InlineData("t,x\n", "empty")]
    [InlineData("t,x\n0,1\n1,2\n", "line 2")]
    [InlineData("t,x\n0,1\n1,2\n2,oops\n3,4\n", "line 4")]
    [InlineData("t,x\n0,1\n1,2\n1,3\n3,4\n", "line 4")]
    [InlineData("t,x\n0,1\n1,2\n2,inf\n3,4\n", "line 4")]
    [InlineData("a,x\n0,1\n1,2\n2,3\n", "--dt")]
    [InlineData("date,x\n01/02/2024,1\n02/02/2024,2\n03/02/2024,3\n", "--date-order")]
    public void A_bad_file_is_refused_with_its_cause(string text, string cause) =>
        Run("fit", Folder.Write("bad.csv", text)).Refused("bad.csv", cause);

    [Theory]
    [InlineData("fast")]
    [InlineData("reference")]
    public void A_term_that_is_not_finite_is_located_in_its_file(string engine)
    {
        string file = Table("long.csv", "t,x\n", 20_000, 1, t => [t, t == 15_000 ? -1 : 1 + t]);

        Run("fit", Table("good.csv", "t,x", 9, 1, t => [t, 1 + t]), file, "--term", "log(x)", "--engine", engine)
            .Refused("long.csv, line 15003", "log(x)");
    }

    [Fact]
    public void A_short_run_is_located_in_its_file() =>
        Run("fit", Table("runs.csv", "run,t,x", 22, 1, t => [t < 10 ? 1 : t < 12 ? 2 : 3, t, t]), "--trajectory", "run")
            .Refused("runs.csv, line 12");

    [Theory]
    [InlineData("fit", "needs a FILE")]
    [InlineData("fti x.csv", "Did you mean 'fit'?")]
    [InlineData("fit absent.csv", "no such file")]
    [InlineData("fit @absent.csv", "no such file")]
    [InlineData("inspect a.csv b.csv", "one FILE")]
    [InlineData("info a.csv", "no file")]
    [InlineData("export a.json", "--to")]
    public void A_bad_command_is_refused(string line, string cause) => Run(line.Split(' ')).Refused(cause);

    [Fact]
    public void A_file_that_lacks_a_model_s_variable_is_refused_with_its_name() =>
        Run("simulate", Repository.PathOf("examples/lorenz.json"), "--data", Oscillator())
            .Refused("oscillator.csv must have the model's variables", "'z'");

    [Fact]
    public void A_missing_back_end_lists_what_was_tried() =>
        Shell($"SINDYFAST_MKL=$PWD/absent.so sindyfast fit '{Oscillator()}' --backend mkl").Refused("absent.so");

    [Theory]
    [InlineData("{\"formatVersion\": 1, \"equations\": {\"x\": {", "JSON")]
    [InlineData("{\"formatVersion\": 2, \"equations\": {}}", "version")]
    [InlineData("{\"formatVersion\": 1, \"equations\": {\"x\": {\"x\": \"one\"}}}", "number")]
    [InlineData("t,x\n0,1\n", "JSON")]
    [InlineData("", "empty")]
    public void A_broken_or_later_model_is_refused(string text, string cause)
    {
        string model = Folder.Write("model.json", text);

        Run("export", model, "--to", "python").Refused("model.json", cause);
        Run("simulate", model, "--start", "1", "--until", "1").Refused("model.json", cause);
    }

    [Theory]
    [InlineData("sindyfast fit \"$data\" --degree 500", "terms")]
    [InlineData("sindyfast fit \"$data\" --degree 2147483647", "terms")]
    [InlineData("sindyfast fit \"$data\" --term \"$(printf '(%.0s' {1..30000})x$(printf ')%.0s' {1..30000})\"", "characters")]
    [InlineData("head -c 200000000 /dev/zero | tr '\\0' 1 > line.csv; sindyfast fit line.csv", "line")]
    public void Work_past_a_limit_is_refused_within_a_small_heap(string script, string limit) =>
        WithSmallHeap($"data='{Repository.PathOf("examples/lorenz.csv")}'; {script}").Refused("limit", limit);

    [Fact]
    public void An_archive_that_unpacks_past_memory_is_refused()
    {
        const int rows = 1 << 16, blocks = 1100;
        using (ZipArchive archive = ZipFile.Open(Folder.PathOf("zeros.npz"), ZipArchiveMode.Create))
        {
            using Stream array = archive.CreateEntry("x.npy", CompressionLevel.Fastest).Open();
            string header = $"{{'descr': '<f8', 'fortran_order': False, 'shape': ({rows * blocks}, 2), }}".PadRight(117) + "\n";
            array.Write([0x93, .. "NUMPY"u8, 1, 0, 118, 0, .. Encoding.ASCII.GetBytes(header)]);
            byte[] zeros = new byte[rows * 2 * sizeof(double)];
            for (int block = 0; block < blocks; block++)
                array.Write(zeros);
        }

        WithSmallHeap("sindyfast fit zeros.npz --dt 1").Refused("limit", "memory");
    }

    private Outcome WithSmallHeap(string script) => Shell($"export DOTNET_GCHeapHardLimit=0x40000000; {script}");
}
