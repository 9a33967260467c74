using System.Buffers.Binary;
using System.Numerics;
using System.Runtime.CompilerServices;

namespace SindyFast;

/// <summary>CRC-32C, which shows accidental damage. It is no defence against forgery.</summary>
internal static class Checksum
{
    /// <summary>The checksum of some bytes, which follow those whose checksum is <paramref name="before"/>.</summary>
    [MethodImpl(Jit.Hot)]
    public static uint Of(ReadOnlySpan<byte> bytes, uint before = 0)
    {
        uint state = ~before;
        for (; bytes.Length >= sizeof(ulong); bytes = bytes[sizeof(ulong)..])
            state = BitOperations.Crc32C(state, BinaryPrimitives.ReadUInt64LittleEndian(bytes));
        foreach (byte value in bytes)
            state = BitOperations.Crc32C(state, value);
        return ~state;
    }
}
