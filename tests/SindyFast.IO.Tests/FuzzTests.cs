using System.Globalization;
using System.IO.Compression;
using System.Text;

namespace SindyFast.IO.Tests;

/// <summary>
/// Any bytes give samples or a typed error, and never a large allocation. SINDYFAST_FUZZ multiplies the trials.
/// </summary>
public sealed class FuzzTests(WrittenFiles files)
{
    // This counts garbage too. A sheet may span a million empty rows, and ExcelDataReader 3.6 leaves 72 bytes for each.
    private const long MostAllocated = 64 << 20, MostAllocatedForASheet = 96 << 20;

    private static readonly int Scale =
        int.Parse(Environment.GetEnvironmentVariable("SINDYFAST_FUZZ") ?? "1", CultureInfo.InvariantCulture);

    private static readonly string[] Scraps =
    [
        "t", "x", "time", "run", "s", "1", "2.5", "1,234", "e9", "D-3", "-", "NaN", "inf", ",", ",", ";", "\t", " ",
        "|", "\n", "\n", "\r", "\"", "#", "%", "(", ")", " / ", "\u001B", "\0", "\uFEFF", "é", "2024-01-31", "01/02/03",
        "12:30:00", "0000-00-00", "sep=", "DEF=\"", "Data:", "Unnamed: 0", "999999999999",
    ];

    private static readonly string[] Texts =
    [
        "run,t,x\na,0,1\na,1,\nb,0,3\nb,1,4\n",
        "Title\n\nt;x (m);note\ns;m;\n0;1,5;\"a\nb\"\n1;2,5;c\n",
        "# Probe 0 1\n# Time\n 0.1 2 3\n 0.2 4 5\n",
        "Date,Time,x\n01/02/2024,10:00:00,1\n13/02/2024,10:00:01,2\n",
        "",
    ];

    private static readonly ReadOptions[] Options =
    [
        new(), new() { Step = 1, MinRows = 1 }, new() { Step = 1 }, new() { Trajectory = "run" },
        new() { Response = "x" }, new() { Time = "x0", DecimalMark = ',' }, new() { Names = ["t", "x", "y"] },
    ];

    [Fact]
    public void Scrambled_text_is_read_or_refused() => Run(4000, MostAllocated, random =>
    {
        var text = new StringBuilder(Texts[random.Next(Texts.Length)]);
        for (int edits = random.Next(text.Length == 0 ? 24 : 6); edits > 0; edits--)
        {
            int at = random.Next(text.Length + 1);
            text.Remove(at, Math.Min(random.Next(3), text.Length - at)).Insert(at, Scraps[random.Next(Scraps.Length)]);
        }

        return Encoding.UTF8.GetBytes(text.ToString());
    });

    [Theory]
    [InlineData("big-i2.npy")]
    [InlineData("runs.npy")]
    [InlineData("records.npy")]
    [InlineData("packed.npz")]
    [InlineData("runs.mat")]
    [InlineData("struct.mat")]
    [InlineData("table.mat")]
    [InlineData("packed.mat")]
    [InlineData("four.mat")]
    [InlineData("dates.xlsx")]
    [InlineData("table.txt.gz")]
    public void A_scrambled_file_is_read_or_refused(string name)
    {
        byte[] bytes = File.ReadAllBytes(files.PathOf(name));
        Run(300, MostAllocated, random => Scramble(bytes, random));
    }

    // The checksums are made right again, so that the damage reaches the parsers behind them.
    [Theory]
    [InlineData("table.npz")]
    [InlineData("dates.xlsx")]
    public void An_archive_with_a_scrambled_entry_is_read_or_refused(string name)
    {
        byte[] bytes = File.ReadAllBytes(files.PathOf(name));
        Run(300, name == "dates.xlsx" ? MostAllocatedForASheet : MostAllocated, random =>
        {
            using var packed = new MemoryStream();
            packed.Write(bytes);
            using (var zip = new ZipArchive(packed, ZipArchiveMode.Update, leaveOpen: true))
            {
                ZipArchiveEntry entry = random.Next(2) == 0 ? zip.GetEntry("xl/worksheets/sheet1.xml") : null;
                using Stream stream = (entry ?? zip.Entries[random.Next(zip.Entries.Count)]).Open();
                byte[] content = new byte[stream.Length];
                stream.ReadExactly(content);
                stream.SetLength(0);
                stream.Write(Scramble(content, random));
            }

            return packed.ToArray();
        });
    }

    private static byte[] Scramble(byte[] original, Random random)
    {
        byte[] bytes = [.. original];
        for (int edits = random.Next(1, 4); edits > 0 && bytes.Length > 0; edits--)
        {
            // Headers lie at the start, and a zip archive's directory at the end.
            int near = random.Next(Math.Min(bytes.Length, 320));
            int at = random.Next(3) switch { 0 => near, 1 => bytes.Length - 1 - near, _ => random.Next(bytes.Length) };
            int digit = at + Math.Max(0, bytes.AsSpan(at).IndexOfAnyInRange((byte)'0', (byte)'9'));
            bytes = random.Next(8) switch
            {
                0 => bytes[..at],
                1 => [.. bytes[..digit], .. "999999999999"u8[random.Next(12)..], .. bytes[digit..]],
                2 => [.. bytes[..digit], (byte)random.Next('0', '9' + 1), .. bytes[(digit + 1)..]],
                3 => [.. bytes[..at], 0xFF, 0xFF, 0xFF, 0x7F, .. bytes.Skip(at + 4)],
                4 => [.. bytes[..at], (byte)random.Next(20), .. bytes[(at + 1)..]],
                _ => [.. bytes[..at], (byte)random.Next(256), .. bytes[(at + 1)..]],
            };
        }

        return bytes;
    }

    private static void Run(int trials, long most, Func<Random, byte[]> make)
    {
        int read = 0;
        for (int trial = 0; trial < trials * Scale; trial++)
        {
            var random = new Random(trial);
            byte[] bytes = make(random);
            ReadOptions options = Options[random.Next(Options.Length)];
            var source = new Source("fuzz", () => new MemoryStream(bytes));
            long before = GC.GetAllocatedBytesForCurrentThread();
            Exception error = Record.Exception(() =>
            {
                if (trial % 3 == 0)
                {
                    Inspection found = Survey.Of(source, options, null, default);
                    Assert.All(found.Notes, note => Assert.DoesNotContain(note, char.IsControl));
                    return;
                }

                using var reader = new DataReader([source], options);
                var collector = new Collector();
                reader.Read(collector.Add);
                collector.Build(reader).Data.RequireFinite(Enumerable.Range(0, reader.States.Count));
            });

            long allocated = GC.GetAllocatedBytesForCurrentThread() - before;
            if (error is not (null or SindyException) || allocated > most
                || error?.Message.Any(char.IsControl) == true
                || error?.Message.Contains("Values must be finite") == true)
            {
                Assert.Fail($"Trial {trial} allocated {allocated} bytes. {error}");
            }

            read += error is null ? 1 : 0;
        }

        Assert.InRange(read, 1, (trials * Scale) - 1);
    }
}
