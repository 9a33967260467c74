using static SindyFast.Reference.Vectors;

namespace SindyFast.Reference;

/// <summary>
/// Cξ = d in echelon form, where only the coefficients of a support may be nonzero. Each row is a combination of the
/// constraints, stored as its weights on ξ, then its value, then how much of each constraint went into it.
/// </summary>
internal sealed class Elimination
{
    // An entry this small beside the numbers that were subtracted to make it is their rounding.
    private const double Rounding = 1e-11;

    private readonly List<(double[] Row, int Pivot)> echelon = [];
    private readonly int size;
    private readonly int length;

    /// <param name="constraints">The rows of C and d.</param>
    /// <param name="support">The coefficients that may be nonzero.</param>
    /// <param name="scales">A row's pivot is its largest weight after these are applied, or null to apply none.</param>
    public Elimination(ConstraintRow[] constraints, bool[] support, double[]? scales = null)
    {
        (size, length) = (support.Length, support.Length + 1 + constraints.Length);
        for (int source = 0; source < constraints.Length; source++)
        {
            double[] row = new double[length];
            foreach ((int index, double weight) in constraints[source].Indices.Zip(constraints[source].Weights))
                row[index] = support[index] ? weight : 0;
            (row[size], row[size + 1 + source]) = (constraints[source].Value, 1);

            Reduce(row);
            int pivot = Indices(size).MaxBy(j => row[j] == 0 ? -1 : Math.Abs(row[j]) * (scales?[j] ?? 1));
            if (row[pivot] != 0)
                echelon.Add((row, pivot));
            else if (row[size] != 0)
                Conflict ??= [.. constraints.Where((_, k) => row[size + 1 + k] != 0).Select(culprit => culprit.Text)];
        }
    }

    /// <summary>Some constraints that cannot hold together, or null if all can.</summary>
    public string[]? Conflict { get; }

    /// <summary>Independent rows that say the same as the constraints.</summary>
    public IEnumerable<(double[] Weights, double Value)> Rows =>
        echelon.Select(entry => (entry.Row[..size], entry.Row[size]));

    /// <summary>Whether it follows from the constraints that a coefficient of the support is 0.</summary>
    public bool ForcesZero(int index)
    {
        if (!echelon.Any(entry => entry.Pivot == index))
            return false;

        double[] row = new double[length];
        row[index] = 1;
        Reduce(row);
        return row.Take(size + 1).All(entry => entry == 0);
    }

    private void Reduce(double[] row)
    {
        double[] largest = [.. row.Select(Math.Abs)];
        foreach ((double[] other, int pivot) in echelon)
        {
            double factor = row[pivot] / other[pivot];
            for (int j = 0; factor != 0 && j < length; j++)
            {
                largest[j] = Math.Max(largest[j], Math.Abs(factor * other[j]));
                row[j] -= factor * other[j];
                row[j] = Math.Abs(row[j]) <= Rounding * largest[j] ? 0 : row[j];
            }
        }
    }
}
