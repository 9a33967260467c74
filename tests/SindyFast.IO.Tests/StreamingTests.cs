using System.Globalization;
using System.Text;

namespace SindyFast.IO.Tests;

public sealed class StreamingTests : FileTest
{
    [Theory]
    [InlineData("")]
    [InlineData("NaN")]
    [InlineData("n/a")]
    [InlineData("#DIV/0!")]
    [InlineData("#NV")]
    [InlineData("#\u00A1DIV/0!")]
    [InlineData("-1.#IND")]
    public void A_missing_value_drops_its_sample_and_what_it_strands(string mark)
    {
        string text = $"x,t\n0,0\n1,1\n2,2\n{mark},3\n4,4\n5,5\n6,{mark}\n7,7\n8,8\n9,9\n";
        Recording recording = Read(text);

        Assert.Equal([0, 1, 2, 7, 8, 9], Values(recording));
        Assert.Equal([3, 3], Lengths(recording));
        Assert.Equal([2, 3, 4, 9, 10, 11], Lines(recording));
        Assert.Equal(4, recording.DroppedRows);
        Assert.Matches(
            "2 samples with a missing value, the first on line 5 in column 'x'.*2 samples", recording.Notes[^1]);
        Assert.Equal([3, 2, 3], Lengths(Read(text, new ReadOptions { MinRows = 2 })));
        Assert.Equal([8], Lengths(Read(text, new ReadOptions { Response = "x" })));
    }

    [Fact]
    public void Under_a_fixed_step_a_blank_row_is_a_gap_that_takes_time()
    {
        var options = new ReadOptions { Step = 0.5, MinRows = 1 };

        Assert.Equal([0, 1.5, 2], Times(Read("x\n1\n\n\n2\n3\n\n", options)));
        Assert.Equal([1, 2], Lengths(Read("x,y\n1,1\n,\n2,2\n\n3,3\n,\n", options)));
        Assert.Equal([3], Lengths(Read("t,y\n1,1\n,\n2,2\n\n3,3\n,\n")));
    }

    [Fact]
    public void Gaps_and_words_in_columns_that_are_not_used_change_nothing() =>
        Assert.Equal([3], Lengths(Read("t,x,y\n0,1,\n1,2,oops\n2,3,4\n", new ReadOptions { States = ["x"] })));

    [Theory]
    [InlineData(1)]
    [InlineData(4)]
    public void Gaps_and_runs_fall_in_the_same_places_across_blocks_and_threads(int threads)
    {
        var random = new Random(3);
        var text = new StringBuilder("run,x\n");
        var stretches = new List<(List<double> Values, bool TouchesGap)> { ([], false) };
        for (int row = 0, run = 0; row < 200_000; row++)
        {
            if (random.Next(500) == 0)
            {
                stretches.Add(([], false));
                run++;
            }

            bool missing = random.Next(100) == 0;
            text.Append(CultureInfo.InvariantCulture, $"{run}{(row % 7 == 0 ? ".0" : "")},{(missing ? "" : row)}\n");
            if (missing)
            {
                stretches[^1] = (stretches[^1].Values, true);
                stretches.Add(([], true));
            }
            else
            {
                stretches[^1].Values.Add(row);
            }
        }

        var kept = stretches.Where(each => each.Values.Count >= (each.TouchesGap ? 50 : 1)).ToArray();
        Recording recording = Read(
            text.ToString(), new ReadOptions { Trajectory = "run", Step = 1, MinRows = 50, Threads = threads });

        Assert.Equal(kept.Select(each => each.Values.Count), Lengths(recording));
        Assert.Equal(kept.SelectMany(each => each.Values), Values(recording));
        Assert.Equal(Values(recording).Select(row => (long)row + 2), Lines(recording));
    }

    [Theory]
    [InlineData("99999,oops,a", "line 50002, column 'x': 'oops'")]
    [InlineData("99999,\"1,5\",a", "--decimal comma")]
    [InlineData("99999,1,7", "line 50002, column 'note': '7' is a number")]
    [InlineData("49999,1,a", "line 50002, column 't': time 49999 repeats line 50001")]
    public void A_fault_far_past_the_head_is_refused_with_its_line(string row, string expected)
    {
        string rows = string.Concat(Enumerable.Range(0, 50_000).Select(time => $"{time},1.25,a\r\n"));

        Assert.Contains(expected, Refusal($"t,x,note\r\n{rows}{row}\r\n{rows}"));
    }

    [Fact]
    public void The_variables_come_first_and_a_file_can_be_read_again_until_it_changes()
    {
        string path = Folder.Write("a.csv", "t,u,x (m)\n0,1,2\n1,3,4\n");
        using DataReader reader = DataFile.Open([path, path], new ReadOptions { Controls = ["u"] });

        Assert.Equal(
            ("x", "u", "m", true), (reader.States[0], reader.Controls[0], reader.Units["x"], reader.CanReplay));
        Assert.Equal([2, 1, 4, 3, 2, 1, 4, 3], Drain(reader));
        Assert.Equal([2, 1, 4, 3, 2, 1, 4, 3], Drain(reader));
        File.AppendAllText(path, "2,5,6\n");
        Assert.Contains("changed", Assert.Throws<InvalidInputException>(() => Drain(reader)).Message);
    }

    [Fact]
    public void A_pipe_is_read_once()
    {
        var pipe = new Source("pipe", () => new PeekStream(new MemoryStream(LayoutTests.Gzip("t,x\n0,7\n"u8))));
        using var reader = new DataReader([pipe], new ReadOptions());

        Assert.False(reader.CanReplay);
        Assert.Equal([7], Drain(reader));
        Assert.Contains("only once", Assert.Throws<InvalidInputException>(() => Drain(reader)).Message);
        Assert.Contains("twice", Assert.Throws<InvalidInputException>(() => DataFile.Open(["-", "-"])).Message);
    }

    [Fact]
    public void An_error_of_the_sink_is_not_blamed_on_the_file()
    {
        using DataReader reader = DataFile.Open([Folder.Write("a.csv", "t,x\n0,1\n")]);

        Assert.Throws<IOException>(() => reader.Read(_ => throw new IOException("The disk is full.")));
    }

    [Fact]
    public void Inspecting_tells_the_layout_the_steps_and_the_gaps()
    {
        Inspection found = DataFile.Inspect(
            Folder.Write("a.csv", "t (s);x;note\n0;1;a\n0,5;;b\n1;3;c\n3;4;d\n0;5;e\n0,5;6;f\n"));

        Assert.Equal(
            (DataFormat.Text, "utf-8", ';', ','), (found.Format, found.Encoding, found.Separator, found.DecimalMark));
        Assert.Equal(
            [new("t", "s", ColumnKind.Number), new("x", null, ColumnKind.Number), new("note", null, ColumnKind.Text)],
            found.Columns);
        Assert.Equal((6, 1, 2, 1), (found.Rows, found.MissingRows, found.Trajectories, found.Gaps));
        Assert.Equal(("t", 0.5, 0.5, 2), (found.TimeColumn, found.Step, found.SmallestStep, found.LargestStep));
        Assert.Contains(found.Notes, note => note.Contains("line 6") && note.Contains("--trajectory"));
    }

    [Fact]
    public void Inspecting_needs_no_time()
    {
        Inspection found = DataFile.Inspect(Folder.Write("a.csv", "1 2\n3 4\n"));

        Assert.Equal((2, 2, null, null), (found.Rows, found.Columns.Count, found.TimeColumn, found.Step));
    }

    internal static List<double> Drain(DataReader reader)
    {
        var values = new List<double>();
        reader.Read(chunk => values.AddRange(chunk.Samples.Span));
        return values;
    }
}
