namespace SindyFast.Cli;

/// <summary>What is kept of all rows to draw one equation.</summary>
/// <param name="Equation">Its index in the model.</param>
/// <param name="Target">The variable on its left side.</param>
/// <param name="Measured">The column behind that: at order 2, the position.</param>
internal sealed record EquationTraces(int Equation, int Target, int Measured)
{
    /// <summary>The measured column against the row's number.</summary>
    public Trace Kept { get; } = new(isOrdered: true);

    public Trace Trimmed { get; } = new(isOrdered: false);

    /// <summary>The left side less the right, against the row's number.</summary>
    public Trace Residuals { get; } = new(isOrdered: true);

    /// <summary>The right side against the left.</summary>
    public Trace Agreement { get; } = new(isOrdered: false);

    /// <summary>For a model of one state, each side against that state.</summary>
    public (Trace Left, Trace Right) Portrait { get; } = (new(isOrdered: false), new(isOrdered: false));

    public double ResidualSquares { get; set; }
}
