using static System.FormattableString;

namespace SindyFast;

/// <summary>
/// Takes a stream of samples in chunks of any size, in memory that does not grow, and can be fitted at any moment. The
/// result is that of the same samples in one <see cref="Dataset"/>. A refused chunk changes nothing. Use it on one
/// thread at a time.
/// </summary>
public sealed class Accumulator
{
    private readonly Dataset template;
    private readonly FitPlan plan;
    private readonly Fitter fitter;
    private readonly TermRows source;
    private readonly double halfLife;

    // In a replay, rows go here and not to the sums.
    private readonly Action<RowSource, long, long>? visit;
    private SampleWindow window;
    private RunningSums sums;
    private int trajectories;

    /// <summary>Starts a stream.</summary>
    /// <param name="data">The variables and their units. Any trajectories in it begin the stream.</param>
    /// <param name="options">
    /// What to sum, and how <see cref="Fit"/> solves by default. Trimming and parameters are refused.
    /// </param>
    /// <param name="halfLife">For a system that drifts: after how many more samples a sample's weight has halved.</param>
    public Accumulator(Dataset data, FitOptions? options = null, double halfLife = double.PositiveInfinity)
        : this(data ?? throw new ArgumentNullException(nameof(data)), new FitPlan(data.Variables, options ?? new FitOptions()),
            halfLife, null)
    {
    }

    private Accumulator(Dataset data, FitPlan plan, double halfLife, Action<RowSource, long, long>? visit)
    {
        Summary.RequireSummable(plan);
        if (plan.Options.Weak)
            throw new InvalidOptionException(
                "The weak form chooses its windows from all the samples, which a stream does not keep. Summarize each dataset whole, and merge the summaries.");
        (this.plan, this.visit) = (plan, visit);
        this.halfLife = halfLife >= 1 ? halfLife : throw OptionRange.Refusal("The half-life", "1 sample or more", halfLife);
        template = new Dataset(data.Variables) { Units = data.Units };
        (fitter, source) = (new Fitter(plan.Options), plan.OpenRows());
        window = new SampleWindow(data.Variables, plan.Problem.Sampling.Reach);
        sums = new RunningSums(source, fitter.Reduction.Summing, halfLife);
        foreach (Trajectory run in data.Trajectories)
        {
            if (run.Clock.IsNone || (run.Clock.IsEven && !plan.Shape.Terms.UsesTime))
            {
                Take(run.Samples.Span, run.Clock.Step, [], run.Derivatives.Span);
            }
            else
            {
                double[] times = new double[run.Rows];
                run.Clock.CopyTo(0, times);
                Add(run.Samples.Span, times, run.Derivatives.Span);
            }

            EndTrajectory();
        }
    }

    /// <summary>The number of samples taken.</summary>
    public long Rows { get; private set; }

    /// <summary>Adds rows that have no times, for a plain regression.</summary>
    /// <param name="samples">The samples, row after row. They are not kept.</param>
    public void Add(ReadOnlySpan<double> samples) => Take(samples, 0, [], []);

    /// <summary>Continues the open trajectory at a fixed step. Its time starts at 0.</summary>
    /// <param name="samples">The samples, row after row. They are not kept.</param>
    /// <param name="step">The time from one sample to the next.</param>
    /// <param name="derivatives">The states' derivatives, row after row, to use in place of finite differences.</param>
    public void Add(ReadOnlySpan<double> samples, double step, ReadOnlySpan<double> derivatives = default) =>
        Take(samples, Clock.Even(0, step).Step, [], derivatives);

    /// <summary>Continues the open trajectory with a time for each sample.</summary>
    /// <param name="samples">The samples, row after row. They are not kept.</param>
    /// <param name="times">The time of each sample, strictly increasing through the trajectory.</param>
    /// <param name="derivatives">The states' derivatives, row after row, to use in place of finite differences.</param>
    public void Add(ReadOnlySpan<double> samples, ReadOnlySpan<double> times, ReadOnlySpan<double> derivatives = default) =>
        Take(samples, double.NaN, times, derivatives);

    /// <summary>Ends the open trajectory, so that nothing is differenced across to the next chunk.</summary>
    /// <exception cref="InvalidInputException">
    /// It is too short to differentiate. Its samples are dropped, and the stream can go on.
    /// </exception>
    public void EndTrajectory()
    {
        if (window.Passed + window.Count == 0)
            return;
        int pending = window.Count - window.Summed;
        try
        {
            Sum(window.Count, into: ref sums, checkEach: plan.Shape.Terms.Library.Written.Count > 0);
            pending = 0;
        }
        finally
        {
            (Rows, trajectories) = (Rows - pending, trajectories + 1);
            window.Clear();
        }
    }

    /// <summary>The summary so far, as if the open trajectory ended here. One that is still too short is left out.</summary>
    public Summary Summarize() => new(plan, WithOpenTrajectory().ToMoments(), template.Units);

    /// <summary>Fits the samples so far. The stream can go on afterwards.</summary>
    /// <param name="options">Other options than the stream's own, as for a <see cref="Summary"/>.</param>
    /// <param name="replay">
    /// Adds the same samples again, to the accumulator that it is given. It is called only if the sums leave fewer than
    /// 10 safe digits. Without it, such a model has a warning.
    /// </param>
    /// <param name="cancellationToken">Stops the fit.</param>
    public SindyModel Fit(
        FitOptions? options = null, Action<Accumulator>? replay = null, CancellationToken cancellationToken = default)
    {
        if (replay is not null && double.IsFinite(halfLife))
            throw new InvalidOptionException("A stream with a half-life cannot be replayed. Leave out one or the other.");
        FitPlan asked = options is null ? plan : plan.With(options);
        Moments moments = Summarize().MomentsFor(asked);
        return (fitter.Suits(asked.Options) ? fitter : new Fitter(asked.Options))
            .Fit(asked, moments, replay is null ? null : Replay, template.Units, cancellationToken);

        void Replay(Action<RowSource, long, long> visitor)
        {
            var again = new Accumulator(template, asked, halfLife, visitor);
            replay(again);
            again.WithOpenTrajectory();
            if (again.Rows != Rows)
                throw new InvalidInputException(Invariant(
                    $"The second reading gave {again.Rows} samples, where the first gave {Rows}. The data changed meanwhile."));
        }
    }

    private void Take(ReadOnlySpan<double> samples, double step, ReadOnlySpan<double> times, ReadOnlySpan<double> derivatives)
    {
        if (samples.IsEmpty && times.IsEmpty && derivatives.IsEmpty)
            return;
        window.RequireContinued(step, !derivatives.IsEmpty);
        if (step == 0 && plan.Problem.Sampling.NeedsTimes)
            throw new InvalidInputException(
                "The chunk has no times, so it has no derivatives. Add it with a step or with times, or name a response.");
        var chunk = new Chunk(template, samples, step, times, derivatives, Rows, double.IsNaN(step) ? window.LastTime : 0);

        // Most chunks cannot make a sum overflow, and may wait in the window. The rest are tried out at once.
        Library library = plan.Shape.Terms.Library;
        if (library.Written.Count == 0 && chunk.IsHarmless(library.Degree))
        {
            Feed(chunk, checkEach: false);
        }
        else
        {
            (SampleWindow Window, RunningSums Sums) before = (window.Copy(), sums);
            try
            {
                Feed(chunk, checkEach: true);
                Settle(checkEach: true);
                if (visit is null)
                    WithOpenTrajectory();
            }
            catch
            {
                (window, sums) = before;
                throw;
            }
        }

        Rows += chunk.Rows;
    }

    private void Feed(Chunk chunk, bool checkEach)
    {
        for (int row = 0, count; row < chunk.Rows; row += count)
        {
            if (window.Room == 0)
                Settle(checkEach);
            count = Math.Min(window.Room, chunk.Rows - row);
            chunk.CopyTo(window, row, count);
        }
    }

    private void Settle(bool checkEach)
    {
        int end = window.Final;
        Sum(end, into: ref sums, checkEach);
        window.Advance(end);
    }

    private RunningSums WithOpenTrajectory()
    {
        Settle(checkEach: false);
        RunningSums all = sums;
        if (window.Count >= plan.Problem.Sampling.FewestSamples(window.HasDerivatives))
            Sum(window.Count, into: ref all, checkEach: true);
        return all;
    }

    // With checkEach, `into` becomes a copy, so that the sums that it was stay as they are.
    private void Sum(int end, ref RunningSums into, bool checkEach)
    {
        int first = window.Summed, count = end - first;
        if (count == 0)
            return;
        try
        {
            source.Bind(window.AsDataset(trajectories));

            // A map's last sample has no row.
            count = (int)Math.Min(count, source.Rows - first);
            if (count == 0)
                return;
            if (visit is not null)
            {
                visit(source, first, count);
                return;
            }

            RunningSums next = checkEach ? into.Copy() : into;
            next.Add(first, count);
            if (checkEach && !next.IsFinite)
            {
                source.RequireFinite(first, count);
                throw Reduction.Overflow();
            }

            into = next;
        }
        catch (InvalidInputException error) when (error.Row is long row)
        {
            throw new InvalidInputException(error.Message) { Row = into.Rows + row - first };
        }
        finally
        {
            source.Release();
        }
    }
}
