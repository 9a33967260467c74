namespace SindyFast;

/// <summary>
/// Computes a term for some rows. It is called from several threads at once and with any number of rows, so each value
/// must depend on its own row alone.
/// </summary>
/// <param name="inputs">A column for each variable that the term named, in that order.</param>
/// <param name="values">Receives the term's value in each row.</param>
public delegate void TermFunction(TermInputs inputs, Span<double> values);

/// <summary>The columns that a <see cref="TermFunction"/> reads.</summary>
public readonly ref struct TermInputs
{
    private readonly ReadOnlySpan<double> values;
    private readonly ReadOnlySpan<int> columns;
    private readonly int stride;
    private readonly int rows;

    internal TermInputs(ReadOnlySpan<double> values, ReadOnlySpan<int> columns, int stride, int rows)
    {
        this.values = values;
        this.columns = columns;
        (this.stride, this.rows) = (stride, rows);
    }

    /// <summary>The number of columns.</summary>
    public int Count => columns.Length;

    /// <summary>One variable's value in each row.</summary>
    /// <param name="index">The variable's place among those that the term named.</param>
    public ReadOnlySpan<double> this[int index] => values.Slice(columns[index] * stride, rows);
}

/// <summary>A term that the user wrote: an expression, which is its own name, or else code over some variables.</summary>
internal sealed record WrittenTerm(string Name, IReadOnlyList<string> Inputs, TermFunction? Function)
{
    public bool Equals(WrittenTerm? other) =>
        other is not null && Name == other.Name && Function == other.Function && Inputs.SequenceEqual(other.Inputs);

    public override int GetHashCode() => Name.GetHashCode(StringComparison.Ordinal);
}
