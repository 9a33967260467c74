using static SindyFast.Reference.Vectors;

namespace SindyFast.Reference;

/// <summary>
/// With √v Θ = QR and Z = Qᵀ √v Ẋ, the weighted ‖Ẋ − ΘΞ‖² is ‖Z − RΞ‖² plus a constant. So RᵀR is the paper's ΘᵀΘ and
/// RᵀZ its ΘᵀẊ, without the digits that forming those products would cost.
/// </summary>
internal sealed class ReducedProblem
{
    public ReducedProblem(Problem problem)
    {
        int[] used = [.. Indices(problem.Rows).Where(row => problem.Weights[row] > 0)];
        var qr = new Qr(problem.Theta.Select(Weighted), problem.Cancellation);
        bool[] independent = new bool[problem.Terms];
        R = [.. problem.Theta.Select(_ => new double[qr.Kept.Count])];
        foreach ((int place, int term) in qr.Kept.Index())
            (R[term], independent[term]) = (qr.ColumnOfR(place), true);

        Z = [.. problem.Samples.LeftSides.Select(side => qr.Project(Weighted(side)))];
        Usable = [.. Z.SelectMany(_ => independent)];

        double[] Weighted(double[] column) =>
            Array.ConvertAll(used, row => Math.Sqrt(problem.Weights[row]) * column[row]);
    }

    /// <summary>A column for each term. A dependent term's is zero.</summary>
    public double[][] R { get; }

    /// <summary>A column for each equation.</summary>
    public double[][] Z { get; }

    /// <summary>
    /// For each coefficient, whether its term is independent of the earlier terms. The others stay 0.
    /// </summary>
    public bool[] Usable { get; }

    /// <summary>Θᵀ(Ẋ − ΘΞ), with the row weights: the direction in which the misfit falls fastest.</summary>
    public double[] Downhill(double[] xi) => [.. Indices(Z.Length).SelectMany(equation => Downhill(xi, equation))];

    /// <summary>One equation's part of it.</summary>
    public double[] Downhill(double[] xi, int equation)
    {
        double[] residual = [.. Z[equation]];
        for (int term = 0; term < R.Length; term++)
            AddMultiple(-xi[(equation * R.Length) + term], R[term], residual);
        return [.. R.Select(column => Dot(column, residual))];
    }
}
