using System.Globalization;
using System.IO.Compression;

[assembly: AssemblyFixture(typeof(SindyFast.IO.Tests.WrittenFiles))]

namespace SindyFast.IO.Tests;

public sealed class BinaryTests(WrittenFiles files) : FileTest
{
    private static readonly ReadOptions Stepped = new() { Step = 1 };

    [Theory]
    [InlineData("table.txt.gz", "x y")]
    [InlineData("table.npy", null)]
    [InlineData("table.npy.gz", null)]
    [InlineData("fortran.npy", null)]
    [InlineData("wide.npy", null)]
    [InlineData("version2.npy", null)]
    [InlineData("version3.npy", null)]
    [InlineData("records.npy", "x y")]
    [InlineData("table.npz", "x y")]
    [InlineData("packed.npz", "X0 X1")]
    [InlineData("table.mat", "x y")]
    [InlineData("packed.mat", "X0 X1")]
    [InlineData("struct.mat", "x y")]
    [InlineData("four.mat", "x y")]
    [InlineData("table.xlsx", "x y")]
    [InlineData("dressed.xlsx", "x y")]
    public void One_table_in_any_format_gives_the_same_samples_to_the_bit(string name, string states)
    {
        double[][] rows =
        [
            .. File.ReadLines(files.PathOf("table.csv")).Skip(1)
                .Select(line => line.Split(',')
                    .Select(cell => double.Parse(cell, CultureInfo.InvariantCulture)).ToArray()),
        ];

        Recording recording = Open(name, new ReadOptions { Names = states is null ? ["t", "x", "y"] : null });

        Assert.Equal((states ?? "x y").Split(' '), recording.Data.States);
        Assert.Equal(rows.SelectMany(row => row[1..]), Values(recording));
        Assert.Equal(Times(Open("table.csv")), Times(recording));
    }

    [Fact]
    public void Every_usual_number_type_is_read_in_either_byte_order()
    {
        string[] paths = [.. Directory.GetFiles(files.PathOf("")).Where(path =>
            Path.GetFileNameWithoutExtension(path) is [.., 'i' or 'u' or 'f', >= '1' and <= '8'])];

        Assert.Equal(30, paths.Length);
        Assert.All(paths, path => Assert.Equal(
            new double[] { 0, 1, 2, 100, 3, 5 }.Select(value => Path.GetFileName(path)[^6] == 'u' ? value : -value),
            Values(DataFile.Read([path], Stepped))));
    }

    [Theory]
    [InlineData("runs.npy", new[] { 4, 4, 4 }, 24)]
    [InlineData("runs.mat", new[] { 4, 4, 4 }, 24)]
    [InlineData("long.npy", new[] { 50_000 }, 150_000)]
    [InlineData("long-fortran.npy", new[] { 50_000 }, 150_000)]
    public void Rows_come_in_order_and_a_third_axis_holds_runs(string name, int[] lengths, int values)
    {
        Recording recording = Open(name, Stepped);

        Assert.Equal(lengths, Lengths(recording));
        Assert.Equal(Enumerable.Range(0, values).Select(value => (double)value), Values(recording));
    }

    [Theory]
    [InlineData("two.npz", "t,X")]
    [InlineData("two.xlsx", "data")]
    public void Several_tables_need_a_choice(string name, string choice)
    {
        Assert.Contains("--table", Assert.Throws<InvalidInputException>(() => Open(name)).Message);
        Assert.Equal(Values(Open("table.csv")), Values(Open(name, new ReadOptions { Tables = choice.Split(',') })));
        Assert.Contains(
            "named 'absent'",
            Assert.Throws<InvalidInputException>(() => Open(name, new ReadOptions { Tables = ["absent"] })).Message);
    }

    [Fact]
    public void Dates_gaps_and_what_was_left_out_are_treated_as_in_text()
    {
        Inspection found = DataFile.Inspect(files.PathOf("table.npz"));

        Assert.Equal([0, 1.5, 3], Times(Open("dates.xlsx")));
        Assert.Equal([3, 3], Lengths(Open("gap.npy", Stepped)));
        Assert.Equal("m", Open("dressed.xlsx").Data.Units["x"]);
        Assert.Equal((DataFormat.Npz, 200, "t"), (found.Format, found.Rows, found.TimeColumn));
        Assert.Contains("'dt', 'about', 'junk'", Assert.Single(found.Notes));
    }

    [Fact]
    public void The_cells_of_a_sheet_keep_their_meaning()
    {
        Assert.Equal([0, 6 * 3600, 12 * 3600], Times(Open("clock.xlsx")));
        Assert.Equal([0, 365, 730], Times(Open("years.xlsx")));
        Assert.Equal([987, 1.012], Values(Open("thousand.xlsx")));
    }

    [Theory]
    [InlineData("pickled.npy", "pickled")]
    [InlineData("complex.npy", "complex")]
    [InlineData("nothing.npy", "empty")]
    [InlineData("infinite.npy", "row 2, column 'x0': the value is infinite")]
    [InlineData("word.xlsx", "row 4, column 'x': 'oops'")]
    public void What_is_no_table_of_real_numbers_is_refused(string name, string expected) =>
        Assert.Contains(expected, Assert.Throws<InvalidInputException>(() => Open(name, Stepped)).Message);

    [Theory]
    [InlineData("table.npy")]
    [InlineData("table.npz")]
    [InlineData("table.mat")]
    [InlineData("packed.mat")]
    [InlineData("four.mat")]
    [InlineData("table.xlsx")]
    public void A_file_that_is_cut_short_is_refused(string name) => Assert.Contains(
        "cut short",
        Assert.Throws<InvalidInputException>(() => Read(File.ReadAllBytes(files.PathOf(name))[..^9], Stepped)).Message);

    [Theory]
    [InlineData("table.npz", 600)]
    [InlineData("packed.mat", 3000)]
    public void A_changed_byte_under_a_checksum_is_refused(string name, int at)
    {
        byte[] bytes = File.ReadAllBytes(files.PathOf(name));
        bytes[at] ^= 1;

        Assert.Contains("damaged", Assert.Throws<InvalidInputException>(() => Read(bytes)).Message);
    }

    [Theory]
    [InlineData("x.npy")]
    [InlineData("xl/workbook.xml")]
    public void An_archive_that_claims_more_than_memory_is_past_the_limit(string entry)
    {
        using var packed = new MemoryStream();
        using (var zip = new ZipArchive(packed, ZipArchiveMode.Create, leaveOpen: true))
            zip.CreateEntry(entry);

        // The directory's record gets a Zip64 field that gives the unpacked size as 2^50.
        byte[] bytes = packed.ToArray();
        int record = bytes.AsSpan().IndexOf("PK\u0001\u0002"u8), end = record + 46 + entry.Length;
        bytes.AsSpan(record + 24, 4).Fill(0xFF);
        bytes[record + 30] = 12;
        bytes[end + 12] += 12;
        bytes = [.. bytes[..end], 1, 0, 8, 0, 0, 0, 0, 0, 0, 0, 4, 0, .. bytes[end..]];

        Assert.Contains("memory limit", Assert.Throws<LimitExceededException>(() => Read(bytes)).Message);
    }

    [Fact]
    public void A_matlab_variable_that_claims_4_GiB_is_past_the_limit()
    {
        using var packed = new MemoryStream();
        using (var zlib = new ZLibStream(packed, CompressionLevel.Fastest, leaveOpen: true))
            zlib.Write([14, 0, 0, 0, 0xF8, 0xFF, 0xFF, 0xFF]);
        byte[] bytes =
            [.. new byte[124], 0, 1, .. "IM"u8, 15, 0, 0, 0, (byte)packed.Length, 0, 0, 0, .. packed.ToArray()];

        Assert.Contains("limit", Assert.Throws<LimitExceededException>(() => Read(bytes)).Message);
    }

    private Recording Open(string name, ReadOptions options = null) => DataFile.Read([files.PathOf(name)], options);
}
