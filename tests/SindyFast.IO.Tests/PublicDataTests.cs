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

    [Theory]
    [InlineData("exports/cassy_lab.txt", 6609, 5, "s_A1", -0.131)]
    [InlineData("exports/logger_temperaturen.txt", 2407, 8, "Kanal_1", 0.981)]
    [InlineData("exports/flow_log_timestamps.csv", 239, 5, "MFC1_Measure_mln/min", 39.97157)]
    [InlineData("exports/openfoam_probes_p", 260, 3, "Probe_0", 0.100446803534)]
    [InlineData("measured/tclab.txt", 599, 7, "Heater_1", 0)]
    public void An_instrument_file_is_read_with_no_options(
        string name, int rows, int columns, string state, double first)
    {
        string path = Repository.Shared($"data/{name}");
        Inspection found = DataFile.Inspect(path);
        Recording recording = DataFile.Read([path]);

        Assert.Equal((rows, columns), (found.Rows, found.Columns.Count));
        Assert.Equal((rows, columns - 1), (recording.Data.Rows, recording.Data.States.Count));
        Assert.Equal((state, first), (recording.Data.States[0], Values(recording)[0]));
    }

    [Fact]
    public void The_data_of_every_nist_file_starts_on_line_61() => Assert.All(
        Directory.GetFiles(Repository.Shared("data/nist")),
        path => Assert.Equal(61, DataFile.Read([path], new ReadOptions { Response = "y" }).Locate(0).Line));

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
