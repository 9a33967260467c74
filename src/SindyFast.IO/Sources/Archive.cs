using System.IO.Compression;
using System.IO.Hashing;

namespace SindyFast.IO;

/// <summary>The zip archive that is an .npz or .xlsx file. It checks the sums, which ZipArchive does not.</summary>
internal sealed class Archive(Stream stream, string file) : IDisposable
{
    // Text doubles as UTF-16, and a workbook's strings are all held.
    private const int BytesPerXmlByte = 2;

    private readonly ZipArchive zip = new(stream, ZipArchiveMode.Read, leaveOpen: true);
    private readonly Unpacking unpacking = new(file);

    public bool IsWorkbook => zip.Entries.Any(entry => Column.Alike(entry.FullName, "xl/workbook.xml"));

    public void CheckWorkbook()
    {
        unpacking.Reserve(BytesPerXmlByte * zip.Entries.Sum(entry => (double)entry.Length));
        foreach (ZipArchiveEntry entry in zip.Entries)
        {
            using Stream content = Open(entry);
            Check(entry, content);
        }
    }

    /// <summary>The arrays of an .npz file. If some are wanted, the others are listed but not unpacked.</summary>
    public List<NumberArray> Arrays(IReadOnlyList<string>? wanted)
    {
        var arrays = new List<NumberArray>();
        foreach (ZipArchiveEntry entry in zip.Entries)
        {
            if (!entry.FullName.EndsWith(".npy", StringComparison.Ordinal))
                continue;

            string name = entry.FullName[..^".npy".Length];
            if (wanted is not null && !wanted.Any(typed => Column.Alike(typed, name)))
            {
                arrays.Add(NumberArray.Unusable(name, "was not asked for"));
                continue;
            }

            using Stream content = Open(entry);
            MemoryStream bytes = unpacking.Read(content, entry.Length);
            Check(entry, bytes);
            bytes.Position = 0;
            arrays.Add(NpyFile.Read(bytes, name, file));
        }

        return arrays.Count > 0 ? arrays : throw new InvalidInputException(zip.Entries.Count == 0
            ? $"{file} is an empty archive."
            : $"{file} is a zip archive, but neither .npz nor .xlsx. Unpack it, or save the table as CSV.");
    }

    public void Dispose() => zip.Dispose();

    private static Stream Open(ZipArchiveEntry entry) =>
        entry.Length >= 0 && entry.CompressedLength >= 0 ? entry.Open() : throw new InvalidDataException();

    private static void Check(ZipArchiveEntry entry, Stream content)
    {
        var sum = new Crc32();
        sum.Append(content);
        if (sum.GetCurrentHashAsUInt32() != entry.Crc32)
            throw new InvalidDataException();
    }
}
