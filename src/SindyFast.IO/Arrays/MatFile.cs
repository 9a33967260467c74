using System.IO.Compression;
using System.Text;

namespace SindyFast.IO;

/// <summary>
/// Lists the variables of a level 5 MAT-file, which MATLAB 5 to 7 write. The file is a chain of elements, each with a
/// type and a length, and a variable is an element that holds others.
/// </summary>
internal sealed class MatFile
{
    private const int HeaderBytes = 128, LongestName = 4096, MostAxes = 64, DeepestStruct = 8;
    private const int Matrix = 14, Compressed = 15;
    private const int StructClass = 2, FirstNumberClass = 6, LastNumberClass = 15, OpaqueClass = 17;
    private const int ComplexFlag = 0x800;

    private readonly List<NumberArray> arrays = [];
    private readonly string file;
    private readonly bool bigEndian;

    private MatFile(string file, bool bigEndian) => (this.file, this.bigEndian) = (file, bigEndian);

    public static bool IsLevel5(ReadOnlySpan<byte> start) =>
        start.Length >= HeaderBytes
        && start[124..HeaderBytes] is [0, 1, (byte)'I', (byte)'M'] or [1, 0, (byte)'M', (byte)'I'];

    public static List<NumberArray> Read(Stream stream, string file)
    {
        byte[] header = new byte[HeaderBytes];
        stream.ReadAtLeast(header, HeaderBytes, throwOnEndOfStream: false);
        if (!IsLevel5(header))
            return MatLevel4.Read(stream, file);

        var mat = new MatFile(file, bigEndian: header[^1] == 'I');
        var unpacking = new Unpacking(file);
        for (long at = HeaderBytes; at < stream.Length;)
        {
            Element element = mat.Next(stream, ref at, stream.Length);
            if (element.Type == Compressed)
                mat.Unpack(stream, element, unpacking);
            else if (element.Type == Matrix)
                mat.Add(stream, element, null, 0);
            else
                throw new InvalidDataException();
        }

        return mat.arrays;
    }

    private void Unpack(Stream stream, Element packed, Unpacking unpacking)
    {
        stream.Position = packed.Start;
        using var zlib = new ZLibStream(stream, CompressionMode.Decompress, leaveOpen: true);
        (long type, long length) = (Word(zlib), Word(zlib));
        MemoryStream content = type == Matrix ? unpacking.Read(zlib, length) : throw new InvalidDataException();

        // Reading on to the end is what checks the sum.
        zlib.ReadByte();
        Add(content, new Element(Matrix, 0, length), null, 0);
    }

    private void Add(Stream stream, Element matrix, string? field, int depth)
    {
        if (arrays.Count > Column.Most)
            throw Column.TooMany(file);
        if (matrix.Length == 0)
            return;

        long at = matrix.Start, end = matrix.Start + matrix.Length;
        long flags = Words(stream, Next(stream, ref at, end)).FirstOrDefault(), kind = flags & 0xFF;
        long[] shape = kind == OpaqueClass ? [] : Words(stream, Next(stream, ref at, end));
        string own = Text(stream, Next(stream, ref at, end)), name = field ?? own;

        // MATLAB keeps the content of its objects in a variable with no name.
        if (name.Length == 0)
            return;
        if (kind == StructClass && shape.All(length => length == 1) && depth < DeepestStruct)
        {
            AddFields(stream, at, end, name, depth);
        }
        else if (kind is < FirstNumberClass or > LastNumberClass)
        {
            arrays.Add(NumberArray.Unusable(name, "is no plain matrix (table2array, cell2mat or full makes one)"));
        }
        else if ((flags & ComplexFlag) != 0)
        {
            arrays.Add(NumberArray.Unusable(name, "holds complex numbers"));
        }
        else
        {
            // The numbers may be stored in a narrower type than their class.
            Element values = Next(stream, ref at, end);
            var array = NumberArray.Matlab(name, shape, TypeOf(values.Type), stream, values.Start);
            arrays.Add(array.Count * array.ItemSize == values.Length
                ? array.Within(values.Length)
                : throw new InvalidDataException());
        }
    }

    private void AddFields(Stream stream, long at, long end, string name, int depth)
    {
        long width = Words(stream, Next(stream, ref at, end)).FirstOrDefault();
        Element names = Next(stream, ref at, end);
        for (long offset = 0; width > 0 && offset + width <= names.Length; offset += width)
        {
            string field = Text(stream, names with { Start = names.Start + offset, Length = width });
            Add(stream, Next(stream, ref at, end), $"{name}.{field}", depth + 1);
        }
    }

    private Element Next(Stream stream, ref long at, long end)
    {
        stream.Position = at;
        long type = Word(stream);

        // Up to four bytes may share the eight of their tag, with their length in the upper half of the type.
        Element element = type >> 16 > 0
            ? new Element(type & 0xFFFF, at + 4, Math.Min(type >> 16, 4))
            : new Element(type, at + 8, Word(stream));
        if (element.Start + element.Length > end)
            throw new EndOfStreamException();
        at += type >> 16 > 0 ? 8 : 8 + (type == Compressed ? element.Length : (element.Length + 7) & ~7);
        return element;
    }

    private long Word(Stream stream)
    {
        Span<byte> bytes = stackalloc byte[4];
        stream.ReadExactly(bytes);
        return (long)new NumberType('u', 4, bigEndian).Read(bytes);
    }

    private long[] Words(Stream stream, Element element)
    {
        stream.Position = element.Length <= 4 * MostAxes ? element.Start : throw new InvalidDataException();
        return [.. Enumerable.Range(0, (int)element.Length / 4).Select(_ => Word(stream))];
    }

    private static string Text(Stream stream, Element element)
    {
        byte[] bytes = element.Length <= LongestName ? new byte[element.Length] : throw new InvalidDataException();
        stream.Position = element.Start;
        stream.ReadExactly(bytes);
        return Encoding.UTF8.GetString(bytes).Split('\0')[0];
    }

    private NumberType TypeOf(long type) => type switch
    {
        >= 1 and <= 6 => new NumberType(type % 2 == 1 ? 'i' : 'u', 1 << (int)((type - 1) / 2), bigEndian),
        7 or 9 => new NumberType('f', type == 7 ? 4 : 8, bigEndian),
        12 or 13 => new NumberType(type == 12 ? 'i' : 'u', 8, bigEndian),
        _ => throw new InvalidDataException(),
    };

    private readonly record struct Element(long Type, long Start, long Length);
}
