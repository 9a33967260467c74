using System.Text;

namespace SindyFast.IO.Tests;

public sealed class RefusalTests : FileTest
{
    [Theory]
    [InlineData("", "data.csv is empty")]
    [InlineData("\uFEFF# only\n\n", "data.csv is empty")]
    [InlineData("t,x\n# none\n", "data.csv is empty")]
    [InlineData("t,x\n0,1\n\n1\n", "line 4: the row has 1 cell, but the table has 2 columns")]
    [InlineData("t,x\n0,1\n1,2,5\n", "line 3: the row has 3 cells")]
    [InlineData("t,x,\n0,1,2\n", "column 3 has numbers but no name")]
    [InlineData("# c\nt,x\n0,1\n1,abc\n", "data.csv, line 4, column 'x': 'abc' is not a number")]
    [InlineData("t,x,y\n0,1,abc\n1,2,3\n", "line 2, column 'y': 'abc' is not a number")]
    [InlineData("t,x\n0,1\n1,2x\n", "'2x' is not a number")]
    [InlineData("t,x\n0,1\n1,2e\n", "'2e' is not a number")]
    [InlineData("t,x,y\n0,1,-inf\n", "'-inf' is not a finite number")]
    [InlineData("t,x\n0,1e999\n", "'1e999' is not a finite number")]
    [InlineData("t,x\n1.14,1\n#\n1.14,2\n", "line 4, column 't': time 1.14 repeats line 2. If a new run")]
    [InlineData("t,x\n2,1\n1,2\n", "line 3, column 't': time 1 runs back from 2 on line 2")]
    [InlineData("t,x\n0,1\n1e-320,2\n", "line 2: The time step")]
    [InlineData("t,x,x\n0,1,2\n", "line 1: columns 2 and 3 are both named 'x'")]
    [InlineData("t,a b,a_b\n0,1,2\n", "both named 'a_b'")]
    [InlineData("t,x\n0,1\n1,2\nt,x\n2,3\n3,4\n", "line 4, column 't': 't' is not a number")]
    [InlineData("t,x\n0,1\n1,2\nTotal,3\n", "line 4, column 't': 'Total'")]
    [InlineData("t,x,y\n0,1\n1,2,3\n2,3,4\n", "line 2: the row has 2 cells")]
    [InlineData("t,x,y\n0,1\n1,2\n", "the header on line 1 has 3 names")]
    [InlineData("t,x\n0,1,5\n1,2,5\n", "the header on line 1 has 2 names")]
    [InlineData("t,x\n0,1\n1,\n2,3\n", "no sample is left")]
    [InlineData("t,x\n0,1\n1,2\n2,3\n3,\n2,5\n", "line 6, column 't': time 2 runs back from 3")]
    [InlineData("t\n0\n", "no column of numbers is left to be a state")]
    [InlineData("t\tx\n0\t1\t5\n1\t2\t5\n", "the header on line 1 has 2 names")]
    [InlineData("t,x\n1,1,5\n2,2,5\n", "the header on line 1 has 2 names")]
    [InlineData("@ xaxis label \"Time (ps)\"\n0 1 2\n", "No header was found: name them with --names")]
    public void A_bad_table_is_refused_with_its_place(string text, string expected) =>
        Assert.Contains(expected, Refusal(text));

    // A fixed step and default states accept the most, so this is where a misreading would pass unseen.
    [Theory]
    [InlineData("1\t2\n3\t1,500\n", "thousands mark")]
    [InlineData("x,y\n1,\"1,500\"\n", "thousands mark")]
    [InlineData("x;y\n1;1.500\n", "--decimal")]
    [InlineData("x;y\n0,5;1.500\n", "--decimal")]
    [InlineData("x;y\n0,5;1,5\n2,5;1.5\n", "line 3, column 'y': '1.5' does not fit the decimal comma")]
    [InlineData("x\n1,5\n2,5\n", "--decimal comma")]
    [InlineData("x,y\n1,2\n3,4 5\n", "line 3, column 'y'")]
    [InlineData("x,y\n1,2\n3,(4)\n", "line 3, column 'y'")]
    [InlineData("x,y\n1,2\n1,2\n1,2\n1,2\n1,2,3\n1,2,3\n1,2,3\n1,2,3\n", "line 6: the rows from here on do not match")]
    [InlineData("x,y\n1,2\n1,2\n1,2\n1,2\n1,2\na,b,c\n1,2,3\n1,2,3\n1,2,3\n1,2,3\n", "Keep one table")]
    [InlineData("abc,1.5\n2,2.5\n", "both the word 'abc' and the number '1.5'")]
    [InlineData("x\ty\n1\t987\n2\t1.012\n", "line 3, column 'y': '1.012' may have a decimal mark or a thousands mark")]
    [InlineData("3,14\n3,05\n", "--decimal comma")]
    [InlineData("0,05,3,14\n0,10,3,05\n", "may be decimal marks")]
    [InlineData("\"x,y\"\n\"1.5,2\"\n", "in quotes as a whole")]
    public void Another_notation_is_never_misread(string text, string expected) =>
        Assert.Contains(expected, Refusal(text, new ReadOptions { Step = 1 }));

    [Fact]
    public void Names_and_labels_must_fit_the_file()
    {
        var named = new ReadOptions { Names = ["t", "x"] };

        Assert.Contains("3 columns, but --names gives 2 names", Refusal("0,1,2\n", named));
        Assert.Contains("Did you mean 'theta'?", Refusal("t,theta\n0,1\n", new ReadOptions { States = ["thetta"] }));
    }

    public static TheoryData<byte[], string> NotTables => new()
    {
        { [0x1F, 0x8B, 8, 0], "cut short" },
        { [.. "PK\u0003\u0004"u8], "cut short" },
        { BitConverter.GetBytes(1.0), "binary" },
        { [.. "MATLAB 7.3 MAT-file, Platform: GLNXA64"u8], "-v7" },
        { [.. new byte[124], 0, 2, .. "IM"u8, .. new byte[384]], "-v7" },
        { [0x80, 4, 0x95, 0], "pickle" },
        { [0xD0, 0xCF, 0x11, 0xE0], ".xls" },
        { Encoding.ASCII.GetBytes($"#{new string(' ', 100_000)}\nt,x\n0,1\n1,2\0\0"), "line 4, column 'x'" },
    };

    [Theory]
    [MemberData(nameof(NotTables))]
    public void A_file_that_is_no_table_is_named_for_what_it_is(byte[] bytes, string expected) =>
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
}
