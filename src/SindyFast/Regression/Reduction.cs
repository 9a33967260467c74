using System.Numerics.Tensors;
using static System.FormattableString;

namespace SindyFast;

/// <summary>Shows all the rows behind some moments once more, a range of a source at a time.</summary>
internal delegate void RowReplay(Action<RowSource, long, long> visit);

/// <summary>
/// Takes rows or their moments to a problem that optimizers can trust: the normal equations where they are good enough,
/// and otherwise a QR of the rows, less the terms that depend on others.
/// </summary>
internal sealed class Reduction(Algebra algebra)
{
    // Terms are chosen from the normal equations if least squares on all of them has this many digits there.
    private const double DigitsToChoose = 5;

    private readonly GramProblem gram = new();
    private readonly TriangleProblem whole = new(), partial = new();
    private readonly Factorization factor = new(algebra);
    private readonly DigitEstimate estimate = new();
    private readonly Scratch<int> usable = new(), counting = new(), columns = new();
    private readonly Scratch<double> leastSquares = new(), upper = new();
    private readonly Moments own = new(new RowLayout(0, 1, 1));
    private RowSource? rows;
    private RowReplay? replay;
    private int usableCount;
    private bool wholeIsCurrent;
    private bool partialIsCurrent;

    public Algebra Algebra => algebra;

    public SummaryPass Summing { get; } = new(algebra);

    public TrianglePass Folding { get; } = new(algebra);

    public Moments Moments { get; private set; } = null!;

    public ReducedProblem Problem { get; private set; } = null!;

    public RowLayout Layout => Problem.Layout;

    /// <summary>Changes whenever <see cref="Problem"/> does, so that a factorisation of it can be kept until then.</summary>
    public int Version { get; private set; }

    /// <summary>The terms that are not combinations of earlier ones.</summary>
    public ReadOnlySpan<int> Usable => usable.Span[..usableCount];

    public ReadOnlySpan<int> AllEquations => counting.Span[..Layout.Equations];

    /// <summary>Least squares on all usable terms.</summary>
    public ReadOnlySpan<double> LeastSquares => leastSquares.Span;

    /// <summary>Whether the rows can be read again.</summary>
    public bool HasRows => rows is not null || replay is not null;

    public static void RequireFinite(Moments moments, RowSource source, long first, long count)
    {
        if (moments.IsFinite)
            return;
        source.RequireFinite(first, count);
        throw Overflow();
    }

    public static FitFailedException Overflow() =>
        new("The squares of the terms overflow. Scale the variables down, or lower the degree.");

    /// <summary>Reduces a source's rows, with its weights.</summary>
    public void Load(RowSource source)
    {
        Summing.Summarize(source, 0, source.Rows, own);
        RequireFinite(own, source, 0, source.Rows);
        Load(own, source);
    }

    /// <summary>Takes finite moments, in place, with the source or the replay that they came from if there is one.</summary>
    public void Load(Moments moments, RowSource? source = null, RowReplay? again = null)
    {
        Begin(moments.Layout, source, again);
        gram.Load(Moments = moments);
        Problem = gram;
        usableCount = Layout.Terms;
        if (moments.Rows >= Layout.Terms && !HasNegligibleTerm() && gram.TryFactor(Usable, AllEquations, 0, factor))
        {
            estimate.Prepare(gram, factor);
            if (estimate.NormwiseDigits() >= DigitsToChoose)
            {
                KeepLeastSquares();
                return;
            }
        }

        if (HasRows)
            Fold(whole, []);
        else
            whole.Load(moments, algebra.Workers.Cancellation);
        Adopt(whole, moments.Rows);
    }

    /// <summary>Reduces a source by QR alone, on the terms that some equation uses and the extra columns.</summary>
    /// <returns>False if they are not finite.</returns>
    public bool TryLoadSharply(RowSource source, ReadOnlySpan<bool> support)
    {
        Begin(source.Layout, source, null);
        Fold(partial, support);
        if (!TensorPrimitives.IsFiniteAll<double>(upper.Span))
            return false;
        Adopt(partial, source.Weights?.Rows ?? source.Rows);
        return true;
    }

    /// <summary>Follows a change of the source's weights. The usable terms and least squares stay as they were.</summary>
    public void Reweigh(bool sharply)
    {
        if (!sharply)
            Summing.Summarize(rows!, 0, rows!.Rows, own);
        Reweigh(own);
        if (sharply)
            Problem = Fold(whole, []);
    }

    /// <summary>The same, where the caller has the new moments.</summary>
    public void Reweigh(Moments moments)
    {
        Version++;
        (wholeIsCurrent, partialIsCurrent) = (false, false);
        gram.Load(Moments = moments);
        Problem = gram;
    }

    /// <summary>Goes back to the rows for the whole problem.</summary>
    public void Sharpen() => Adopt(wholeIsCurrent ? whole : Fold(whole, []), Moments.Rows);

    /// <summary>
    /// A QR that covers a support, beside <see cref="Problem"/>. The first call folds only the terms in use. A second
    /// means that several fits share these rows, and folds them all.
    /// </summary>
    public ReducedProblem SharpOn(ReadOnlySpan<bool> support) =>
        wholeIsCurrent ? whole : partialIsCurrent ? Fold(whole, []) : Fold(partial, support);

    /// <summary>
    /// The safe digits of <see cref="LeastSquares"/> where <paramref name="returned"/> is not 0, until a reweighing.
    /// </summary>
    public double LeastSquaresDigits(ReadOnlySpan<double> returned) => estimate.Worst(Problem, factor, LeastSquares, returned);

    /// <summary>Lets go of the caller's rows.</summary>
    public void Release() => (rows, replay) = (null, null);

    private void Begin(RowLayout layout, RowSource? source, RowReplay? again)
    {
        Version++;
        (rows, replay, wholeIsCurrent, partialIsCurrent) = (source, again, false, false);
        Span<int> numbers = counting.Take(Math.Max(layout.Terms, layout.Equations));
        for (int number = 0; number < numbers.Length; number++)
            numbers[number] = number;
        usable.TakeCopy(numbers[..layout.Terms]);
    }

    private bool HasNegligibleTerm()
    {
        foreach (double norm in gram.Norms)
        {
            if (norm * norm < ReducedProblem.NegligibleSquares)
                return true;
        }

        return false;
    }

    private void Adopt(TriangleProblem triangle, long rowCount)
    {
        Version++;
        Problem = triangle;
        usableCount = triangle.FindIndependent(rowCount, usable.Span, algebra.Workers.Cancellation);
        triangle.Factor(Usable, AllEquations, 0, factor);
        KeepLeastSquares();
    }

    private void KeepLeastSquares()
    {
        Span<double> all = leastSquares.Take(Layout.Size);
        for (int equation = 0; equation < Layout.Equations; equation++)
            factor.Scatter(factor.Solution(equation), all.Slice(equation * Layout.Terms, Layout.Terms));
    }

    // An empty support means every term.
    private TriangleProblem Fold(TriangleProblem into, ReadOnlySpan<bool> support)
    {
        RowLayout layout = rows?.Layout ?? Moments.Layout;
        Span<int> chosen = columns.Take(layout.Width);
        int count = 0;
        for (int column = 0; column < layout.Width; column++)
        {
            int term = column - layout.FirstTerm;
            bool used = support.IsEmpty || column == 0 || term >= layout.Terms;
            for (int index = term; !used && index < support.Length; index += layout.Terms)
                used = support[index];
            if (used)
                chosen[count++] = column;
        }

        double entries = (double)count * count, bytes = 2 * sizeof(double) * entries;
        if (entries > Array.MaxLength || !Limits.Fits(bytes))
            throw Limits.OutOfMemory(
                Invariant($"A QR of {count:N0} columns"), bytes, "Fit fewer equations or terms at a time.");

        columns.Take(count);
        upper.TakeCleared(count * count);
        if (rows is not null)
            FoldRange(rows, 0, rows.Rows);
        else
            replay!(FoldRange);
        into.Load(layout, columns.Span, upper.Span);
        (wholeIsCurrent, partialIsCurrent) = (wholeIsCurrent || into == whole, into == partial);
        return into;
    }

    private void FoldRange(RowSource source, long first, long count) =>
        Folding.Fold(source, first, count, columns.Span, upper.Span);
}
