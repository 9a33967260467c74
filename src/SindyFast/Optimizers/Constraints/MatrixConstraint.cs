using static System.FormattableString;

namespace SindyFast;

/// <summary>Cξ = d as numbers. Only the nonzero entries of C are kept.</summary>
internal sealed record MatrixConstraint : Constraint
{
    private readonly List<(int Row, int Index, double Weight)> entries = [];
    private readonly double[] values;
    private readonly int width;

    public MatrixConstraint(ReadOnlySpan<double> matrix, ReadOnlySpan<double> values)
    {
        if (values.IsEmpty || matrix.IsEmpty || matrix.Length % values.Length != 0)
        {
            throw new InvalidOptionException(Invariant(
                $"A constraint matrix needs one whole row for each value, and at least one. It has {matrix.Length} entries for {values.Length} values."));
        }

        (this.values, width) = ([.. values], matrix.Length / values.Length);
        foreach (double value in values)
            OptionRange.Finite(value, "Each value of a constraint matrix");
        for (int i = 0; i < matrix.Length; i++)
        {
            if (OptionRange.Finite(matrix[i], "Each entry of a constraint matrix") != 0)
                entries.Add((i / width, i % width, matrix[i]));
        }
    }

    public bool Equals(MatrixConstraint? other) =>
        other is not null && width == other.width && values.SequenceEqual(other.values)
            && entries.SequenceEqual(other.entries);

    public override int GetHashCode() => HashCode.Combine(width, values[0], entries.Count);

    public override string ToString() => Invariant($"a {values.Length} × {width} constraint matrix");

    internal override IEnumerable<ConstraintRow> Resolve(ModelShape shape)
    {
        if (width != shape.Size)
        {
            throw new InvalidInputException(Invariant(
                $"The constraint matrix has {width} columns, but needs {shape.Size}: one for each of {shape.Terms.Count} terms in each of {shape.Equations.Count} equations."));
        }

        ILookup<int, (int, double)> rows = entries.ToLookup(entry => entry.Row, entry => (entry.Index, entry.Weight));
        return values.SelectMany((value, row) =>
            LinearConstraint.Collect(rows[row], value, Invariant($"row {row + 1} of the constraint matrix")));
    }
}
