using SindyFast.Native;

namespace SindyFast.Tests;

// Native calls are counted for the whole process, so nothing else may run meanwhile.
[CollectionDefinition(nameof(BackendAgreementTests), DisableParallelization = true)]
[Collection(nameof(BackendAgreementTests))]
public class BackendAgreementTests
{
    private static readonly Experiment Ring = Systems.Lorenz96(variables: 20, runs: 10);
    private static readonly Experiment Lorenz = Systems.Lorenz(runs: 3);
    private static readonly Dataset Spoiled = Systems.LorenzWithOutliers().Data;

    // Each gives a model, and the other figures that it found.
    private static readonly Dictionary<string, Func<Backend, (SindyModel Model, double[] Figures)>> Work = new()
    {
        ["sweep"] = backend => Sweep(Lorenz.Data, On(backend)),
        ["trimmed sweep"] = backend => Sweep(Lorenz.Data, On(backend) with { Trim = new(0.1) }),
        ["ensemble"] = backend => Ensemble(Lorenz.Data, On(backend)),
        ["trimmed ensemble"] = backend => Ensemble(Lorenz.Data, On(backend) with { Trim = new(0.1) }),
        ["replayed stream"] = backend => Stream(On(backend) with { Library = Library.Polynomial(5) }, double.PositiveInfinity),
        ["forgetful stream"] = backend => Stream(On(backend) with { Library = Library.Polynomial(2) }, halfLife: 3000),
        ["weak"] = backend => Fitted(Sindy.Fit(Lorenz.Data, On(backend) with { Weak = true })),
        ["trimmed weak"] = backend => Fitted(Sindy.Fit(Spoiled, On(backend) with { Weak = true, Trim = new(0.2) })),
        ["discover"] = backend => Fitted(Sindy.Discover(Lorenz.Data, new DiscoverOptions { Backend = backend, Threads = 3 })),
    };

    public static MatrixTheoryData<Backend, string> Works => new([Backend.Mkl, Backend.OpenBlas], Work.Keys);

    [Fact]
    public void The_managed_back_end_finds_the_80_terms_of_lorenz_96_with_no_native_call()
    {
        long before = NativeCalls();
        SindyModel model = Sindy.Fit(Ring.Data, new FitOptions { Backend = Backend.Managed });
        Assert.Equal((80, Backend.Managed, before), (model.Coefficients.Count, model.Fit.Backend, NativeCalls()));
        Assert.True(Ring.HasExactTerms(model), model.ToString());
        Assert.InRange(Ring.WorstError(model), 0, 0.02);

        static long NativeCalls() =>
            Enum.GetValues<NativeKind>().Sum(kind => NativeFinder.Find(kind).Library?.Calls ?? 0);
    }

    [Theory]
    [InlineData(Backend.Mkl)]
    [InlineData(Backend.OpenBlas)]
    public void A_native_back_end_agrees_with_the_managed_one_on_lorenz_96(Backend backend)
    {
        NativeBlas blas = Installed(backend);
        FitOptions[] settings = [new(), new() { Refit = Refit.None }, new() { Optimizer = new Stlsq() }];
        Assert.All(settings, options =>
        {
            long before = blas.Calls;
            SindyModel native = Sindy.Fit(Ring.Data, options with { Backend = backend });
            Assert.True(blas.Calls > before, "No native routine was called.");
            Assert.Equal(backend, native.Fit.Backend);
            Assert.True(options.Refit == Refit.None || Ring.HasExactTerms(native), native.ToString());
            Engines.AssertSameModel(
                Sindy.Fit(Ring.Data, options with { Backend = Backend.Managed }).Coefficients, native, 1e-9);
            Assert.Equal(native.Coefficients, Sindy.Fit(Ring.Data, options with { Backend = backend }).Coefficients);
        });
    }

    [Theory]
    [InlineData(Backend.Mkl)]
    [InlineData(Backend.OpenBlas)]
    public void A_native_back_end_agrees_with_the_managed_one_on_random_fits(Backend backend)
    {
        Installed(backend);
        Assert.All(Enumerable.Range(0, 60), seed =>
        {
            var fit = new RandomFit(seed, constrained: seed % 2 == 0, trimmed: seed % 5 == 0);
            SindyModel managed = Sindy.Fit(fit.Data, fit.Options with { Backend = Backend.Managed });
            Engines.AssertSameModel(
                managed.Coefficients, Sindy.Fit(fit.Data, fit.Options with { Backend = backend }), 1e-9);
        });
    }

    [Theory]
    [MemberData(nameof(Works))]
    public void A_native_back_end_agrees_with_the_managed_one_beyond_a_plain_fit(Backend backend, string work)
    {
        NativeBlas blas = Installed(backend);
        (SindyModel managed, double[] figures) = Work[work](Backend.Managed);
        long before = blas.Calls;
        (SindyModel native, double[] nativeFigures) = Work[work](backend);

        Assert.True(blas.Calls > before, "No native routine was called.");
        Assert.Equal((backend, managed.Fit.Verdict), (native.Fit.Backend, native.Fit.Verdict));
        Assert.NotEmpty(managed.Coefficients);
        Engines.AssertSameModel(managed.Coefficients, native, 1e-9);
        Assert.Equal(managed.Fit.TrimmedRows, native.Fit.TrimmedRows);
        Assert.Equal(figures, nativeFigures, (one, other) => Math.Abs(one - other) <= 1e-9 * Math.Max(1, Math.Abs(one)));
        Assert.Equal(native.ToJson(), Work[work](backend).Model.ToJson());
    }

    private static FitOptions On(Backend backend) => Lorenz.Options with { Backend = backend, Threads = 3 };

    private static (SindyModel, double[]) Sweep(Dataset data, FitOptions options)
    {
        SweepResult sweep = Sindy.Sweep(data, new SweepOptions { Fit = options, Degrees = [1, 2], Thresholds = [0.3, 3] });
        return (
            sweep.Model(sweep.Recommended),
            [.. sweep.Fits.SelectMany(fit => new[] { fit.Terms, fit.TrainError.Value, fit.CrossValidatedError.Value })]);
    }

    private static (SindyModel, double[]) Ensemble(Dataset data, FitOptions options)
    {
        SindyModel model = Sindy.Ensemble(data, new EnsembleOptions { Fit = options, Models = 8 });
        IEnumerable<TermSpread> terms = model.Fit.Ensemble.Terms;
        return (model, [.. terms.SelectMany(term => new[] { term.Inclusion, term.Coefficient.Lower, term.Coefficient.Upper })]);
    }

    private static (SindyModel, double[]) Stream(FitOptions options, double halfLife)
    {
        var stream = new Accumulator(new Dataset(Lorenz.Data.States), options, halfLife);
        Feed(stream);
        return Fitted(stream.Fit(replay: double.IsFinite(halfLife) ? null : Feed));

        static void Feed(Accumulator into)
        {
            foreach (double[] run in Lorenz.Runs)
            {
                foreach (double[] chunk in run.Chunk(3 * 211))
                    into.Add(chunk, Lorenz.Step);
                into.EndTrajectory();
            }
        }
    }

    private static (SindyModel, double[]) Fitted(SindyModel model) =>
        (model, [.. model.Fit.RSquared.Values, .. model.Fit.StandardErrors.Select(error => error.Value)]);

    private static NativeBlas Installed(Backend backend)
    {
        NativeBlas blas = NativeFinder.Find(backend == Backend.Mkl ? NativeKind.Mkl : NativeKind.OpenBlas).Library;
        Assert.SkipWhen(blas is null, $"{backend} is not here.");
        return blas;
    }
}
