using System.Buffers.Binary;
using System.Globalization;
using System.Numerics;
using System.Runtime.CompilerServices;

namespace SindyFast.IO;

/// <summary>
/// Reads a number such as -12.5e-3 where it lies in the text, to the nearest double. Library parsers are still
/// unoptimised code for most of a short process's life, and this one is compiled in full at its first call.
/// </summary>
internal static class PlainNumber
{
    private const int MostDigits = 19, LongestNumber = 64;
    private const ulong LargestExact = 1UL << 53;

    // The powers that a double holds exactly.
    private static ReadOnlySpan<double> Powers =>
    [
        1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18, 1e19,
        1e20, 1e21, 1e22,
    ];

    private static ReadOnlySpan<uint> Shifts => [1, 10, 100, 1000, 10_000, 100_000, 1_000_000, 10_000_000, 100_000_000];

    /// <summary>Returns where the number ends, or -1 if there is no plain, finite number at the start.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static int Read(ReadOnlySpan<byte> text, int start, int mark, out double value)
    {
        value = 0;
        bool negative = At(text, start) == '-';
        int first = start + (negative ? 1 : 0) + (At(text, start) == '+' ? 1 : 0), exponent = 0;
        ulong mantissa = 0;
        int at = Digits(text, first, ref mantissa), digits = at - first;
        if (digits == 0)
            return -1;
        if (At(text, at) == mark)
        {
            // The zeros that start 0.00123 add nothing to the mantissa.
            int fraction = ++at;
            if (mantissa == 0 && digits == 1)
            {
                for (digits = 0; At(text, at) == '0'; digits--)
                    at++;
            }

            at = ManyDigits(text, at, ref mantissa);
            (exponent, digits) = (fraction - at, digits + at - fraction);
            if (exponent == 0)
                return -1;
        }

        if ((At(text, at) | 0x21) == 'e')
        {
            // That test passes e, E, and Fortran's d and D.
            int sign = At(text, ++at), from = sign is '-' or '+' ? at + 1 : at;
            ulong power = 0;
            at = Digits(text, from, ref power);
            if (at - from is 0 or > 4)
                return -1;
            exponent += sign == '-' ? -(int)power : (int)power;
        }

        value = digits <= MostDigits && exponent is >= -22 and <= 22 ? Scale(mantissa, exponent) : double.NaN;
        if (double.IsNaN(value) && !TryParse(text[first..at], mark, out value))
            return -1;
        value = BitConverter.Int64BitsToDouble(BitConverter.DoubleToInt64Bits(value) | ((negative ? 1L : 0L) << 63));
        return at;
    }

    /// <summary>A byte of the text, or 0 past its end.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int At(ReadOnlySpan<byte> text, int at) => (uint)at < (uint)text.Length ? text[at] : 0;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Digits(ReadOnlySpan<byte> text, int at, ref ulong value)
    {
        for (uint digit; (uint)at < (uint)text.Length && (digit = (uint)(text[at] - '0')) <= 9; at++)
            value = (10 * value) + digit;
        return at;
    }

    // Takes up to eight digits at a time, as the bytes of one word, with the first in the lowest.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int ManyDigits(ReadOnlySpan<byte> text, int at, ref ulong value)
    {
        const ulong EachByte = 0x0101010101010101;
        while (text.Length - at >= sizeof(ulong))
        {
            // Adding 118 sets the top bit of any byte that is past 9. Its carry can only spoil later bytes.
            ulong word = BinaryPrimitives.ReadUInt64LittleEndian(text[at..]) ^ ('0' * EachByte);
            int count = BitOperations.TrailingZeroCount((word | (word + (118 * EachByte))) & (128 * EachByte)) >> 3;
            if (count == 0)
                return at;

            // Neighbours merge into numbers of two digits, then four, then eight.
            word <<= 64 - (8 * count);
            word = ((word * 10) + (word >> 8)) & 0x00FF00FF00FF00FF;
            word = ((word * 100) + (word >> 16)) & 0x0000FFFF0000FFFF;
            value = (value * Shifts[count]) + (uint)((word * 10_000) + (word >> 32));
            at += count;
            if (count < sizeof(ulong))
                return at;
        }

        return Digits(text, at, ref value);
    }

    // The nearest double to mantissa × 10^exponent, or NaN where that is too close to a tie to tell.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Scale(ulong mantissa, int exponent)
    {
        // Two exact operands give a correctly rounded result.
        double power = Powers[Math.Abs(exponent)];
        if (mantissa <= LargestExact)
            return exponent < 0 ? (long)mantissa / power : (long)mantissa * power;

        // A longer mantissa is the exact sum of two doubles. The fused product gives the first one's rounding error
        // exactly, so the correction is good to far better than the margin.
        const ulong LowBits = 0x7FF;
        double high = mantissa & ~LowBits, low = (long)(mantissa & LowBits);
        double rough = exponent < 0 ? high / power : high * power;
        double correction = exponent < 0
            ? (Math.FusedMultiplyAdd(-rough, power, high) + low) / power
            : Math.FusedMultiplyAdd(low, power, Math.FusedMultiplyAdd(high, power, -rough));
        double below = rough + (correction * (1 - 1e-12)), above = rough + (correction * (1 + 1e-12));
        return below == above ? below : double.NaN;
    }

    private static bool TryParse(ReadOnlySpan<byte> number, int mark, out double value)
    {
        value = 0;
        Span<byte> plain = stackalloc byte[LongestNumber];
        if (!number.TryCopyTo(plain))
            return false;
        plain = plain[..number.Length];
        foreach (ref byte character in plain)
            character = character == mark ? (byte)'.' : (character | 0x21) == 'e' ? (byte)'e' : character;
        return double.TryParse(plain, NumberStyles.Float, CultureInfo.InvariantCulture, out value)
            && double.IsFinite(value);
    }
}
