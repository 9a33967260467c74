using System.Text;

namespace SindyFast.IO.Tests;

public sealed class RefusalTests : FileTest
{
    [Theory]
    [InlineData("", "data.csv is empty")]
    [InlineData("\uFEFF# only\n\n", "data.csv is empty")]
    [InlineData("t,x\n# none\n", "data.csv is empty")]
    [InlineData("t,x\n0,1\n\n1\n", "line 4: the row has 1 cell, but line 1 has 2")]
    [InlineData("t,x\n0,1\n1,2,5\n", "line 3: the row has 3 cells")]
    [InlineData("My run\nt,x\n0,1\n", "If line 1 is a title")]
    [InlineData("My run,,\nt,x,y\n0,1,2\n", "If a title stands above")]
    [InlineData("t,x,\n0,1,2\n", "line 2, column 3: it has numbers but no name")]
    [InlineData("# c\nt,x\n0,1\n1,abc\n", "data.csv, line 4, column 'x': 'abc' is not a number")]
    [InlineData("t,x,y\n0,1,abc\n1,2,3\n", "line 2, column 'y': 'abc' is not a number")]
    [InlineData("t,x,y\n0,1,\n1,2,3\n", "line 2, column 'y': the cell is empty")]
    [InlineData("t,x\n0,1\n1,\n", "line 3, column 'x': the cell is empty")]
    [InlineData("t,x\n0,1\n1,2x\n", "'2x' is not a number")]
    [InlineData("t,x\n0,1\n1,2e\n", "'2e' is not a number")]
    [InlineData("t,x\n0,1\n1,NaN\n", "'NaN' is not a finite number")]
    [InlineData("t,x,y\n0,1,-inf\n", "'-inf' is not a finite number")]
    [InlineData("t,x\n0,1e999\n", "'1e999' is not a finite number")]
    [InlineData("t,x\n0,1\n#N/A,2\n", "line 3, column 't': '#N/A'")]
    [InlineData("t,x\n12:00:00,1\n", "Dates and times of day are not read")]
    [InlineData("t,x\n1.14,1\n#\n1.14,2\n", "line 4, column 't': time 1.14 repeats line 2. If a new run")]
    [InlineData("t,x\n2,1\n1,2\n", "line 3, column 't': time 1 runs back from 2 on line 2")]
    [InlineData("t,x\n0,1\n1e-320,2\n", "line 2: The time step")]
    [InlineData("t,x,x\n0,1,2\n", "line 1: columns 2 and 3 are both named 'x'")]
    [InlineData("t,a b,a_b\n0,1,2\n", "both named 'a_b'")]
    [InlineData("t\n0\n", "no column is left to be a state")]
    [InlineData("t,x,n\n0,1,5\" pipe\n1,2,6\" pipe\n", "line 2, column 3: '5\" pipe\\u000A1,2,6\" pipe' has a quote")]
    [InlineData("t,x,n\n0,1,\"a\n1,2,b\n", "line 2, column 3")]
    [InlineData("t,x,n\n0,1,\"a\n1,2,\"b\"\n2,3,c\"\n", "line 2, column 3")]
    [InlineData("t x\n0 1\n", "'0 1' has spaces between numbers")]
    public void A_bad_table_is_refused_with_its_place(string text, string expected) =>
        Assert.Contains(expected, Refusal(text));

    // A fixed step and default states accept the most, so this is where a misreading would pass unseen.
    [Theory]
    [InlineData("1,5;2,5\n3,5;4,5\n", "semicolons")]
    [InlineData("x;y\n1;2\n", "semicolons")]
    [InlineData("x|y\n1|2\n", "vertical bars")]
    [InlineData("1 2\n3 4\n", "spaces")]
    [InlineData("1,5 -2,5\n3,5 -4,5\n", "spaces")]
    [InlineData("x\ty\n1\t1,5\n", "decimal comma")]
    [InlineData("1\t2\n3\t1,500\n", "thousands mark")]
    [InlineData("x,y\n1,\"1,500\"\n", "thousands mark")]
    [InlineData("x,y\n1,1.5D+00\n", "notation")]
    [InlineData("x,y\n1,\u22122\n", "notation")]
    [InlineData("x,y\nm,s\n1,2\n", "line 2, column 'x': 'm'")]
    [InlineData("abc,1.5\n2,2.5\n", "both the word 'abc' and the number '1.5'")]
    [InlineData("NA,1\n2,3\n", "line 1, column 'x0': 'NA'")]
    [InlineData("#DIV/0!,1\n2,3\n", "line 1, column 'x0': '#DIV/0!'")]
    [InlineData("My run\t\t\n1\t2\t3\n", "If a title stands above")]
    public void Another_notation_is_never_misread(string text, string expected) =>
        Assert.Contains(expected, Refusal(text, new ReadOptions { Step = 1 }));

    [Fact]
    public void Names_and_labels_must_fit_the_file()
    {
        var named = new ReadOptions { Names = ["t", "x"] };

        Assert.Contains("--names is for a file with no header", Refusal("a,b\n0,1\n", named));
        Assert.Contains("3 cells, but --names gives 2 names", Refusal("0,1,2\n", named));
        Assert.Contains("Did you mean 'theta'?", Refusal("t,theta\n0,1\n", new ReadOptions { States = ["thetta"] }));
        Assert.Contains("line 3, column 'r'", Refusal("r,t,x\na,0,1\n,1,2\n", new ReadOptions { Trajectory = "r" }));
    }

    public static TheoryData<byte[], string> NotUtf8 => new()
    {
        { [.. Encoding.Unicode.Preamble, .. Encoding.Unicode.GetBytes("t,x\n0,1\n")], "UTF-16" },
        { Encoding.BigEndianUnicode.GetBytes("t,x\n0,1\n"), "UTF-16" },
        { [.. Encoding.UTF32.Preamble, .. Encoding.UTF32.GetBytes("t,x\n0,1\n")], "UTF-32" },
        { Encoding.Latin1.GetBytes("t,x (°C)\n0,1\n"), "not UTF-8" },
        { [0x1F, 0x8B, 8, 0], "gzip" },
        { [.. "PK\u0003\u0004"u8], ".xlsx" },
        { BitConverter.GetBytes(1.0), "binary" },
        { Encoding.ASCII.GetBytes($"#{new string(' ', 100_000)}\nt,x\n0,1\n1,2\0\0"), "line 4, column 'x'" },
    };

    [Theory]
    [MemberData(nameof(NotUtf8))]
    public void A_file_that_is_not_utf8_text_is_named_for_what_it_is(byte[] bytes, string expected) =>
        Assert.Contains(expected, Assert.Throws<InvalidInputException>(() => Read(bytes)).Message);

    [Fact]
    public void A_path_that_is_no_readable_file_is_refused()
    {
        static string Message(params string[] paths) =>
            Assert.Throws<InvalidInputException>(() => DataFile.Read(paths)).Message;
        string locked = Folder.Write("locked.csv", "t,x\n0,1\n");
        using FileStream holder = File.Open(locked, FileMode.Open, FileAccess.ReadWrite, FileShare.None);

        Assert.Contains("absent.csv: there is no such file", Message(Folder.PathOf("absent.csv")));
        Assert.Contains("is a folder", Message(Folder.Root));
        Assert.Contains("locked.csv: the file cannot be read", Message(locked));
        Assert.Contains("a\\u0000b", Message("a\0b"));
        Assert.Contains("empty", Message(""));
        Assert.Contains("No data file", Message());
    }

    [Fact]
    public void Messages_are_short_and_hold_no_control_characters()
    {
        string nasty = "\u001B[2J\u009B" + new string('z', 10_000);
        string[] messages =
        [
            Refusal($"t,x\n0,1\n1,{nasty}\n"),
            Refusal($"a,{nasty}\n0,1\n"),
            Refusal("t,x\n0,1\n", new ReadOptions { Time = nasty }),
            Read($"t,x,{nasty}\n0,1,word\n").Notes[0],
        ];

        Assert.All(messages, message => Assert.InRange(message.Length - Folder.Root.Length, 1, 300));
        Assert.All(messages, message => Assert.DoesNotContain(message, char.IsControl));
    }

    [Fact]
    public void Scraps_of_tables_are_read_or_refused_with_a_typed_error()
    {
        string[] scraps =
            ["t", "x", "1", "2.5", "-", ",", ",", "\t", "\n", "\n", "\r", "\"", "#", " ", "(", ")", "\u001B"];
        var random = new Random(7);
        int read = 0;
        for (int trial = 0; trial < 3000; trial++)
        {
            string text = string.Concat(random.GetItems(scraps, random.Next(16)));
            Exception error = Record.Exception(() => Read(text, new ReadOptions { Step = trial % 2 == 0 ? 1 : null }));
            Assert.True(error is null or InvalidInputException, $"{Printable.Escape(text)}: {error}");
            Assert.DoesNotContain(error?.Message ?? "", char.IsControl);
            read += error is null ? 1 : 0;
        }

        Assert.InRange(read, 1, 2999);
    }
}
