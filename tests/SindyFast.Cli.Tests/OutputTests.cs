namespace SindyFast.Cli.Tests;

public sealed class OutputTests : CommandTest
{
    public static TheoryData<string> Commands => [.. Program.Verbs.Select(verb => verb.Name)];

    [Theory]
    [MemberData(nameof(Commands))]
    public void Help_has_an_example(string command) =>
        Assert.Contains($"Examples:{Environment.NewLine}  sindyfast {command}", Run(command, "--help").Succeeded().Output);

    [Fact]
    public void The_saved_model_is_the_printed_one_and_nothing_else_is_left()
    {
        string data = Oscillator(), saved = Folder.Write("model.json", "an earlier model");

        Outcome fit = Run("fit", data, "--degree", "1", "--json", "--out", saved).Succeeded();

        Assert.Equal(fit.Output.TrimEnd(), File.ReadAllText(saved).TrimEnd());
        Assert.Equal([saved, data], Directory.GetFiles(Folder.Root).Order());
    }

    [Theory]
    [InlineData("sindyfast fit data.csv --out ./data.csv")]
    [InlineData("ln -s data.csv link; sindyfast fit data.csv --out link")]
    [InlineData("ln -s data.csv link; sindyfast fit link --out data.csv")]
    [InlineData("mkdir a; ln -s .. a/up; sindyfast fit data.csv --out a/up/data.csv")]
    [InlineData("sindyfast fit - --out data.csv < data.csv")]
    [InlineData("sindyfast fit data.csv --trim 0.1 --out same --trimmed ./same")]
    [InlineData("sindyfast export data.csv --to python --out data.csv")]
    [InlineData("sindyfast simulate model.json --data data.csv --out data.csv")]
    public void An_output_never_overwrites_an_input_or_another_output(string script)
    {
        Assert.SkipUnless(OperatingSystem.IsLinux(), "Only Linux shows which file is standard input.");
        string data = Oscillator("data.csv"), before = File.ReadAllText(data);

        Shell(script).Refused("would overwrite");
        Assert.Equal(before, File.ReadAllText(data));
    }

    [Theory]
    [InlineData("absent/model.json", "folder does not exist")]
    [InlineData(".", "is a folder")]
    public void An_output_is_checked_before_the_data_is_read(string path, string cause) =>
        Run("fit", Folder.Write("empty.csv", ""), "--out", Folder.PathOf(path)).Refused(cause);

    [Fact]
    public void A_link_stays_a_link_and_a_named_pipe_a_pipe() => Shell($"""
        set -e
        echo old > real.json; ln -s real.json link.json; mkfifo pipe
        sindyfast fit '{Oscillator()}' --out link.json
        cat pipe > piped.json &
        sindyfast fit '{Oscillator()}' --out pipe
        wait
        test -L link.json -a -p pipe; cmp real.json piped.json
        """).Succeeded();

    [Fact]
    public void A_full_disk_is_named_and_the_model_is_still_printed()
    {
        Assert.SkipUnless(File.Exists("/dev/full"), "This needs /dev/full.");

        Outcome fit = Run("fit", Oscillator(), "--degree", "1", "--out", "/dev/full");

        Assert.Equal((2, "x' = 2 y"), (fit.Code, fit.Lines[0]));
        Assert.Contains("disk is full", fit.Error);
        Shell($"sindyfast fit '{Oscillator()}' > /dev/full").Refused("disk is full");
    }

    [Fact]
    public void A_write_that_fails_halfway_leaves_the_earlier_file()
    {
        string path = Folder.Write("model.json", "earlier");

        Assert.Throws<OperationCanceledException>(() => new OutputFile(path).WriteBytes(stream =>
        {
            stream.Write(new byte[100_000]);
            throw new OperationCanceledException();
        }));

        Assert.Equal("earlier", File.ReadAllText(Assert.Single(Directory.GetFiles(Folder.Root))));
    }

    [Fact]
    public void A_closed_pipe_is_quiet() => Assert.Equal(
        new Outcome(0, "t,x,y,z\n", ""),
        Shell($"sindyfast simulate '{Repository.PathOf("examples/lorenz.json")}' "
            + "--start 1,1,1 --until 10 --steps 20000 | head -n 1"));

    [Theory]
    [InlineData("fit absent.csv", 2)]
    [InlineData("fit oscillator.csv --threshold 100", 0)]
    public void A_standard_error_that_takes_nothing_changes_no_exit_code(string command, int code)
    {
        Oscillator();

        Assert.Equal(code, Shell($"sindyfast {command} 2< /dev/null").Code);
    }

    [Fact]
    public void A_standard_output_that_takes_nothing_does_not_cost_the_saved_model()
    {
        Assert.Equal(2, Shell($"sindyfast fit '{Oscillator()}' --degree 1 --out model.json 1< /dev/null").Code);

        Assert.Equal(2, SindyModel.FromJson(File.ReadAllText(Folder.PathOf("model.json"))).Coefficient("x", "y"), 1e-3);
    }

    [Fact]
    public void A_signal_ends_an_endless_fit_and_keeps_the_earlier_model()
    {
        string saved = Folder.Write("model.json", "earlier");

        // Opening the pipe waits for the command to open it, by when it listens for signals.
        Outcome fit = Shell("""
            mkfifo rows
            "$SINDYFAST" fit rows --dt 1 --out model.json & fit=$!
            exec 3> rows
            yes 1,2 >&3 2> /dev/null &
            kill -TERM $fit; wait $fit
            """);

        Assert.Equal((143, "", "earlier"), (fit.Code, fit.Output, File.ReadAllText(saved)));
        Assert.Contains("Interrupted", fit.Error);
    }

    [Fact]
    public void A_cancelled_fit_exits_as_Ctrl_C_does() =>
        Assert.Equal(130, Run(new CancellationToken(true), "fit", Oscillator()).Code);

    [Theory]
    [InlineData("x", "x")]
    [InlineData("=cmd()", "'=cmd()")]
    [InlineData(" @a", "' @a")]
    [InlineData("-1+a,\"b\"", "\"'-1+a,\"\"b\"\"\"")]
    [InlineData("a;=b", "\"a;=b\"")]
    [InlineData("a\n=b", "a\\u000A=b")]
    public void A_cell_stays_text_in_a_spreadsheet(string text, string cell) => Assert.Equal(cell, Csv.Text(text));

    [Fact]
    public void Inspect_shows_what_was_understood()
    {
        string file = Folder.Write("log.txt", "Time (s);Level (cm)\n0;1,5\n0,5;2,5\n1;\n1,5;1\n4;2\n");

        string[] lines = [.. Run("inspect", file).Succeeded()
            .Lines.Select(line => string.Join(' ', line.Split(' ', StringSplitOptions.RemoveEmptyEntries)))];

        Assert.Superset(
            new HashSet<string>
            {
                "Encoding utf-8", "Separator semicolon", "Decimal mark comma", "Rows 5, of which 1 lack a value", "Gaps 1",
                "Level number cm",
            },
            lines.ToHashSet());
    }

    [Fact]
    public void Info_names_the_back_end_and_the_threads()
    {
        System.Text.Json.JsonElement info = Run("info", "--backend", "managed", "--threads", "1", "--json").Json;

        Assert.Equal(("managed", 1), (info.GetProperty("backend").GetString(), info.GetProperty("threads").GetInt32()));
    }

    [Theory]
    [InlineData("python", "def rhs(")]
    [InlineData("csharp", "class FittedModel")]
    [InlineData("matlab", "function ")]
    [InlineData("latex", @"\dot{x}")]
    public void Export_writes_each_language(string language, string mark) =>
        Assert.Contains(mark, Run("export", Repository.PathOf("examples/lorenz.json"), "--to", language).Succeeded().Output);
}
