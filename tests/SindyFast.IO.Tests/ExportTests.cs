namespace SindyFast.IO.Tests;

/// <summary>The headers of particular programs and instruments.</summary>
public sealed class ExportTests : FileTest
{
    private const string LabView =
        "LabVIEW Measurement\t\nWriter_Version\t2\nReader_Version\t2\nDate\t2024/03/05\n***End_of_Header***\t\n\t\n"
        + "Channels\t2\t\t\nSamples\t3\t3\t\nDate\t2024/03/05\t2024/03/05\t\nTime\t10:11:12,5\t10:11:12,5\t\n"
        + "X0\t0,0E+0\t0,0E+0\t\nDelta_X\t0,5\t0,5\t\n***End_of_Header***\t\t\t\nX_Value\ta\tb\tComment\n";

    private const string Decay = "0.9,4.6\n0.8,4.2\n0.7,3.8\n0.6,3.4\n0.5,3.0\n0.4,2.6\n0.3,2.2\n0.2,1.8\n";

    private static readonly ReadOptions Stepped = new() { Step = 1 };

    [Fact]
    public void LabVIEW_files_are_read_with_or_without_their_times()
    {
        Recording timed = Read(LabView + "0,0\t1,5\t2,5\n0,5\t3,5\t4,5\n1,0\t5,5\t6,5\n");
        Recording untimed = Read(LabView + "\t1,5\t2,5\n\t3,5\t4,5\n\t5,5\t6,5\n", Stepped);

        Assert.Equal([0, 0.5, 1], Times(timed));
        Assert.All([timed, untimed], recording => Assert.Equal(["a", "b"], recording.Data.States));
        Assert.All([timed, untimed], recording => Assert.Equal([1.5, 2.5, 3.5, 4.5, 5.5, 6.5], Values(recording)));
    }

    [Fact]
    public void An_oscilloscope_may_number_its_channels_above_their_units()
    {
        Recording recording = Read("x-axis,1,2\nsecond,Volt,Volt\n-5E-01,+1.5E+00,2E+00\n0E+00,3E+00,4E+00\n");

        Assert.Equal(["x1", "x2"], recording.Data.States);
        Assert.Equal("Volt", recording.Data.Units["x2"]);
        Assert.Equal([-0.5, 0], Times(recording));
    }

    [Fact]
    public void Names_that_overflow_their_columns_end_at_their_units() => Assert.Equal(
        ["Total_displacement", "Speed"],
        Read("% Time (s)   Total displacement (m) Speed (m/s)\n0            1.5          2\n").Data.States);

    [Theory]
    [InlineData("0,1\n" + Decay)]
    [InlineData(",0,1\n0,0.9,4.6\n1,0.8,4.2\n")]
    public void The_numbers_that_pandas_gives_to_nameless_columns_are_no_sample(string text)
    {
        Recording recording = Read(text, Stepped);

        Assert.Equal(["x0", "x1"], recording.Data.States);
        Assert.Equal([0.9, 4.6, 0.8, 4.2], Values(recording)[..4]);
        Assert.Contains(recording.Notes, note => note.Contains("line 1 was taken as the header"));
    }

    [Fact]
    public void An_index_of_timestamps_does_not_share_a_name_with_column_0() => Assert.Equal(
        ["index", "x0"],
        DataFile.Inspect(Folder.Write("a.csv", ",0\n2024-01-01,1.5\n2024-01-02,2.5\n")).Columns.Select(column => column.Name));

    [Theory]
    [InlineData("1,5\n" + Decay, false)]
    [InlineData("8,2\n" + Decay, true)]
    [InlineData("0,1\n0.1,0.9\n0.2,0.8\n0.3,0.7\n0.4,0.6\n0.5,0.5\n0.6,0.4\n0.7,0.3\n0.8,0.2\n", true)]
    public void Another_first_row_of_whole_numbers_is_a_sample_with_a_note_if_it_is_odd(string text, bool odd)
    {
        Recording recording = Read(text, Stepped);

        Assert.Equal([9], Lengths(recording));
        Assert.Equal(odd, recording.Notes.Any(note => note.Contains("line 1 was taken as data")));
    }

    [Fact]
    public void Three_decimals_are_no_thousands_where_nothing_suggests_it() =>
        Assert.Equal([1, 9.987, 200, 1.012], Values(Read("x\ty\n1\t9.987\n200\t1.012\n", Stepped)));
}
