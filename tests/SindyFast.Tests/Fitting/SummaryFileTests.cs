using System.Buffers.Binary;
using System.Globalization;
using System.Text;

namespace SindyFast.Tests;

public sealed class SummaryFileTests
{
    private static readonly Dataset Data = Systems.Lorenz(runs: 2, samples: 300).Data;

    private static readonly FitOptions[] Kinds =
    [
        new(), new() { Weak = true }, new() { Order = 2, Targets = ["x"] }, new() { Discrete = true },
        new() { Response = "z", Features = ["y"] },
        new()
        {
            Smooth = 7,
            Library = Library.Polynomial(1, constant: false) + Library.Fourier(1) + Library.Expression("tanh(x - t)")
        },
    ];

    [Fact]
    public void A_loaded_summary_fits_to_the_same_bits()
    {
        foreach (FitOptions options in Kinds)
        {
            Summary summary = Sindy.Summarize(Data, options), loaded = Load(Save(summary));
            Assert.Equal(Sindy.Fit(summary).ToJson(), Sindy.Fit(loaded).ToJson());
            Assert.Equal(2 * summary.Rows, Summary.Merge(summary, loaded).Rows);
        }
    }

    [Fact]
    public void Units_controls_and_terms_given_as_code_come_back()
    {
        var data = new Dataset(["x", "y"], ["u"]) { Units = new Dictionary<string, string> { ["x"] = "°C" } };
        data.Add(Systems.SmallLorenz().Runs[0], 0.01);
        Library library = Library.Polynomial(1) + Library.Custom("one", ["x"], (_, values) => values.Fill(1));
        byte[] bytes = Save(Sindy.Summarize(data, new FitOptions { Library = library }));

        SindyModel model = Sindy.Fit(Summary.Load(new MemoryStream(bytes), library));

        Assert.Equal(("°C", "u"), (model.Units["x"], model.Controls[0]));
        Assert.Contains("'one' is code", Refusal(bytes));
    }

    // The check value that the CRC's definition gives.
    [Fact]
    public void The_checksum_is_crc32c() => Assert.Equal(0xE3069283, Checksum.Of("6789"u8, Checksum.Of("12345"u8)));

    [Fact]
    public void Every_truncation_and_every_altered_byte_is_refused_with_the_cause()
    {
        byte[] bytes = Save(Sindy.Summarize(Data));

        Assert.InRange(bytes.Length, 704, 1100);
        Assert.Contains("empty", Refusal([]));
        Assert.Contains("goes on past", Refusal([.. bytes, 0]));
        for (int at = 0; at < bytes.Length; at++)
        {
            byte[] altered = [.. bytes];
            altered[at] ^= 0x10;
            Assert.Contains(
                at < 8 ? "another kind of file" : at < 12 ? "later SindyFast" : at < 20 ? "damaged" : "checksum",
                Refusal(altered));
            Assert.Contains(at == 0 ? "empty" : "truncated", Refusal(bytes[..at]));
        }
    }

    // SINDYFAST_FUZZ_CASES makes the run longer.
    [Fact]
    public void Any_bytes_give_a_summary_or_a_typed_error_in_little_memory()
    {
        string[] values = ["0", "-1", "1e400", "2147483647", "9223372036854775807", "45", "null",
            "true", "[]", "{}", "\"x\"", "\"\\ud800\"", "[\"x\",\"x\"]", "[\"((\"]"];
        double[] sums = [0, -1, double.NaN, double.PositiveInfinity, 1e308, 1e-320, 1];
        byte[][] files = [.. Kinds.Select(options => Save(Sindy.Summarize(Data, options)))];
        int cases = int.Parse(Environment.GetEnvironmentVariable("SINDYFAST_FUZZ_CASES") ?? "3000", CultureInfo.InvariantCulture);
        int opened = 0;
        var random = new Random(1);
        for (int round = 0; round < cases; round++)
        {
            byte[] file = files[random.Next(files.Length)];
            int end = 20 + BinaryPrimitives.ReadInt32LittleEndian(file.AsSpan(12));
            string header = Encoding.Latin1.GetString(file[20..end]);
            int colon = header.IndexOf(':', random.Next(header.LastIndexOf(':'))) + 1, at = random.Next(header.Length);
            int kind = random.Next(4);
            header = kind == 0
                ? header[..colon] + values[random.Next(values.Length)] + header[header.IndexOfAny([',', '}'], colon)..]
                : kind == 1 ? header[..at] + (char)random.Next(256) + header[(at + random.Next(2))..]
                : header;
            byte[] bytes = [.. file[..20], .. Encoding.Latin1.GetBytes(header), .. file[end..]];
            BinaryPrimitives.WriteInt32LittleEndian(bytes.AsSpan(12), header.Length);
            if (kind == 2)
                BinaryPrimitives.WriteDoubleLittleEndian(
                    bytes.AsSpan(end + (8 * random.Next((file.Length - end) / 8))), sums[random.Next(sums.Length)]);
            if (kind == 3)
                bytes[random.Next(8, 20)] = (byte)random.Next(256);
            BinaryPrimitives.WriteUInt32LittleEndian(bytes.AsSpan(^4), Checksum.Of(bytes.AsSpan(..^4)));

            long before = GC.GetAllocatedBytesForCurrentThread();
            Exception error = Record.Exception(() => Sindy.Fit(Load(bytes)));
            Assert.True(error is null or SindyException, $"Case {round}, {header}: {error}");
            Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 32 << 20);
            opened += error is null ? 1 : 0;
        }

        Assert.InRange(opened, cases / 20, cases / 2);
    }

    private static byte[] Save(Summary summary)
    {
        using var stream = new MemoryStream();
        summary.Save(stream);
        return stream.ToArray();
    }

    private static Summary Load(byte[] bytes) => Summary.Load(new MemoryStream(bytes));

    private static string Refusal(byte[] bytes) => Assert.Throws<InvalidInputException>(() => Load(bytes)).Message;
}
