using System.Text;

namespace SindyFast.IO;

/// <summary>
/// Lists the variables of a level 4 MAT-file. Each is five 32-bit numbers (type, rows, columns, whether it is complex,
/// the length of its name), then its name and its values.
/// </summary>
internal static class MatLevel4
{
    private const int HeaderBytes = 20, LongestName = 256;

    public static bool Starts(ReadOnlySpan<byte> start) =>
        Header(start) is { } header && start.Length >= HeaderBytes + header.NameLength
        && start[HeaderBytes] != 0 && start[HeaderBytes + header.NameLength - 1] == 0;

    public static List<NumberArray> Read(Stream stream, string file)
    {
        var arrays = new List<NumberArray>();
        byte[] bytes = new byte[LongestName];
        for (stream.Position = 0; stream.Position < stream.Length;)
        {
            if (arrays.Count > Column.Most)
                throw Column.TooMany(file);
            stream.ReadExactly(bytes, 0, HeaderBytes);
            Variable variable = Header(bytes) ?? throw new InvalidDataException();
            stream.ReadExactly(bytes, 0, variable.NameLength);
            string name = Encoding.Latin1.GetString(bytes, 0, variable.NameLength - 1);

            var array = NumberArray.Matlab(name, variable.Shape, variable.Type, stream, stream.Position);
            NumberArray whole = array.Within((stream.Length - stream.Position) / variable.Parts);
            arrays.Add(variable.Parts > 1 ? NumberArray.Unusable(name, "holds complex numbers")
                : variable.IsPlain ? whole
                : NumberArray.Unusable(name, "is text or sparse"));
            stream.Position += (long)array.Count * array.ItemSize * variable.Parts;
        }

        return arrays;
    }

    private static Variable? Header(ReadOnlySpan<byte> bytes)
    {
        if (bytes.Length < HeaderBytes)
            return null;

        // The type's decimal digits are the byte order, a zero, the number type, and plain, text or sparse.
        bool bigEndian = bytes is [0, 0, > 0, ..];
        long[] words = new long[5];
        for (int index = 0; index < words.Length; index++)
            words[index] = (long)new NumberType('u', 4, bigEndian).Read(bytes[(4 * index)..]);
        long type = words[0] - (bigEndian ? 1000 : 0);
        if (type is < 0 or > 52 || type % 10 > 2 || words[3] > 1 || words[4] is < 2 or > LongestName)
            return null;

        var number = new NumberType("ffiiuu"[(int)type / 10], "844221"[(int)type / 10] - '0', bigEndian);
        return new Variable(number, words[1..3], type % 10 == 0, (int)words[3] + 1, (int)words[4]);
    }

    private sealed record Variable(NumberType Type, long[] Shape, bool IsPlain, int Parts, int NameLength);
}
