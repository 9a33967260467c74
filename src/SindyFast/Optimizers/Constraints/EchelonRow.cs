namespace SindyFast;

/// <summary>A sparse linear equation in the coefficients, with the constraints that it was combined from.</summary>
internal sealed class EchelonRow
{
    // A sum that is this small beside its parts is their rounding error. No test is absolute, so scale plays no part.
    private const double Cancelled = 1e-11;

    private double valueScale;

    public EchelonRow(ConstraintRow given, int origin)
    {
        (Indices, Weights, Value, Origins) = (given.Indices, [.. given.Weights], given.Value, [origin]);
        (Count, valueScale) = (Weights.Length - Weights.Count(0.0), Math.Abs(Value));
    }

    /// <summary>The coefficients, in rising order. One that was removed stays, with a weight of 0.</summary>
    public int[] Indices { get; private set; }

    public double[] Weights { get; private set; }

    public double Value { get; private set; }

    /// <summary>The weights that are not 0.</summary>
    public int Count { get; private set; }

    /// <summary>The coefficient that this row solves for. Its weight is 1, and no other row holds it.</summary>
    public int Pivot { get; private set; } = -1;

    public int[] Origins { get; private set; }

    public double WeightOf(int index) => Array.BinarySearch(Indices, index) is >= 0 and int at ? Weights[at] : 0;

    public void Remove(int index)
    {
        if (Array.BinarySearch(Indices, index) is >= 0 and int at && Weights[at] != 0)
            (Weights[at], Count) = (0, Count - 1);
    }

    /// <summary>Solves for the coefficient with the largest weight, other than the present pivot.</summary>
    public void ChoosePivot()
    {
        int best = -1;
        for (int at = 0; at < Weights.Length; at++)
        {
            if (Indices[at] != Pivot && (best < 0 || Math.Abs(Weights[at]) >= Math.Abs(Weights[best])))
                best = at;
        }

        double weight = Weights[best];
        for (int at = 0; at < Weights.Length; at++)
            Weights[at] /= weight;
        (Pivot, Value, valueScale) = (Indices[best], Value / weight, valueScale / Math.Abs(weight));
    }

    /// <summary>Subtracts the multiple of another row that clears its pivot from this one.</summary>
    public void Eliminate(EchelonRow other)
    {
        double factor = WeightOf(other.Pivot);
        int[] indices = new int[Count + other.Count];
        double[] weights = new double[indices.Length];
        int count = 0;
        for (int i = 0, j = 0; i < Indices.Length || j < other.Indices.Length;)
        {
            int index = Math.Min(
                i < Indices.Length ? Indices[i] : int.MaxValue,
                j < other.Indices.Length ? other.Indices[j] : int.MaxValue);
            double mine = i < Indices.Length && Indices[i] == index ? Weights[i++] : 0;
            double theirs = j < other.Indices.Length && other.Indices[j] == index ? factor * other.Weights[j++] : 0;
            if (Math.Abs(mine - theirs) > Cancelled * (Math.Abs(mine) + Math.Abs(theirs)))
                (indices[count], weights[count++]) = (index, mine - theirs);
        }

        (Indices, Weights, Count) = (indices[..count], weights[..count], count);
        Origins = [.. Origins.Union(other.Origins)];
        valueScale += Math.Abs(factor) * other.valueScale;
        Value -= factor * other.Value;
        if (Math.Abs(Value) <= Cancelled * valueScale)
            (Value, valueScale) = (0, 0);
    }

    /// <summary>The weighted sum of the coefficients other than the pivot.</summary>
    public double Others(ReadOnlySpan<double> coefficients)
    {
        double sum = 0;
        for (int at = 0; at < Indices.Length; at++)
            sum += Indices[at] == Pivot ? 0 : Weights[at] * coefficients[Indices[at]];
        return sum;
    }
}
