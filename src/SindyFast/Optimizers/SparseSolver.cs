namespace SindyFast;

/// <summary>An optimizer and its refit on a reduced problem, repeated on a QR of the rows if too few digits are safe.</summary>
internal sealed class SparseSolver(Reduction reduction)
{
    private readonly Sr3Loop sr3 = new(reduction);
    private readonly SequentialThresholding thresholding = new(reduction.Algebra);
    private readonly Scratch<double> chosen = new(), refitted = new(), limits = new();
    private readonly Scratch<bool> support = new();
    private LassoDescent? lasso;
    private bool wasRefitted;

    public Reduction Reduction => reduction;

    /// <summary>The last solve's coefficients, equation by equation.</summary>
    public ReadOnlySpan<double> Coefficients => wasRefitted ? refitted.Span : chosen.Span;

    public Outcome Outcome { get; private set; }

    /// <summary>The safe digits of the worst coefficient, after <see cref="Solve"/>.</summary>
    public double Digits { get; private set; }

    /// <summary>The most accurate form of the problem that covers <see cref="Coefficients"/>.</summary>
    public ReducedProblem Problem { get; private set; } = null!;

    /// <summary>
    /// Solves to the accuracy policy. With <paramref name="trim"/>, the reduction ends with its final weights.
    /// </summary>
    public void Solve(SolveSettings settings, PaperTrim? trim = null, List<double>? history = null)
    {
        thresholding.EstimatesDigits = true;
        Choose(settings, trim, history);
        if (settings.Refit == Refit.None)
        {
            if (ChosenDigits(settings) < DigitEstimate.Wanted && reduction.Problem.IsSquared && reduction.HasRows)
            {
                trim?.Clear();
                reduction.Sharpen();
                Choose(settings, trim, history);
                ChosenDigits(settings);
            }

            trim?.Finish();
            Problem = reduction.Problem;
            return;
        }

        trim?.Finish();
        RefitOn(reduction.Problem, settings);
        if (Digits < DigitEstimate.Wanted && reduction.Problem.IsSquared && reduction.HasRows)
            RefitOn(reduction.SharpOn(Support.Of(chosen.Span, settings.Constraints, reduction, support)), settings);
    }

    /// <summary>Solves without going back to the rows, for a result that only steers a search.</summary>
    public void SolveRoughly(SolveSettings settings)
    {
        thresholding.EstimatesDigits = false;
        Choose(settings, null, null);
        Problem = reduction.Problem;
        if (settings.Refit != Refit.None)
            RefitOn(Problem, settings);
    }

    private void Choose(SolveSettings settings, PaperTrim? trim, List<double>? history)
    {
        Span<double> into = chosen.Take(reduction.Layout.Size);
        wasRefitted = false;
        history?.Clear();
        trim?.Start();
        Outcome = settings.Optimizer switch
        {
            Sr3 options => sr3.Run(options, settings, trim, into, history),
            Stlsq options => thresholding.Run(
                reduction.Problem, Support.Full(reduction, support), settings.Thresholds, settings.Constraints, into,
                options.Ridge, options.MaxIterations, history),
            _ => (lasso ??= new LassoDescent(reduction)).Run((Lasso)settings.Optimizer, settings.Thresholds, into, history),
        };
    }

    private double ChosenDigits(SolveSettings settings) => Digits = settings.Optimizer switch
    {
        Sr3 => sr3.Digits(chosen.Span),
        Stlsq => thresholding.Digits,
        _ => lasso!.Digits,
    };

    private void RefitOn(ReducedProblem problem, SolveSettings settings)
    {
        // A single refit keeps the optimizer's terms whatever their size, but may drop those that a constraint brought in.
        ReadOnlySpan<double> thresholds = settings.Thresholds;
        if (settings.Refit == Refit.Once || settings.Shrinks)
        {
            Span<double> others = limits.TakeCopy(thresholds);
            for (int index = 0; index < others.Length; index++)
                others[index] = chosen.Span[index] == 0 ? others[index] : 0;
            thresholds = others;
        }

        Span<bool> terms = Support.Of(chosen.Span, settings.Constraints, reduction, support);
        thresholding.Run(problem, terms, thresholds, settings.Constraints, refitted.Take(terms.Length));
        (Problem, Digits, wasRefitted) = (problem, thresholding.Digits, true);
    }
}
