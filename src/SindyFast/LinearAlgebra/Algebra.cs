using SindyFast.Native;

namespace SindyFast;

/// <summary>Chooses managed or native code for each operation by its size, and remembers who did the work.</summary>
internal sealed class Algebra
{
    // The order from which native code is as fast as ours, or faster. perf-results/crossovers.md has the measurements.
    private const int NativeOrder = 4000;

    // A native product computes the whole triangle, so it can win only where ours skips less than the rest of it.
    private const double NativeProductShare = 0.9;

    private readonly Backend requested;
    private readonly ManagedAlgebra managed;
    private NativeAlgebra? native;
    private Backend nativeKind;
    private bool searched;

    public Algebra(Backend requested, Workers workers)
    {
        this.requested = requested;
        Workers = workers;
        managed = new ManagedAlgebra(workers);
        if (IsNamed)
            Load();
        Reset();
    }

    public Workers Workers { get; }

    /// <summary>The native back end if it did any work since <see cref="Reset"/>, and otherwise the managed one.</summary>
    public Backend Used { get; private set; }

    /// <summary>How often a Cholesky factorisation was asked for since <see cref="Reset"/>.</summary>
    public int Factorizations { get; private set; }

    private bool IsNamed => requested is Backend.Mkl or Backend.OpenBlas;

    public void Reset() => (Used, Factorizations) = (IsNamed ? requested : Backend.Managed, 0);

    public ILinearAlgebra ForCholesky(int order)
    {
        Factorizations++;
        return Choose(order >= NativeOrder);
    }

    public ILinearAlgebra ForSolve(int order) => Choose(order >= NativeOrder);

    // LAPACK's QR cannot skip the triangle's zeros, and is slower at every size.
    public ILinearAlgebra ForQr() => Choose(nativeIsFaster: false);

    /// <summary>The native back end, if its whole symmetric product is faster than so many managed inner products.</summary>
    public NativeAlgebra? ForProduct(int columns, int products) =>
        columns >= NativeOrder && products >= NativeProductShare * columns * columns / 2 ? Native() : null;

    private ILinearAlgebra Choose(bool nativeIsFaster) =>
        (IsNamed || nativeIsFaster ? Native() : null) ?? (ILinearAlgebra)managed;

    private NativeAlgebra? Native()
    {
        Load();
        if (native is not null)
            Used = nativeKind;
        return native;
    }

    private void Load()
    {
        if (!searched && BackendInfo.Load(requested) is NativeBlas blas)
            (native, nativeKind) = (new NativeAlgebra(blas, Workers), BackendInfo.KindOf(blas));
        searched = true;
    }
}
