using System.Buffers.Binary;
using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;

namespace SindyFast.IO;

/// <summary>
/// Reads the header of NumPy's .npy format, versions 1 to 3. It is a Python dictionary, which is matched as text and
/// never evaluated.
/// </summary>
internal static partial class NpyFile
{
    private const int LongestHeader = 1 << 20, MostAxes = 64, LargestItem = 1 << 24;

    public static NumberArray Read(Stream stream, string name, string file)
    {
        string header = ReadHeader(stream, file);
        Match type = Descr().Match(header), order = Order().Match(header), shape = Shape().Match(header);
        if (!type.Success || !order.Success || !shape.Success || shape.Groups["length"].Captures.Count > MostAxes)
            throw new InvalidDataException();

        var fields = new List<Field>();
        int size = 0;
        foreach ((string label, string code) in Parts(type))
        {
            if (code.Contains('O'))
                return NumberArray.Unusable(name, "holds Python objects, which are pickled and so never loaded");
            Match parts = TypeCode().Match(code);
            if (!parts.Success || size > LargestItem)
                return NumberArray.Unusable(name, "holds dates, nested records or another type that is not read");

            char kind = parts.Groups["kind"].Value[0];
            int bytes = int.Parse(parts.Groups["size"].ValueSpan, CultureInfo.InvariantCulture) * (kind == 'U' ? 4 : 1);
            var number = new NumberType(kind == 'b' ? 'u' : kind, bytes, code[0] == '>');
            if (kind != 'V')
                fields.Add(new Field(label, number, size));
            size += bytes;
        }

        if (!fields.Exists(field => field.Type.IsKnown))
        {
            return NumberArray.Unusable(
                name, fields is [{ Type.Kind: 'c' }] ? "holds complex numbers" : "holds no numbers of up to 64 bits");
        }

        long[] lengths =
            [.. shape.Groups["length"].Captures.Select(axis => long.Parse(axis.Value, CultureInfo.InvariantCulture))];
        bool fortran = order.Groups["order"].Value == "True";
        return new NumberArray(name, lengths, [.. fields], size, fortran, stream, stream.Position)
            .Within(stream.Length - stream.Position);
    }

    private static string ReadHeader(Stream stream, string file)
    {
        // Six bytes of magic, two of version, and the header's length in two bytes, or from version 2 in four.
        byte[] start = new byte[12];
        stream.ReadExactly(start, 0, 10);
        if (start is not [0x93, _, _, _, _, _, >= 1 and <= 3 and var version, ..])
            throw new InvalidDataException();
        if (version > 1)
            stream.ReadExactly(start, 10, 2);

        uint length = BinaryPrimitives.ReadUInt32LittleEndian(start.AsSpan(8));
        if (length > LongestHeader)
            throw new LimitExceededException($"{file}: a header is past the limit of 1 MiB. Save fewer fields.");
        byte[] header = new byte[length];
        stream.ReadExactly(header);
        return (version == 3 ? Encoding.UTF8 : Encoding.Latin1).GetString(header);
    }

    private static IEnumerable<(string Name, string Code)> Parts(Match type)
    {
        if (type.Groups["plain"].Success)
            return [("", type.Groups["plain"].Value)];
        return type.Groups["code"].Success
            ? type.Groups["name"].Captures.Zip(type.Groups["code"].Captures, (name, code) => (name.Value, code.Value))
            : [("", "")];
    }

    [GeneratedRegex(
        """
        'descr':\ ?( '(?<plain>[^']*)'
                   | \[ (?> \( ('(?<name>[^']*)' | "(?<name>[^"]*)") ,\ ? '(?<code>[^']*)' \) ,?\ ? )+ \]
                   | \[ )
        """,
        RegexOptions.IgnorePatternWhitespace | RegexOptions.ExplicitCapture)]
    private static partial Regex Descr();

    [GeneratedRegex("'fortran_order': ?(?<order>True|False)")]
    private static partial Regex Order();

    [GeneratedRegex(@"'shape': ?\((?>(?<length>[0-9]{1,18})(?![0-9])L?,? ?)*\)")]
    private static partial Regex Shape();

    [GeneratedRegex(@"^[<>|=](?<kind>[fiubcSUV])(?<size>[0-9]{1,6})\z")]
    private static partial Regex TypeCode();
}
