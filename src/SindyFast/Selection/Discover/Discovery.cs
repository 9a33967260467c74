using static System.FormattableString;

namespace SindyFast;

/// <summary>One call of <c>Sindy.Discover</c>, from the samples to the model.</summary>
internal sealed class Discovery
{
    // A map's noise and its terms are estimated in turn this often. Each estimate of the noise takes this many steps.
    private const int MapRounds = 2, NoiseSteps = 3;

    private readonly Dataset data;
    private readonly ProblemPlan plan;
    private readonly Algebra algebra;
    private readonly IProgress<FitProgress>? progress;
    private readonly CancellationToken cancellation;
    private readonly Lock reporting = new();
    private readonly TileStore tiles;
    private int passes;

    public Discovery(
        Dataset data, DiscoverOptions options, TileStore tiles, IProgress<FitProgress>? progress,
        CancellationToken cancellation)
    {
        (this.data, this.tiles, this.progress, this.cancellation) = (data, tiles, progress, cancellation);
        bool pointwise = options.Response is not null || (!options.Discrete && HasDerivatives(data));
        RequireCompatible(options, pointwise);
        plan = ProblemPlan.Resolve(data.Variables, options, weak: !pointwise && !options.Discrete);
        algebra = new Algebra(options.Backend, new Workers(options.Threads) { Cancellation = cancellation });
    }

    private ModelShape Shape => plan.Shape;

    private int Equations => Shape.Equations.Count;

    public SindyModel Run()
    {
        cancellation.ThrowIfCancellationRequested();
        progress?.Report(new FitProgress("Reading the samples", 0));
        TermRows rows = plan.Sampling is { Weak: true } or { Order: 0 }
            ? new WeakRows(Shape, plan.Sampling) { Tiles = tiles }
            : new SampleRows(Shape, plan.Sampling);
        rows.Bind(data, cancellation);
        var plain = new PlainTriangle(rows, algebra);
        WeakForm? form = (rows as WeakRows)?.Form;
        int[] copies = form is null ? [] : CopiedStates.Find(form, Shape.Terms, tiles, cancellation);
        var judge = new Judge(Shape, rows.Rows, cancellation)
        {
            Barred = CopiedStates.MonomialsIn(Shape.Terms, [.. copies, .. copies.Select(state => form!.VelocityOf(state))]),
        };

        Finding[] findings = form is null ? FindPointwise(plain, judge)
            : form.Shape.IsMap ? FindMaps(form, plain, judge)
            : FindFlows(form, plain, judge);
        var report = new FitReport
        {
            Iterations = passes + 1,
            RowsUsed = rows.Rows,
            Backend = algebra.Used,
            TrimmedRows = rows.Outliers,
        };
        if (!plan.Sampling.Weak)
        {
            SindyModel draft = new(Shape with { IsSecondOrder = false }, Coefficients(findings), [], data.Units, report);
            bool[] patterns = ResidualPattern.Find(draft, plan.Sampling.Prepare(data), plan.Sampling.Targets);
            findings = [.. findings.Zip(patterns, (finding, pattern) => finding with { HasPattern = pattern })];
        }

        if (rows.Rows < Shape.Terms.Count)
        {
            string message = Invariant($"There are fewer rows ({rows.Rows}) than terms ({Shape.Terms.Count}), so many models fit exactly. Add data, or use fewer terms.");
            report = report with { Warnings = [new FitWarning(WarningKind.TooFewRows, message)] };
        }

        report = new Conclusion(Shape, findings, copies).Complete(report);
        return new SindyModel(Shape, Coefficients(findings), [], data.Units, report);
    }

    private static bool HasDerivatives(Dataset data)
    {
        int count = data.Trajectories.ToArray().Count(trajectory => !trajectory.Derivatives.IsEmpty);
        return count == 0 || count == data.Trajectories.Length ? count > 0 : throw new InvalidInputException(
            "Some trajectories came with derivatives and some without, so their rows cannot be compared. Give derivatives for all or for none.");
    }

    private static void RequireCompatible(DiscoverOptions options, bool pointwise)
    {
        string? reason = options switch
        {
            { Smooth: > 0 } => "Discover does not smooth: it judges the noise from the raw samples, and its windows average it out. Leave the smoothing out.",
            { Library.Parameters.Count: > 0 } => "Discover chooses among fixed terms, so it cannot fit parameters inside them. Find their values with a fit, and write those into the terms.",
            { Trim.Fraction: > 0 } when pointwise || options.Discrete =>
                "Discover finds a bad sample by how far it lies from a smooth path through its neighbours, which cannot judge a map, a regression or given derivatives. Use a fit to trim those.",
            { Order: 2, Response: null } when pointwise =>
                "At order 2 Discover works from the positions alone. Add the trajectories without derivatives, or add the velocities as states and use order 1.",
            _ => null,
        };
        if (reason is not null)
            throw new InvalidOptionException(reason);
    }

    private Finding[] FindPointwise(PlainTriangle plain, Judge judge) => ForEachEquation((equation, _) =>
    {
        Ranking ranking = judge.Rank(plain.Of(equation), judge.Rows, 0, []);
        return new Finding(ranking.Best, ranking, plain.RSquared(equation, ranking.Best.Squares));
    });

    private Finding[] FindFlows(WeakForm form, PlainTriangle plain, Judge judge)
    {
        double[] gains = [.. form.Noise.Select(_ => 1.0)];
        return Search(form, judge, (equation, search) =>
        {
            int state = plan.Sampling.Source(plan.Sampling.Targets[equation], data);
            double deviation = form.Noise[state]!.Typical / form.Stride;
            Ranking ranking = judge.Rank(plain.Of(equation), judge.Rows, deviation * deviation / form.Shape.Stride, []);

            // A state that is mostly noise fits x′ = −cx for any huge c, so its terms must each earn their place.
            Subset none = ranking.Find([])!, start = form.Noise[state]!.HasSignal ? ranking.StepFrom(none) : none;
            return search.Run(new Hypothesis(state, start.Terms, ranking.Coefficients(start), gains));
        });
    }

    // Differences cannot show a map's noise, so it comes from the residuals. One state's noise reaches the others'
    // equations, so all take each step together.
    private Finding[] FindMaps(WeakForm form, PlainTriangle plain, Judge judge)
    {
        int[] states = plan.Sampling.Targets;
        double[] gains = [.. form.Noise.Select(_ => 1.0)];
        (Hypothesis Hypothesis, double Variance)[] steps = ForEachEquation((equation, _) =>
        {
            double least = Math.Pow(form.Noise[states[equation]]!.Typical, 2);
            Ranking ranking = judge.Rank(plain.Of(equation), Math.Min(judge.Rows, Independence.FewestRows), least, []);
            return (new Hypothesis(states[equation], ranking.Best.Terms, ranking.Coefficients(ranking.Best), gains),
                ranking.Best.Squares / judge.Rows / least);
        });

        (Finding Finding, Hypothesis Hypothesis)[] found = [];
        for (int round = 0; round < MapRounds; round++)
        {
            for (int step = 0; step < NoiseSteps; step++)
            {
                Rescale();
                steps = Search(form, judge, (equation, search) =>
                    search.WithLikeliestDrift(steps[equation].Hypothesis, Math.Pow(gains[states[equation]], -2)));
            }

            Rescale();
            found = Search(form, judge, (equation, search) => search.RunMap(steps[equation].Hypothesis));
            steps = Array.ConvertAll(found, one => (one.Hypothesis, 1.0));
        }

        return Array.ConvertAll(found, one => one.Finding);

        void Rescale()
        {
            for (int equation = 0; equation < states.Length; equation++)
                gains[states[equation]] = Math.Max(1, gains[states[equation]] * Math.Sqrt(steps[equation].Variance));
        }
    }

    private T[] Search<T>(WeakForm form, Judge judge, Func<int, EquationSearch, T> work)
    {
        ILinearAlgebra folder = algebra.ForQr();
        var searches = new EquationSearch?[algebra.Workers.Threads];
        T[] results = ForEachEquation((equation, worker) =>
            work(
                equation,
                searches[worker] ??= new EquationSearch(
                    form, judge, new WhitenedPass(form, Shape.Terms, tiles, folder, cancellation))));
        passes += searches.Sum(search => search?.Rounds ?? 0);
        return results;
    }

    // An equation's work never depends on which thread does it, so the threads change no bit of the result.
    private T[] ForEachEquation<T>(Func<int, int, T> work)
    {
        var results = new T[Equations];
        int done = 0;
        algebra.Workers.For(Equations, Equations, (equation, worker) =>
        {
            results[equation] = work(equation, worker);
            lock (reporting)
                progress?.Report(new FitProgress("Choosing terms", (double)++done / Equations));
        });
        return results;
    }

    private double[] Coefficients(Finding[] findings)
    {
        double[] coefficients = new double[Shape.Size];
        foreach ((int equation, Finding finding) in findings.Index())
        {
            for (int k = 0; k < finding.Chosen.Size; k++)
                coefficients[(equation * Shape.Terms.Count) + finding.Chosen.Terms[k]] = finding.Coefficients[k];
        }

        Diagnosis.RequireFinite(coefficients);
        return coefficients;
    }
}
