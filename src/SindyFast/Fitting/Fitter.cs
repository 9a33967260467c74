namespace SindyFast;

/// <summary>
/// The whole fit, from rows or their moments to a model. It keeps its memory for the next. One thread calls it.
/// </summary>
internal sealed class Fitter
{
    private readonly (Backend, int?) machine;
    private RobustTrim? robustTrim;
    private PaperTrim? paperTrim;
    private WeakTrim? weakTrim;
    private IProgress<FitProgress>? progress;

    public Fitter(ProblemOptions options)
    {
        machine = (options.Backend, options.Threads);
        Algebra = new Algebra(options.Backend, new Workers(options.Threads));
        Reduction = new Reduction(Algebra);
        Solver = new SparseSolver(Reduction);
    }

    public Algebra Algebra { get; }

    public Reduction Reduction { get; }

    public SparseSolver Solver { get; }

    /// <summary>Fits a summary, with its own options unless others are given.</summary>
    public static SindyModel Fit(Summary summary, FitOptions? options, CancellationToken cancellation)
    {
        FitPlan plan = options is null ? summary.Plan : summary.Plan.With(options);
        return new Fitter(plan.Options).Fit(plan, summary.MomentsFor(plan), null, summary.Units, cancellation);
    }

    public bool Suits(ProblemOptions options) => machine == (options.Backend, options.Threads);

    /// <summary>Starts a call from a user.</summary>
    public void Begin(IProgress<FitProgress>? reporter, CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        Algebra.Reset();
        Algebra.Workers.Cancellation = cancellation;
        progress = Reduction.Summing.Progress = Reduction.Folding.Progress = reporter;
    }

    /// <summary>Lets go of all that is the caller's.</summary>
    public void End()
    {
        Reduction.Release();
        Begin(null, default);
    }

    public SindyModel Fit(FitPlan plan, RowSource rows, IReadOnlyDictionary<string, string> units)
    {
        List<double>? history = plan.Options.RecordObjective ? [] : null;
        Trimmer? trimmer = TrimmerFor(plan.Options);
        if (plan.Shape.Terms.Parameters.Count > 0)
            return FitParameters(plan, (TermRows)rows, trimmer, history, units);
        Solve(plan, rows, trimmer, history);
        return Model(plan, units, history, trimmer);
    }

    /// <summary>A whole call on moments. <paramref name="replay"/> shows their rows again if the accuracy needs them.</summary>
    public SindyModel Fit(
        FitPlan plan, Moments moments, RowReplay? replay, IReadOnlyDictionary<string, string> units,
        CancellationToken cancellation)
    {
        if (moments.Rows == 0)
            throw new InvalidInputException("The summary is empty: too few samples have been added to fit.");
        List<double>? history = plan.Options.RecordObjective ? [] : null;
        Begin(null, cancellation);
        try
        {
            Reduction.Load(moments, again: replay);
            Solver.Solve(plan.Settings, history: history);
            return Model(plan, units, history, null);
        }
        finally
        {
            End();
        }
    }

    private Trimmer? TrimmerFor(FitOptions options) => options switch
    {
        { Trim: null or { Fraction: 0 } } => null,
        { Weak: true } => weakTrim ??= new WeakTrim(Solver),
        { Trim.Method: TrimMethod.Paper } => paperTrim ??= new PaperTrim(Solver),
        _ => robustTrim ??= new RobustTrim(Solver),
    };

    private void Solve(FitPlan plan, RowSource rows, Trimmer? trimmer, List<double>? history)
    {
        if (trimmer is not null)
        {
            trimmer.Solve(rows, plan.Options.Trim!, plan.Settings, history);
            return;
        }

        Reduction.Load(rows);
        Solver.Solve(plan.Settings, history: history);
    }

    private SindyModel FitParameters(
        FitPlan plan, TermRows rows, Trimmer? trimmer, List<double>? history, IReadOnlyDictionary<string, string> units)
    {
        foreach ((int index, Parameter parameter) in plan.Shape.Terms.Parameters.Index())
            rows.Parameters[index] = parameter.Start;

        // Gross outliers stand out even at the wrong parameters, and would otherwise steer the search.
        if (trimmer is RowTrimmer)
            Solve(plan, rows, trimmer, history);

        var search = new ParameterSearch(rows, Solver) { Progress = progress };
        search.Explore(plan.Options.Restarts, plan.Options.Seed);
        search.Settle(() => Solve(plan, rows, trimmer, history), plan.Settings.Constraints);
        return Model(plan, units, history, trimmer, search);
    }

    private SindyModel Model(
        FitPlan plan, IReadOnlyDictionary<string, string> units, List<double>? history, Trimmer? trimmer,
        ParameterSearch? search = null)
    {
        double[] coefficients = Solver.Coefficients.ToArray();
        Diagnosis.RequireFinite(coefficients);

        Outcome outcome = Solver.Outcome;
        (long rows, IReadOnlyList<long> trimmed) = trimmer?.Tally() ?? (Reduction.Moments.Rows, []);
        Dictionary<string, double> explained = RSquared(plan.Shape, Solver.Problem, coefficients);
        List<FitWarning>? warnings = Diagnosis.Examine(plan.Shape, plan.Settings, Solver, coefficients);
        if (search is not null)
            (warnings ??= []).AddRange(search.Warnings(coefficients));

        var report = new FitReport
        {
            StopReason = outcome.Reason,
            Iterations = outcome.Iterations,
            RowsUsed = rows,
            Backend = Algebra.Used,
            RSquared = explained.AsReadOnly(),
            Objective = history?.AsReadOnly() ?? [],
            Warnings = warnings?.AsReadOnly() ?? [],
            TrimmedRows = trimmed,
            ConstraintViolation = plan.Settings.Constraints.Length == 0
                ? null
                : Echelon.WorstViolation(plan.Settings.Constraints, coefficients).Size,
        };
        return new SindyModel(plan.Shape, coefficients, search is null ? [] : [.. search.Values], units, report);
    }

    private static Dictionary<string, double> RSquared(ModelShape shape, ReducedProblem problem, double[] coefficients)
    {
        var explained = new Dictionary<string, double>(shape.Equations.Count);
        for (int equation = 0, terms = shape.Terms.Count; equation < shape.Equations.Count; equation++)
        {
            double residual = problem.ResidualSquares(coefficients.AsSpan(equation * terms, terms), equation);
            double total = problem.TotalSquares(equation), norm = problem.TargetNorm(equation);

            // A constant left side has no variance to explain: it is matched, or it is not.
            double rounding = (problem.IsSquared ? 1e-14 : 1e-28) * norm * norm;
            explained[shape.Equations[equation]] = total > rounding ? 1 - (residual / total) : residual <= rounding ? 1 : 0;
        }

        return explained;
    }
}
