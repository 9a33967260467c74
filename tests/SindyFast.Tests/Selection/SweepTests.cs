namespace SindyFast.Tests;

public sealed class SweepTests
{
    private static readonly Experiment Lorenz = Systems.Lorenz(runs: 3, samples: 701);

    private static readonly SweepOptions Wide = new()
    {
        Degrees = [3, 1, 2],
        Optimizers =
        [
            new Sr3(), new Stlsq { Ridge = 0.05 }, new Lasso(),
            new Sr3 { ThresholdRules = [new ThresholdRule(0) { Term = "1" }] }
        ],
        Nus = [1, 0.01],
        Thresholds = SweepOptions.LogSpaced(0.01, 100, 5),
    };

    public static TheoryData<string> KindsOfRow =>
        ["weak", "weak trimmed", "order 2", "discrete", "smooth", "no constant", "constrained", "no refit", "trimmed", "paper"];

    [Fact]
    public void Fits_come_in_the_stated_order()
    {
        double[] thresholds = [0.01, 0.1, 1, 10, 100];
        IEnumerable<(int, Type, double?, double)> expected =
            from degree in Wide.Degrees
            from optimizer in Wide.Optimizers
            from nu in optimizer is Sr3 ? new double?[] { 1, 0.01 } : [null]
            from threshold in thresholds
            select (degree, optimizer.GetType(), nu, threshold);

        IReadOnlyList<SweepFit> fits = Sindy.Sweep(Lorenz.Data, Wide).Fits;

        Assert.Equal(expected, fits.Select(fit => (fit.Degree, fit.Options.Optimizer.GetType(), fit.Nu, fit.Threshold)));
        Assert.Equal(Enumerable.Range(0, 90), fits.Select(fit => fit.Index));
    }

    [Fact]
    public void Each_fit_equals_that_fit_run_alone()
    {
        SweepResult sweep = Sindy.Sweep(Lorenz.Data, Wide);

        Assert.All(sweep.Fits, fit => EqualsAlone(Lorenz.Data, fit));
        Assert.Equal(
            Sindy.Fit(Lorenz.Data,
                new FitOptions { Library = Library.Polynomial(3), Optimizer = new Sr3 { Threshold = 1, Nu = 0.01 } }).ToJson(),
            sweep.Model(sweep.Fits[7]).ToJson());
    }

    [Theory]
    [MemberData(nameof(KindsOfRow))]
    public void Every_kind_of_row_sweeps_as_it_fits(string kind)
    {
        FitOptions fixedOptions = kind switch
        {
            "weak" => new() { Weak = true },
            "weak trimmed" => new() { Weak = true, Trim = new Trim(0.05) },
            "order 2" => new() { Order = 2, Targets = ["x"], Features = ["x", "z", "x'"] },
            "discrete" => new() { Discrete = true },
            "smooth" => new() { Smooth = 7 },
            "no constant" =>
                new() { Library = Library.Polynomial(1, constant: false) + Library.Fourier(1) + Library.Expression("x*t") },
            "constrained" => new() { Constraints = [Constraint.Parse("x'[x] + x'[y] = 0")] },
            "no refit" => new() { Refit = Refit.None },
            "trimmed" => new() { Trim = new Trim(0.1) },
            _ => new() { Trim = new Trim(0.1) { Method = TrimMethod.Paper }, Optimizer = new Sr3 { MaxIterations = 10 } },
        };

        SweepResult sweep = Sindy.Sweep(
            Lorenz.Data, new SweepOptions { Fit = fixedOptions, Degrees = [1, 2], Thresholds = [0.003, 0.3] });

        Assert.All(sweep.Fits, fit => EqualsAlone(Lorenz.Data, fit));
    }

    [Theory]
    [InlineData(1.0, 0.0, 2)]
    [InlineData(1e-7, 0.0, 2)]
    [InlineData(0.01, 300.0, 3)]
    public void The_cross_validated_error_equals_brute_force(double noise, double offset, int degree)
    {
        double[][] table = Table(noise, offset, outliers: false);
        var options =
            new SweepOptions { Fit = new() { Response = "r" }, Degrees = [1, degree], Thresholds = [0, 0.05, 2.5], Folds = 4 };
        double mean = table.Average(row => row[2]), spread = table.Sum(row => Math.Pow(row[2] - mean, 2));

        foreach (SweepFit fit in Sindy.Sweep(AsDataset(table), options).Fits)
            Assert.Equal(1,
                fit.CrossValidatedError.Value / Math.Sqrt(HeldOut(table, fit.Options, 4).Sum(fold => fold.Sum()) / spread), 1e-6);
    }

    [Fact]
    public void Folds_of_a_trajectory_keep_the_whole_datasets_derivatives()
    {
        double[] samples = Lorenz.Runs[0];
        int rows = samples.Length / 3;
        double At(int row) => samples[(3 * row) + 1];
        double Rate(int row) => (row == 0 ? (4 * At(1)) - (3 * At(0)) - At(2)
            : row == rows - 1 ? (3 * At(row)) - (4 * At(row - 1)) + At(row - 2) : At(row + 1) - At(row - 1)) / (2 * Lorenz.Step);
        var data = new Dataset("x", "y", "z");
        data.Add(samples, Lorenz.Step);
        Dataset differenced = Close.Table(["x", "y", "z", "r"], rows, row => [.. samples.AsSpan(3 * row, 3), Rate(row)]);

        SweepFit expected = Sindy.Sweep(differenced, new SweepOptions { Fit = new() { Response = "r" } }).Fits[0];

        Assert.Equal(expected.CrossValidatedError.Value, Sindy.Sweep(data, new SweepOptions { Fit = new() { Targets = ["y"] } })
            .Fits[0].CrossValidatedError.Value, 1e-10);
    }

    [Fact]
    public void With_trimming_every_fit_is_excused_the_largest_fraction()
    {
        double[][] table = Table(0.1, 0, outliers: true);
        double median = table.Select(row => row[2]).Order().ElementAt(table.Length / 2);
        double spread = Trimmed([.. table.Select(row => Math.Pow(row[2] - median, 2))]);

        SweepResult sweep = Sindy.Sweep(
            AsDataset(table), new SweepOptions { Fit = new() { Response = "r" }, TrimFractions = [0, 0.1, 0.2] });

        foreach (SweepFit fit in sweep.Fits)
            Assert.Equal(Math.Sqrt(HeldOut(table, fit.Options, 5).Sum(Trimmed) / spread), fit.CrossValidatedError.Value, 1e-9);
        Assert.NotEqual(0, sweep.Recommended.TrimFraction);

        static double Trimmed(double[] squares) =>
            squares.Order().Take((int)Math.Round(0.8 * squares.Length)).Average() * squares.Length;
    }

    [Fact]
    public void Each_fold_finds_its_own_parameters()
    {
        double[][] table =
            [.. Table(0.1, 0, outliers: false).Select(row => new[] { row[0], row[1], row[2] + (5 * Math.Exp(-0.7 * row[0])) })];
        var options = new FitOptions
        {
            Response = "r",
            Library = Library.Polynomial(2) + Library.Expression("exp(-k*a)", new Parameter("k", 1)),
            Restarts = 1
        };
        double mean = table.Average(row => row[2]), spread = table.Sum(row => Math.Pow(row[2] - mean, 2));

        SweepFit fit = Sindy.Sweep(AsDataset(table), new SweepOptions { Fit = options, Thresholds = [0.3] }).Fits[0];

        Assert.Equal(
            Math.Sqrt(HeldOut(table, fit.Options, 5).Sum(fold => fold.Sum()) / spread), fit.CrossValidatedError.Value, 1e-9);
    }

    [Theory]
    [InlineData(0.0)]
    [InlineData(0.1)]
    public void The_bits_do_not_depend_on_the_threads(double trim)
    {
        SweepOptions options = trim == 0 ? Wide : new() { Thresholds = [0.1, 1], TrimFractions = [trim] };
        (int, double?, double?)[] Run(int threads) =>
        [
            .. Sindy.Sweep(Lorenz.Data, options with { Fit = new() { Threads = threads, Backend = Backend.Managed } }).Fits
                .Select(fit => (fit.Terms, fit.TrainError, fit.CrossValidatedError)),
        ];

        Assert.Equal(Run(1), Run(2));
        Assert.Equal(Run(1), Run(7));
    }

    [Fact]
    public void The_front_holds_exactly_the_fits_that_nothing_beats()
    {
        SweepResult sweep = Sindy.Sweep(Lorenz.Data, Wide);

        IEnumerable<SweepFit> unbeaten = sweep.Fits.Where(fit => !sweep.Fits.Any(other =>
            other.Terms <= fit.Terms && other.CrossValidatedError <= fit.CrossValidatedError
            && (other.Terms < fit.Terms || other.CrossValidatedError < fit.CrossValidatedError || other.Index < fit.Index)));

        Assert.Equal(unbeaten.OrderBy(fit => fit.Terms), sweep.ParetoFront);
    }

    [Theory]
    [InlineData(0.0)]
    [InlineData(0.01)]
    public void The_recommended_model_has_the_true_terms(double noise)
    {
        Experiment lorenz = Systems.Lorenz(seed: 4, runs: 5, noise: noise);

        SweepResult sweep = Sindy.Sweep(
            lorenz.Data, new SweepOptions { Degrees = [1, 2, 3], Thresholds = SweepOptions.LogSpaced(1e-4, 100, 40) });

        Close.ToTruth(lorenz, sweep.Model(sweep.Recommended), 0.1);
    }

    [Fact]
    public void A_receiver_gets_every_fit_in_order_and_none_is_kept()
    {
        var options = new SweepOptions { Thresholds = SweepOptions.LogSpaced(0.01, 10, 12_000) };
        int next = 0;

        SweepResult sweep = Sindy.Sweep(Lorenz.Data, options, fit => Assert.Equal(next++, fit.Index));

        Assert.Equal((12_000, 0, 7), (next, sweep.Fits.Count, sweep.Recommended.Terms));
    }

    [Fact]
    public void Summaries_are_the_folds_and_one_alone_has_none()
    {
        Summary[] parts =
            [.. Lorenz.Runs.Select(
                run => Sindy.Summarize(Runs.Of(run, Lorenz.Step), new FitOptions { Library = Library.Polynomial(3) }))];
        var options = new SweepOptions { Degrees = [1, 2], Thresholds = [0.01, 0.5] };
        IReadOnlyList<SweepFit> expected = Sindy.Sweep(Lorenz.Data, options with { Folds = 3 }).Fits;

        foreach ((SweepFit wanted, SweepFit fromParts, SweepFit fromOne) in expected.Zip(
            Sindy.Sweep(parts, options).Fits, Sindy.Sweep([Summary.Merge(parts)], options).Fits))
        {
            Assert.Equal(wanted.CrossValidatedError.Value, fromParts.CrossValidatedError.Value, 1e-9);
            Assert.Equal(wanted.TrainError.Value, fromOne.TrainError.Value, 1e-9);
            Assert.Null(fromOne.CrossValidatedError);
        }

        Assert.Contains("lacks the term",
            Assert.Throws<InvalidOptionException>(() => Sindy.Sweep(parts, options with { Degrees = [4] })).Message);
        Assert.Contains(
            "needs the samples",
            Assert.Throws<InvalidOptionException>(() => Sindy.Sweep(parts, options with { TrimFractions = [0, 0.1] })).Message);
    }

    [Fact]
    public void A_fit_that_fails_is_reported_and_the_rest_go_on()
    {
        SweepResult sweep =
            Sindy.Sweep(
                AsDataset(Table(0.1, 0, false)), new SweepOptions { Fit = new() { Response = "r" }, TrimFractions = [0.999, 0] });

        Assert.Contains("too few rows", sweep.Fits[0].Failure);
        Assert.Null(sweep.Fits[0].TrainError);
        Assert.Same(sweep.Fits[1], sweep.Recommended);
    }

    [Fact]
    public void More_than_a_hundred_million_fits_are_refused_before_allocating()
    {
        long before = GC.GetAllocatedBytesForCurrentThread();
        var options = new SweepOptions
        {
            Thresholds = SweepOptions.LogSpaced(0.01, 10, 100_000_000),
            Nus = SweepOptions.LogSpaced(1, 2, 100_000_000),
            Degrees = [1, 2]
        };

        Assert.Contains(
            "limit of 100,000,000 fits", Assert.Throws<LimitExceededException>(() => Sindy.Sweep(Lorenz.Data, options)).Message);
        Assert.Throws<LimitExceededException>(() => SweepOptions.LogSpaced(0.01, 10, 1_000_000_000));
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 1 << 20);
    }

    [Fact]
    public void Bad_settings_and_bad_samples_are_refused_by_name()
    {
        Assert.Throws<InvalidOptionException>(() => new SweepOptions { Folds = 1 });
        Assert.Throws<InvalidOptionException>(() => new SweepOptions { Thresholds = [0.1, double.NaN] });
        Assert.Throws<InvalidOptionException>(() => new SweepOptions { TrimFractions = SweepOptions.LogSpaced(0.1, 1, 3) });
        Assert.Contains("Only SR3",
            Assert.Throws<InvalidOptionException>(
                () => Sindy.Sweep(Lorenz.Data, new() { Optimizers = [new Stlsq()], Nus = [1] })).Message);
        Assert.Contains("5 folds",
            Assert.Throws<InvalidInputException>(() => Sindy.Sweep(Runs.Of(Lorenz.Runs[0][..12], 0.1), new())).Message);
        Assert.Equal(700, Assert.Throws<InvalidInputException>(
            () => Sindy.Sweep(Runs.Of([.. Lorenz.Runs[0][..^1], double.NaN], 0.1), new())).Row);
    }

    [Fact]
    public void Cancelling_stops_a_long_sweep()
    {
        using var source = new CancellationTokenSource();
        var options = new SweepOptions { Thresholds = SweepOptions.LogSpaced(0.01, 10, 100_000_000) };

        Assert.Throws<OperationCanceledException>(
            () => Sindy.Sweep(Lorenz.Data, options, _ => source.Cancel(), null, source.Token));
    }

    private static void EqualsAlone(Dataset data, SweepFit fit)
    {
        SindyModel alone = Sindy.Fit(data, fit.Options);
        Assert.Null(fit.Failure);
        Assert.Equal(alone.Coefficients.Count(coefficient => alone.Fit.RSquared.ContainsKey(coefficient.Equation)), fit.Terms);
        Assert.Equal(alone.Fit.StopReason, fit.StopReason);
        if (fit.Options is { Trim: null } or { Weak: true })
            Assert.Equal(1 - alone.Fit.RSquared.Values.Average(), Math.Pow(fit.TrainError.Value, 2), 1e-9);
    }

    private static double[][] Table(double noise, double offset, bool outliers)
    {
        var random = new Random(1);
        return [.. Enumerable.Range(0, 403).Select(row =>
        {
            (double a, double b) = (random.Uniform(-3, 3), random.Uniform(-3, 3));
            double response = 1 + (2 * a) - (3 * a * b) + (noise * random.Gaussian()) + (outliers && row % 17 == 0 ? 500 : 0);
            return new[] { a + offset, b, response };
        })];
    }

    private static Dataset AsDataset(double[][] table) => Close.Table(["a", "b", "r"], table.Length, row => table[row]);

    // Each fold's squared residuals, under a plain fit of the other rows.
    private static IEnumerable<double[]> HeldOut(double[][] table, FitOptions options, int folds)
    {
        for (int fold = 0; fold < folds; fold++)
        {
            (int first, int end) = (table.Length * fold / folds, table.Length * (fold + 1) / folds);
            double[] predicted = new double[end - first];
            Sindy.Fit(AsDataset([.. table[..first], .. table[end..]]), options).Predict(
                [.. table[first..end].SelectMany(row => row)], predicted);
            yield return [.. predicted.Select((value, row) => Math.Pow(value - table[first + row][2], 2))];
        }
    }
}
