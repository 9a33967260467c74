using SindyFast.Native;

namespace SindyFast.Tests;

// Native calls are counted for the whole process, so nothing else may run meanwhile.
[CollectionDefinition(nameof(BackendAgreementTests), DisableParallelization = true)]
[Collection(nameof(BackendAgreementTests))]
public class BackendAgreementTests
{
    private static readonly Experiment Ring = Systems.Lorenz96(variables: 20, runs: 10);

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

    private static NativeBlas Installed(Backend backend)
    {
        NativeBlas blas = NativeFinder.Find(backend == Backend.Mkl ? NativeKind.Mkl : NativeKind.OpenBlas).Library;
        Assert.SkipWhen(blas is null, $"{backend} is not here.");
        return blas;
    }
}
