using System.Globalization;
using System.Text;
using CsCheck;

namespace SindyFast.IO.Tests;

public sealed class FormatTests : FileTest
{
    [Theory]
    [InlineData("t,x,y\n0,1.5,-2\n0.5,3e2,4\n", 2, 3)]
    [InlineData("t,x,y\r\n0,1.5,-2\r\n0.5,3e2,4", 2, 3)]
    [InlineData("t,x,y\r0,1.5,-2\r0.5,3e2,4\r", 2, 3)]
    [InlineData("t,x,y\r\r\n0,1.5,-2\r\r\n0.5,3e2,4\r\r\n", 2, 3)]
    [InlineData("\uFEFFt\tx\ty\n0\t1.5\t-2\n.5\t+3E+2\t4.\n", 2, 3)]
    [InlineData(" t ,\tx,\ty\n 0 ,\t1.5,\t-2 \n0.5,\t300\u00A0,\t4\n", 2, 3)]
    [InlineData("\"t\", \"x\",\"y\"\n\"0\",\t\"1.5\" ,\" -2 \"\n0.5,300,4\n", 2, 3)]
    [InlineData("# 5\" pipe; a\tb\r\n\r\n  # more\nt,x,y\n\n0,1.5,-2\n# \"open\n \n0.5,300,4\n# end", 6, 9)]
    [InlineData("t,x,y,\n0,1.5,-2,\n0.5,300,4,\n,,,\n", 2, 3)]
    [InlineData("t,x,y,note\n0,1.5,-2,\"a, \"\"b\"\"\r\n# c\"\n0.5,300,4,d \"e\" #1\n", 2, 4)]
    [InlineData("\"t\n(s)\"\tx\t\"y (a, b)\"\n0\t1.5\t-2\n0.5\t300\t4\n", 3, 4)]
    [InlineData(",t,x,y\n0,0,1.5,-2\n1,0.5,300,4\n", 2, 3)]
    public void Every_form_gives_the_same_samples_and_their_true_lines(string text, long first, long second)
    {
        Recording recording = Read(text);

        Assert.Equal(["x", "y"], recording.Data.States);
        Assert.Equal([1.5, -2, 300, 4], Values(recording));
        Assert.Equal([0, 0.5], Times(recording));
        Assert.Equal([first, second], Lines(recording));
    }

    [Fact]
    public void Random_tables_round_trip_to_the_bit_across_blocks()
    {
        string[] fillers = ["", "", "", "", " # \"é€", "#", " "];
        Gen<double> finite = Gen.Long.Select(BitConverter.Int64BitsToDouble).Where(double.IsFinite);
        var row = Gen.Select(finite, Gen.Double[-100, 100], OneOf(fillers), Gen.Int[0, 400]);
        var table = Gen.Select(row.Array[1, 6000], OneOf(",", "\t", " , "), OneOf("\n", "\r\n", "\r"));
        var random = new PCG(1, 2026);
        for (int trial = 0; trial < 20; trial++)
        {
            var (rows, separator, end) = table.Generate(random, null, out _);
            var text = new StringBuilder($"run{separator}x{separator}y{end}");
            var (lines, lengths, line) = (new List<long>(), new List<int>(), 1L);
            foreach (var (x, y, filler, roll) in rows)
            {
                if (filler.Length > 0)
                    (_, line) = (text.Append(filler).Append(end), line + 1);
                if (roll == 0 || lengths.Count == 0)
                    lengths.Add(0);
                lengths[^1]++;
                lines.Add(++line);
                text.Append(
                    CultureInfo.InvariantCulture, $"\"€{lengths.Count}\"{separator}{x:R}{separator}{y:E20}{end}");
            }

            Recording recording = Read(text.ToString(), new ReadOptions { Step = 1, Trajectory = "run" });

            Assert.Equal(rows.SelectMany(each => new[] { each.Item1, each.Item2 }), Values(recording));
            Assert.Equal(lengths, Lengths(recording));
            Assert.Equal(lines, Lines(recording));
        }
    }

    [Theory]
    [InlineData("Temperature 1 (degC)", "Temperature_1", "degC")]
    [InlineData("k (W/(m K))", "k", "W/(m K)")]
    [InlineData("v[m/s]", "v", "m/s")]
    [InlineData("水位（m）", "水位", "m")]
    [InlineData("x[0]", "x[0]", null)]
    [InlineData("=cmd()", "=cmd()", null)]
    [InlineData("[red]", "[red]", null)]
    [InlineData("inf", "inf", null)]
    [InlineData("400", "x400", null)]
    [InlineData("a\u001B[2Jb (\u202Em)", "a_[2Jb", "\\u202Em")]
    public void A_header_gives_a_name_and_a_unit(string header, string name, string unit)
    {
        Recording recording = Read($"t,{header}\n0,1\n");

        Assert.Equal([name], recording.Data.States);
        Assert.Equal(unit, recording.Data.Units.GetValueOrDefault(name));
        Assert.Equal(name, recording.VariableName(header));
    }

    [Fact]
    public void Brackets_stay_where_only_they_tell_columns_apart() =>
        Assert.Equal(["V(in)", "V(out)"], Read("t,V(in),V(out)\n0,1,2\n").Data.States);

    [Fact]
    public void A_file_with_no_header_keeps_its_first_row()
    {
        Recording numbered = Read("1\t2\n3\t4\n", new ReadOptions { Step = 1 });
        Recording named = Read("a,0,5\na,1,6\n", new ReadOptions { Names = ["run", "t", "h (m)"], Trajectory = "run" });

        Assert.Equal(["x0", "x1"], numbered.Data.States);
        Assert.Equal([1, 2, 3, 4], Values(numbered));
        Assert.Contains("--names", Assert.Single(numbered.Notes));
        Assert.Equal([5, 6], Values(named));
        Assert.Equal([1, 2], Lines(named));
        Assert.Equal("m", named.Data.Units["h"]);
        Assert.Equal([7], Values(Read("7", new ReadOptions { Step = 1 })));
    }

    [Fact]
    public void A_comment_that_may_be_a_sample_is_noted() =>
        Assert.Contains("line 3 looks like a row", Assert.Single(Read("t,y\n1,2\n#3,4\n5,6\n").Notes));

    [Fact]
    public void Bytes_that_are_not_utf8_do_no_harm_where_they_are_not_used()
    {
        byte[] bytes = Encoding.Latin1.GetBytes("# 20 °C\nt,x,note\n0,1,é\n");

        Assert.Equal([1], Values(Read(bytes)));
    }

    [Fact]
    public void The_culture_changes_neither_numbers_nor_messages()
    {
        var culture = (CultureInfo)CultureInfo.InvariantCulture.Clone();
        (culture.NumberFormat.NumberDecimalSeparator, culture.NumberFormat.NumberGroupSeparator) = (",", ".");
        CultureInfo.CurrentCulture = culture;

        Assert.Equal([1.234, 2.5], Values(Read("t,x\n0,1.234\n1,\"2.5\"\n")));
        Assert.Contains("time 1.5 runs back from 2.5", Refusal("t,x\n2.5,1\n1.5,1\n"));
    }

    private static Gen<string> OneOf(params string[] choices) =>
        Gen.Int[0, choices.Length - 1].Select(index => choices[index]);
}
