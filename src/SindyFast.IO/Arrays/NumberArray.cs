using System.Buffers.Binary;
using System.Runtime.InteropServices;

namespace SindyFast.IO;

/// <summary>How a number is stored.</summary>
/// <param name="Kind">NumPy's letter: f for floating point, i for signed and u for unsigned.</param>
/// <param name="Size">Its bytes.</param>
/// <param name="IsBigEndian">Whether the highest byte comes first.</param>
internal readonly record struct NumberType(char Kind, int Size, bool IsBigEndian)
{
    public bool IsKnown => Kind == 'f' ? Size is 2 or 4 or 8 : Kind is 'i' or 'u' && Size is 1 or 2 or 4 or 8;

    public double Read(ReadOnlySpan<byte> bytes)
    {
        ulong bits = Size switch
        {
            8 => MemoryMarshal.Read<ulong>(bytes),
            4 => MemoryMarshal.Read<uint>(bytes),
            2 => MemoryMarshal.Read<ushort>(bytes),
            _ => bytes[0],
        };
        int unused = 64 - (8 * Size);
        if (IsBigEndian == BitConverter.IsLittleEndian)
            bits = BinaryPrimitives.ReverseEndianness(bits) >> unused;
        return (Kind, Size) switch
        {
            ('f', 8) => BitConverter.UInt64BitsToDouble(bits),
            ('f', 4) => BitConverter.UInt32BitsToSingle((uint)bits),
            ('f', _) => (double)BitConverter.UInt16BitsToHalf((ushort)bits),
            ('i', _) => (double)((long)(bits << unused) >> unused),
            _ => (double)bits,
        };
    }
}

/// <summary>One part of each of an array's items. A plain array has one, with no name.</summary>
internal sealed record Field(string Name, NumberType Type, int Offset);

/// <summary>An array that lies in a stream.</summary>
/// <param name="Name">Its name in the file.</param>
/// <param name="Shape">The length of each axis.</param>
/// <param name="Fields">The parts of an item.</param>
/// <param name="ItemSize">The bytes of an item.</param>
/// <param name="IsFortranOrder">Whether the first axis changes fastest.</param>
/// <param name="Data">The stream, which can seek.</param>
/// <param name="Offset">Where the first item starts.</param>
internal sealed record NumberArray(
    string Name, long[] Shape, Field[] Fields, int ItemSize, bool IsFortranOrder, Stream Data, long Offset)
{
    /// <summary>Why the array cannot be part of a table, as a phrase that follows its name.</summary>
    public string? Fault { get; private init; }

    /// <summary>The number of items. It is a double so that a false shape cannot overflow it.</summary>
    public double Count => Shape.Contains(0) ? 0 : Shape.Aggregate(1.0, (count, length) => count * length);

    public static NumberArray Unusable(string name, string fault) =>
        new(name, [], [], 0, false, Stream.Null, 0) { Fault = fault };

    public static NumberArray Matlab(string name, long[] shape, NumberType type, Stream data, long offset) =>
        new(name, shape, [new Field("", type, 0)], type.Size, IsFortranOrder: true, data, offset);

    /// <summary>The array, once its items are known to end within so many bytes.</summary>
    public NumberArray Within(long bytes) =>
        Shape.Any(length => length < 0) || Count * ItemSize > bytes ? throw new EndOfStreamException()
        : Count == 0 ? Unusable(Name, "is empty")
        : Shape.Count(length => length > 1) > 3 ? Unusable(Name, "has more than three axes")
        : this;

    /// <summary>The length and the step in bytes of each axis that has more than one item.</summary>
    public (long Length, long Stride)[] Axes()
    {
        var axes = new (long Length, long Stride)[Shape.Length];
        long stride = ItemSize;
        for (int step = 0; step < Shape.Length; step++)
        {
            int axis = IsFortranOrder ? step : Shape.Length - 1 - step;
            axes[axis] = (Shape[axis], stride);
            stride *= Shape[axis];
        }

        return Array.FindAll(axes, axis => axis.Length > 1);
    }
}
