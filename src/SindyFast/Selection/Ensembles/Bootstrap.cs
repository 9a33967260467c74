using static System.FormattableString;

namespace SindyFast;

/// <summary>Fits resamples that each draw as many blocks as there are, with replacement, and reports their spread.</summary>
internal sealed class Bootstrap(
    FitInput input, EnsembleOptions options, IProgress<FitProgress>? progress, CancellationToken cancellation)
{
    public const int FewestBlocks = 5;

    private const int MostBlocksByDefault = 50;

    private readonly FitPlan plan = input.Plan(options.Fit ?? input.Defaults);

    public SindyModel Run()
    {
        int size = plan.Shape.Size + plan.Shape.Terms.Parameters.Count;
        double bytes = (double)options.Models * ((sizeof(double) * size) + 64);
        if (!Limits.Fits(2 * bytes))
            throw Limits.OutOfMemory(
                Invariant($"An ensemble of {options.Models:N0} models"), 2 * bytes, "Ask for fewer models.");

        BlockSums sums = input.Sum(plan, Blocks, progress, cancellation);
        if (sums.Count < FewestBlocks)
            throw new InvalidInputException(
                Invariant($"An ensemble draws whole summaries, and needs at least {FewestBlocks} that are not empty. Summarize the data in more parts."));

        SindyModel model = input.Fit(plan.Options, cancellation);
        double[][] members = FitMembers(sums, model);
        double[] coefficients = RowFitter.Fitted(model, plan.Shape);
        FitReport report = model.Fit with { Ensemble = Describe(members, coefficients, sums.Count) };
        if (members.Length < options.Models)
        {
            string lost = Invariant(
                $"{options.Models - members.Length} of the ensemble's {options.Models} resamples could not be fitted, so the intervals may be too narrow.");
            report = report with { Warnings = [.. report.Warnings, new FitWarning(WarningKind.TooFewRows, lost)] };
        }

        return new SindyModel(plan.Shape, coefficients, [.. model.ParameterValues], model.Units, report);
    }

    // The value with a share of the sorted values below it. Of n values, the k-th is at k / (n + 1) on average.
    private static double Quantile(double[] sorted, double share)
    {
        double place = Math.Clamp((share * (sorted.Length + 1)) - 1, 0, sorted.Length - 1), below = sorted[(int)place];
        return below + ((place % 1) * (sorted[(int)Math.Ceiling(place)] - below));
    }

    private int Blocks(long rows)
    {
        int blocks = options.Blocks ?? (int)Math.Clamp(Math.Sqrt(rows), FewestBlocks, MostBlocksByDefault);
        return rows >= blocks ? blocks
            : throw new InvalidInputException(
                Invariant($"There are too few rows ({rows}) for an ensemble's {blocks} blocks. Add data."));
    }

    // Each member is its coefficients and then its parameters.
    private double[][] FitMembers(BlockSums sums, SindyModel model)
    {
        var workers = new Workers(plan.Options.Threads) { Cancellation = cancellation };
        bool needsRows = plan.Options is { Weak: false, Trim.Fraction: > 0 } || model.Parameters.Count > 0;
        int threads = needsRows ? RowFitter.Affordable(workers.Threads, input.Data!.Rows) : workers.Threads;
        (var blockFitters, var rowFitters, var members) =
            (new BlockFitter?[threads], new RowFitter?[threads], new double[]?[options.Models]);

        // Starting from the fitted parameters keeps the members on the same minimum, with the same signs.
        FitPlan each = needsRows
            ? plan.With(plan.Options with { Library = plan.Options.Library.StartingFrom(model.Parameters), Restarts = 0 }) : plan;
        string? failure = null;
        workers.For(options.Models, threads, (member, worker) =>
        {
            int[] times = new int[sums.Count];
            for (int draw = 0; draw < times.Length; draw++)
                times[SplitMix.Below(times.Length, (ulong)options.Seed, ((ulong)member * (ulong)times.Length) + (ulong)draw)]++;
            try
            {
                members[member] = needsRows
                    ? OnRows(rowFitters[worker] ??= new RowFitter(each, input.Data!, cancellation), times)
                    : OnSums(blockFitters[worker] ??= new BlockFitter(each.Options, cancellation), times);
            }
            catch (SindyException error) when (error is FitFailedException or InvalidInputException)
            {
                failure = error.Message;
            }

            if (worker == 0)
                progress?.Report(new FitProgress("Resampling", (member + 1.0) / options.Models));
        });
        return members.OfType<double[]>().ToArray() is [_, _, ..] fitted ? fitted
            : throw new FitFailedException($"The ensemble's resamples could not be fitted. {failure}");

        double[] OnSums(BlockFitter fitter, int[] times)
        {
            fitter.Load(sums, times);
            fitter.Solve(each.Settings);
            return [.. fitter.Coefficients];
        }

        double[] OnRows(RowFitter fitter, int[] times)
        {
            fitter.Fit(each, times.SelectMany((count, block) => Enumerable.Repeat(
                (BlockSums.Start(block, times.Length, fitter.Rows), BlockSums.Start(block + 1, times.Length, fitter.Rows)),
                count)));
            return [.. fitter.Coefficients, .. fitter.Parameters];
        }
    }

    private EnsembleReport Describe(double[][] members, double[] coefficients, int blocks)
    {
        (TermSet terms, double tail) = (plan.Shape.Terms, (1 - options.Confidence) / 2);
        (var found, var parameters, double[] values) =
            (new List<TermSpread>(), new Dictionary<string, Interval>(), new double[members.Length]);
        for (int index = 0; index < members[0].Length; index++)
        {
            int kept = 0;
            for (int member = 0; member < members.Length; member++)
                kept += (values[member] = members[member][index]) != 0 ? 1 : 0;
            if (index >= coefficients.Length)
                parameters[terms.Parameters[index - coefficients.Length].Name] = Spread();
            else if (kept > 0 || coefficients[index] != 0)
                found.Add(new TermSpread(
                    plan.Shape.Equations[index / terms.Count], terms.Names[index % terms.Count],
                    (double)kept / members.Length, Spread()));
        }

        return new EnsembleReport
        {
            Models = members.Length,
            Seed = options.Seed,
            Blocks = blocks,
            Confidence = options.Confidence,
            Terms = found.AsReadOnly(),
            Parameters = parameters.AsReadOnly(),
        };

        Interval Spread()
        {
            Array.Sort(values);
            return new Interval(Quantile(values, tail), Quantile(values, 0.5), Quantile(values, 1 - tail));
        }
    }
}
