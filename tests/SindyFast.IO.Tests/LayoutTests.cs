using System.IO.Compression;
using System.Text;

namespace SindyFast.IO.Tests;

public sealed class LayoutTests : FileTest
{
    [Theory]
    [InlineData("t;x;y\n0;1,5;-2\n0,5;300;4\n")]
    [InlineData("t;x;y;\n0;1.5;-2;\n0.5;300;4;\n;;;\n")]
    [InlineData("sep=|\nt|x|y\n0|1.5|-2\n0.5|300|4\n")]
    [InlineData("   t      x    y\n 0.0    1.5   -2\n 0.5\t300.0    4  \n")]
    [InlineData("t x y\n0 1,5 -2\n0,5 300 4\n")]
    [InlineData("t (s)  x (m)  y [m/s]\n-----  -----  ---\n0 1.5 -2\n0.5 300 4\n")]
    [InlineData("t,x,y\n0,\"1,5\",-2\n\"0,5\",300,4\n")]
    [InlineData("t x y\n0.0D+00 0.15D+01 -2d0\n5.0D-01 3.D+02 4.0E0\n")]
    [InlineData("t,x,y\n0,1.5,\u22122\n0.5,\uFF13\uFF10\uFF10,4\n")]
    [InlineData("My run\n\nt,x,y\n0,1.5,-2\n0.5,300,4\n")]
    [InlineData("\"My run,,\nRate,100,\nOperator,Kim,Lab\n,,\nt,x,y\n0,1.5,-2\n0.5,300,4\n")]
    [InlineData("a: 1\nb: 2\nc: 3\nd: 4\ne: 5\nf: 6\n[Data]\nt\tx\ty\n0\t1.5\t-2\n0.5\t300\t4\n")]
    [InlineData("# t x y\n0 1.5 -2\n0.5 300 4\n")]
    [InlineData("# t x y\n0,1.5,-2\n0.5,300,4\n")]
    [InlineData("% made by us\n%t,x,y\n% s,m,m\n0 1.5 -2\n0.5 300 4\n")]
    [InlineData("# Columns: t x y\n#\n0 1.5 -2\n0.5 300 4\n")]
    [InlineData("t,x,y\ns,furlong,1\n0,1.5,-2\n0.5,300,4\n")]
    [InlineData("t,x,y\n[s],-,\n0,1.5,-2\n0.5,300,4\n")]
    [InlineData("t,x,y\ns,m,m\nSmp,Avg,Avg\n0,1.5,-2\n0.5,300,4\n")]
    [InlineData("Clock,Probe,Probe\nt,x,y\n0,1.5,-2\n0.5,300,4\n")]
    [InlineData("Unnamed: 0,t,x,y\n0,0,1.5,-2\n1,0.5,300,4\n")]
    [InlineData("\"t\" \"x\" \"y\"\n\"1\" 0 1.5 -2\n\"2\" 0.5 300 4\n")]
    [InlineData("t,x,y,note\n0,1.5,-2,5\" pipe\n0.5,300,4,6\" pipe\n")]
    [InlineData("t,x,y,note\n0,1.5,-2,\"open\n0.5,300,4\n")]
    [InlineData("t,x,y\n0,1.5,-2\n0.5,300,4\n\u001A")]
    [InlineData("t,x,y,note\n0,1.5,-2\n0.5,300,4,late\n")]
    [InlineData("tag\tt\tx\ty\nrun 1\t0\t1.5\t-2\nrun 1\t0.5\t300\t4\n")]
    [InlineData("```csv\nt,x,y\n0,1.5,-2\n0.5,300,4\n```\n")]
    [InlineData("N=0\t1\t5\r\r\nDEF=\"Z\" t / s\t\"W\" x / m\t\"a b\" y / V\r\r\n0\t1,5\t-2\r\r\n0,5\t300\t4\r\r\n")]
    [InlineData("Zeit\tx\ty\r\n\0Sekunden\t( mV )\t( mV )\r\n\00\t1,500\t-2\r\n0,500\t300\t4\r\n")]
    [InlineData("\uFEFF\"t\",\"x\",\"y\"\n\uFEFF\"0\",1.5,-2\n\uFEFF\"0.5\",300,4\n")]
    [InlineData("t\tx\ty\tComment\n0\t1.5\t-2\n0.5\t300\t4\n")]
    [InlineData("t,x,y,Start,Increment,\nSequence,Volt,Volt,0e0,5e-1,\n0,1.5,-2,\n0.5,300,4,\n")]
    [InlineData("t\tx\ty\n1\t0\t1.5\t-2\n2\t0.5\t300\t4\n")]
    [InlineData("\"t\" \"x\" \"y\"\n\"11\" 0 1.5 -2\n\"12\" 0.5 300 4\n")]
    [InlineData("     t      x  y\n0  0.0    1.5 -2\n1  0.5  300.0  4\n")]
    [InlineData("\"#\",t,x,y\n1,0,1.5,-2\n2,0.5,300,4\n")]
    [InlineData("'t','x','y'\n0,1.5,-2\n0.5,300,4\n")]
    [InlineData("# t,x,y\ns,m,m/s\n0,1.5,-2\n0.5,300,4\n")]
    [InlineData("# Columns: t, x, y\n0,1.5,-2\n0.5,300,4\n")]
    [InlineData("t   x   y\n---------\n0\t1.5\t-2\t\n0.5\t300\t4\t\n")]
    [InlineData("t\t\tx\t\ty\n0\t1.5\t-2\n0.5\t300\t4\n")]
    [InlineData("Source,x,y\nSecond,Volt,Volt\n0,1.5,-2\n0.5,300,4\n")]
    [InlineData("Time,x,y\n0 sec,1.5,-2\n0.5 sec,300,4\n")]
    public void Text_as_people_save_it_gives_the_samples_of_a_clean_file(string text)
    {
        Recording recording = Read(text);

        Assert.Equal(["x", "y"], recording.Data.States);
        Assert.Equal([1.5, -2, 300, 4], Values(recording));
        Assert.Equal([0, 0.5], Times(recording));
    }

    [Fact]
    public void A_header_may_be_spread_over_two_comments() => Assert.Equal(
        ["Probe_0", "Probe_1"],
        Read("# Probe 0 (1 0 0)\n#   Probe   0   1\n#   Time\n  0.1  2  3\n  0.2  4  5\n").Data.States);

    [Fact]
    public void A_row_of_units_is_told_from_a_title_and_from_names()
    {
        var options = new ReadOptions { Step = 1 };
        Dataset data = Read("depth,speed\nm,km/h\n1,2\n", options).Data;

        Assert.Equal(("m", "km/h"), (data.Units["depth"], data.Units["speed"]));
        Assert.Equal(["x", "y"], Read("Operator,Kim\nx,y\n1,2\n", options).Data.States);
        Assert.Equal(["m", "V"], Read("m,V\n1,2\n", options).Data.States);
    }

    [Fact]
    public void A_preamble_longer_than_the_first_block_is_passed_over()
    {
        string settings = string.Concat(Enumerable.Repeat($"# {new string('a', 100)}\n", 10_000));

        Assert.Equal([10_002], Lines(Read(settings + "t,x\n0,1\n")));
    }

    [Fact]
    public void Thousands_marks_are_read_once_the_file_or_the_user_settles_them()
    {
        Assert.Equal([1234, 5678.5], Values(Read("t,x\n0,\"1,234\"\n1,\"5,678.5\"\n")));
        Assert.Equal([1234, 5678.5], Values(Read("t;x\n0;1.234\n1;5.678,5\n")));
        Assert.Equal([1234.5, 1e6], Values(Read("t;x\n0;1 234,5\n1;1'000'000\n")));
        Assert.Equal([1234], Values(Read("t\tx\n0\t1,234\n", new ReadOptions { DecimalMark = '.' })));
        Assert.Equal([1.234], Values(Read("t\tx\n0\t1,234\n", new ReadOptions { DecimalMark = ',' })));
        Assert.Equal([1.5, 2.5], Values(Read("x\n1,5\n2,5\n", new ReadOptions { DecimalMark = ',', Step = 1 })));
        Assert.Contains("--decimal", Assert.Single(Read("t;x\n0;1,234\n").Notes));
    }

    [Fact]
    public void Options_settle_the_separator_the_start_and_the_names()
    {
        Assert.Equal([7], Values(Read("t&x\n0&7\n", new ReadOptions { Separator = '&' })));
        Assert.Contains("--skip-lines", Refusal("2,100\nt,x\n0,7\n1,8\n", new ReadOptions { Step = 1 }));
        Assert.Equal([3], Lines(Read("2,100\nt,x\n0,7\n", new ReadOptions { SkipLines = 1 })));
        Assert.Equal(["h"], Read("a,b\n0,7\n", new ReadOptions { Names = ["t", "h"] }).Data.States);
        Assert.Equal(["x1"], Read("# my data\n0 7\n", new ReadOptions { Time = "x0" }).Data.States);
        Assert.Equal([0.5], Times(Read(",x\n0.5,7\n", new ReadOptions { Time = "x0" })));
    }

    [Fact]
    public void Names_are_matched_in_any_letter_case_unless_that_is_all_that_parts_them()
    {
        string[] paths = [Folder.Write("a.csv", "t,x\n0,1\n"), Folder.Write("b.csv", "TIME,X\n0,2\n")];

        Assert.Equal([1, 2], Values(DataFile.Read(paths)));
        Assert.Equal("x", DataFile.Read(paths).VariableName("X"));
        Assert.Equal([3], Values(Read("T,THETA\n0,3\n", new ReadOptions { Time = "t", States = ["theta"] })));
        Assert.Equal([4], Values(Read("t,x,X\n0,3,4\n", new ReadOptions { States = ["X"] })));
    }

    [Theory]
    [InlineData("utf-8", "Größe", true, false)]
    [InlineData("utf-16", "水位", true, false)]
    [InlineData("utf-16", "水位", false, false)]
    [InlineData("utf-16BE", "Größe", true, false)]
    [InlineData("utf-16BE", "Größe", false, false)]
    [InlineData("utf-32", "Größe", true, false)]
    [InlineData("windows-1252", "Größe", false, false)]
    [InlineData("windows-1251", "уровень", false, true)]
    [InlineData("shift_jis", "ポ表", false, true)]
    public void Any_encoding_gives_the_same_names(string name, string column, bool marked, bool told)
    {
        Encoding encoding = CodePagesEncodingProvider.Instance.GetEncoding(name) ?? Encoding.GetEncoding(name);
        byte[] bytes =
            [.. marked ? encoding.GetPreamble() : [], .. encoding.GetBytes($"t;{column}\r\n0;1,5\r\n1;2\r\n")];
        Recording recording = Read(bytes, new ReadOptions { Encoding = told ? name : null });

        Assert.Equal([column], recording.Data.States);
        Assert.Equal([1.5, 2], Values(recording));
        Assert.Equal(name == "windows-1252", recording.Notes.Any(note => note.Contains("--encoding")));
    }

    [Fact]
    public void Gzip_is_read_in_any_number_of_members_and_refused_wherever_it_is_cut()
    {
        byte[] first = Gzip("t,x\n0,1\n1,2"u8), whole = [.. first, .. Gzip("5\n2,3\n"u8)];

        Assert.Equal([1, 25, 3], Values(Read(whole)));
        Assert.All(
            Enumerable.Range(2, whole.Length - 2).Where(length => length != first.Length),
            length => Assert.Contains(
                "cut short", Assert.Throws<InvalidInputException>(() => Read(whole[..length])).Message));
    }

    internal static byte[] Gzip(ReadOnlySpan<byte> bytes)
    {
        using var packed = new MemoryStream();
        using (var gzip = new GZipStream(packed, CompressionLevel.Fastest))
            gzip.Write(bytes);
        return packed.ToArray();
    }
}
