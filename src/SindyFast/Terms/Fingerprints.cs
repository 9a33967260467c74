namespace SindyFast;

/// <summary>
/// A number for each formula that does not depend on the order of its factors or summands. It is the formula's value
/// modulo a large prime, with arbitrary values for its leaves and functions, so two different ones practically never agree.
/// </summary>
internal static class Fingerprints
{
    private const ulong Prime = (1UL << 61) - 1;

    /// <summary>The fingerprint of each node.</summary>
    public static ulong[] Of(ExpressionGraph graph)
    {
        ulong[] prints = new ulong[graph.Count];
        for (int index = 0; index < prints.Length; index++)
        {
            Node node = graph[index];
            ulong left = node.Left < 0 ? 0 : prints[node.Left], right = node.Right < 0 ? 0 : prints[node.Right];
            prints[index] = node.Operation switch
            {
                Operation.Add => (left + right) % Prime,
                Operation.Subtract => (left + Prime - right) % Prime,
                Operation.Negate => (Prime - left) % Prime,
                Operation.Multiply => Product(left, right),
                Operation.IntegerPower when node.Value > 0 => Power(left, (int)node.Value),
                Operation.Power when graph[node.Right]
                    is { Operation: Operation.Constant, Value: >= 0 and <= Limits.Terms and double exponent }
                    && double.IsInteger(exponent) => Power(left, (int)exponent),
                Operation.Constant when node.Value == 1 => 1,
                _ => Mix(Mix(Mix(Mix((ulong)node.Operation + 1) + left) + right)
                    + BitConverter.DoubleToUInt64Bits(node.Value)) % Prime,
            };
        }

        return prints;
    }

    private static ulong Product(ulong left, ulong right) => (ulong)((UInt128)left * right % Prime);

    private static ulong Power(ulong value, int exponent) =>
        exponent == 0 ? 1 : Product(Power(Product(value, value), exponent / 2), exponent % 2 == 1 ? value : 1);

    private static ulong Mix(ulong value)
    {
        // 2⁶⁴ divided by the golden ratio: odd, with no pattern in its bits.
        const ulong multiplier = 0x9E3779B97F4A7C15;
        value = (value ^ (value >> 32)) * multiplier;
        value = (value ^ (value >> 29)) * multiplier;
        return value ^ (value >> 32);
    }
}
