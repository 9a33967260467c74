namespace SindyFast;

/// <summary>Seeded points that cover the parameters' likely values evenly.</summary>
internal static class RestartPoints
{
    // With no bounds, points take turns to lie within these factors of the start.
    private static ReadOnlySpan<double> Spreads => [3, 30];

    public static IEnumerable<double[]> Around(IReadOnlyList<Parameter> parameters, int seed, int count)
    {
        // Steps that are powers of the root of xᵈ⁺¹ = x + 1 leave no large gap in d dimensions, at any count.
        double root = 2;
        for (int i = 0; i < 64; i++)
            root = Math.Pow(1 + root, 1.0 / (parameters.Count + 1));
        var random = new Random(seed);
        double[] phases = [.. parameters.Select(_ => random.NextDouble())];
        for (int point = 0; point < count; point++)
        {
            (int turn, int range) = Math.DivRem(point, Spreads.Length);
            double spread = Spreads[range], shift = (double)range / (Spreads.Length + 1);
            yield return [.. parameters.Select(
                (parameter, a) => Place(parameter, (phases[a] + shift + (turn / Math.Pow(root, a + 1))) % 1, spread))];
        }
    }

    private static double Place(Parameter parameter, double share, double spread)
    {
        (double lower, double upper, double start) = (parameter.Lower, parameter.Upper, parameter.Start);
        bool bounded = double.IsFinite(upper - lower);
        if (bounded && (start == 0 || spread != Spreads[0]))
        {
            bool spansDecades = lower * upper > 0 && Math.Abs(Math.Log10(upper / lower)) > 2;
            return Math.Clamp(
                spansDecades ? lower * Math.Pow(upper / lower, share) : lower + (share * (upper - lower)), lower,
                upper);
        }

        // A start of 0 gives no scale, so try both signs around 1.
        if (start == 0)
            (start, share) = (upper <= 0 || (lower < 0 && share < 0.5) ? -1 : 1, 2 * share % 1);
        double from = Math.Clamp(start / spread, lower, upper), to = Math.Clamp(start * spread, lower, upper);
        return Math.Clamp(from * Math.Pow(to / from, share), lower, upper);
    }
}
