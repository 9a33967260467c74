using System.Globalization;

namespace SindyFast.IO.Tests;

public sealed class PublicDataTests : FileTest
{
    [Theory]
    [InlineData("parity/driven.csv")]
    [InlineData("parity/duffing.csv")]
    [InlineData("parity/lorenz.csv")]
    [InlineData("parity/outliers.csv")]
    [InlineData("parity/uneven.csv")]
    [InlineData("data/measured/pendulum.csv")]
    public void A_plain_file_reads_as_splitting_its_lines_does(string name)
    {
        string path = Repository.Shared(name);
        string[][] rows = [.. File.ReadLines(path).Select(line => line.Split(','))];

        Recording recording = DataFile.Read([path], new ReadOptions { Trajectory = "run", Time = "t" });

        Assert.Equal(rows[0][2..], recording.Data.States);
        Assert.Equal(rows[1..].CountBy(row => row[0]).Select(run => run.Value), Lengths(recording));
        Assert.Equal(
            rows[1..].SelectMany(row => row[2..]).Select(cell => double.Parse(cell, CultureInfo.InvariantCulture)),
            Values(recording));
    }

    [Fact]
    public void The_lynx_and_hare_have_comments_padding_and_years()
    {
        Recording recording = DataFile.Read([Repository.Shared("data/measured/lynx-hare.csv")]);

        Assert.Equal(["Lynx", "Hare"], recording.Data.States);
        Assert.Equal(Enumerable.Range(1900, 21).Select(year => (double)year), Times(recording));
        Assert.Equal(4, recording.Locate(0).Line);
    }

    [Fact]
    public void The_heater_log_has_units()
    {
        var options = new ReadOptions { Controls = ["Heater 1 (%)", "Heater_2"] };
        Dataset data = DataFile.Read([Repository.Shared("data/measured/tclab.txt")], options).Data;

        Assert.Equal(599, data.Rows);
        Assert.Equal(["Temperature_1", "Temperature_2", "Set_Point_1", "Set_Point_2"], data.States);
        Assert.Equal("degC", data.Units["Temperature_1"]);
    }

    [Fact]
    public void The_cylinder_wake_has_tabs_and_no_header()
    {
        string path = Repository.Shared("data/cylinder-wake-pod.dat");
        Recording recording = DataFile.Read([path], new ReadOptions { Time = "x0" });

        Assert.Equal((3000, 9), (recording.Data.Rows, recording.Data.States.Count));
        Assert.Equal(299.9, Times(recording)[^1], 1e-12);
    }
}
