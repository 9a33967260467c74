using static System.FormattableString;

namespace SindyFast;

/// <summary>Rows whose terms are a library's formulas on a dataset's samples.</summary>
internal abstract class TermRows : RowSource
{
    /// <param name="shape">The terms and equations.</param>
    /// <param name="sampling">How the left sides come from the samples.</param>
    /// <param name="slopes">Whether the terms' derivatives by their parameters follow them, as extra columns.</param>
    protected TermRows(ModelShape shape, Sampling sampling, bool slopes)
        : base(RowLayout.Of(shape, slopes ? shape.Terms.Derivatives.Length : 0))
    {
        (Shape, Sampling) = (shape, sampling);
        TermSet terms = shape.Terms;
        int[] outputs =
        [
            .. Enumerable.Repeat(terms.One, Layout.FirstTerm), .. terms.Nodes,
            .. terms.Derivatives.Take(Layout.Extras).Select(derivative => derivative.Node),
        ];
        Program = new TermProgram(terms.Graph, outputs, reserved: Layout.Equations);
        Parameters = [.. terms.Parameters.Select(parameter => parameter.Start)];
    }

    public ModelShape Shape { get; }

    /// <summary>The samples, between <see cref="Bind"/> and <see cref="Release"/>.</summary>
    public Dataset Data { get; private set; } = null!;

    /// <summary>The values of the parameters inside the terms, which may be changed between passes.</summary>
    public double[] Parameters { get; }

    /// <summary>Turns a tile's variables into its basis columns.</summary>
    protected TermProgram Program { get; }

    protected Sampling Sampling { get; }

    /// <summary>The dataset's variables that the terms and the left sides come from, in increasing order.</summary>
    protected int[] Measured =>
        [.. Program.Inputs.Select(input => input.Variable).Concat(Sampling.Targets)
            .Select(variable => Sampling.Source(variable, Data)).Distinct().Order()];

    /// <summary>Takes the samples to read, or refuses them.</summary>
    public virtual void Bind(Dataset data, CancellationToken cancellation = default)
    {
        Sampling.Check(data);
        Data = data;
        for (int index = 0; Shape.Terms.UsesTime && index < data.Trajectories.Length; index++)
        {
            if (data.Trajectories[index].Clock.IsNone)
                throw new InvalidInputException(
                    Invariant($"A term reads the time t, but trajectory {index + 1} has no times."));
        }

        // A NaN or an infinity shows in the sums, unless a term such as tanh or min hides it.
        if (Shape.Terms.Library.Written.Count > 0)
            RequireFiniteSamples();
    }

    public virtual void Release() => (Data, Weights) = (null!, null);

    /// <summary>The same rows of the same samples, with the terms' derivatives by their parameters as extra columns.</summary>
    public abstract TermRows WithSlopes();

    public override void RequireFinite(long firstRow, long count)
    {
        RequireFiniteSamples();
        if (FindNotFinite(firstRow, count) is (long row, int column, double value))
            throw NotFinite(column, value, SampleOf(row));
    }

    protected InvalidInputException NotFinite(int column, double value, long sample)
    {
        TermSet terms = Shape.Terms;
        int term = column - Layout.FirstTerm;
        string what = column >= Layout.Basis ? $"The left side of '{Shape.Equations[column - Layout.Basis]}'"
            : term < terms.Count ? $"The term '{terms.Names[term]}'"
            : $"The derivative of the term '{terms.Names[terms.Derivatives[term - terms.Count].Term]}' by its parameter";
        string given = string.Concat(
            terms.Parameters.Select((parameter, i) => Invariant($", with {parameter.Name} = {Parameters[i]}")));
        return new InvalidInputException(
            Invariant($"{what} is {value} at {Data.Locate(sample)}{given}. It must be finite on every sample."))
        {
            Row = sample,
        };
    }

    protected void RequireFiniteSamples() => Data.RequireFinite(Measured);
}
