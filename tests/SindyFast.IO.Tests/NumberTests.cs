using System.Globalization;
using System.Numerics;
using System.Text;

namespace SindyFast.IO.Tests;

public sealed class NumberTests
{
    [Fact]
    public void Numbers_of_every_length_and_size_have_the_bits_that_the_runtime_gives_them()
    {
        var random = new Random(1);
        for (int trial = 0; trial < 400_000; trial++)
        {
            string digits = new(random.GetItems(trial % 4 == 0 ? "0009".AsSpan() : "0123456789", random.Next(1, 24)));
            int point = random.Next(1, digits.Length + 1);
            int exponent = trial % 16 == 0 ? random.Next(-340, 280) : random.Next(-25, 25);
            string plain = point == digits.Length ? digits : digits.Insert(point, ".");
            Check($"{(trial % 3 == 0 ? "-" : "")}{plain}{(trial % 2 == 0 ? $"e{exponent}" : "")}");
        }
    }

    [Fact]
    public void Numbers_at_and_beside_a_tie_are_rounded_rightly()
    {
        var random = new Random(2);
        for (int trial = 0; trial < 30_000; trial++)
        {
            // An odd 54-bit number times a power of two lies halfway between two doubles.
            int shift = random.Next(-40, 40);
            BigInteger odd = random.NextInt64(1L << 53, 1L << 54) | 1;
            string tie = (shift < 0 ? odd * BigInteger.Pow(5, -shift) : odd << shift)
                .ToString(CultureInfo.InvariantCulture);
            int kept = Math.Min(tie.Length, 19), exponent = Math.Min(shift, 0) + tie.Length - kept;
            ulong mantissa = ulong.Parse(tie.AsSpan(0, kept), CultureInfo.InvariantCulture);
            foreach (ulong near in new[] { mantissa - 1, mantissa, mantissa + 1 })
                Check($"{near}e{exponent}");
        }
    }

    private static void Check(string number)
    {
        double expected = double.Parse(number, CultureInfo.InvariantCulture);
        string[] tails = ["", ",12345678", ":/1234567", "é1234567"];
        byte[] text = Encoding.UTF8.GetBytes(number + tails[number.Length % 4]);
        int end = PlainNumber.Read(text, 0, '.', out double value);
        if (end != number.Length || BitConverter.DoubleToInt64Bits(expected) != BitConverter.DoubleToInt64Bits(value))
            Assert.Fail($"{number} gave {value:R}, and ended at {end}.");
    }
}
