using System.Runtime.InteropServices;

namespace SindyFast.Native.Tests;

public sealed class ThreadLimitTests : IDisposable
{
    private readonly ScratchFolder _scratch = new();

    private delegate int GetCount();

    private delegate void SetCount(int threads);

    private delegate int Exchange(int threads);

    public void Dispose() => _scratch.Dispose();

    [Theory, InlineData(Installed.Mkl), InlineData(Installed.OpenBlas)]
    public async Task Each_concurrent_call_keeps_its_own_limit_from_start_to_end(string kind)
    {
        NativeBlas blas = Spy(kind);

        // Two may come out as one: MKL counts physical cores.
        double[][] alone = [[1, 1], Observe(blas, threads: 2)];
        Assert.InRange(alone[1][0], kind == Installed.Mkl ? 1 : Math.Min(2, Environment.ProcessorCount), 2);
        long calls = blas.Calls;

        await Task.WhenAll(new[] { 1, 1, 1, 2, 2 }.Select(threads => Task.Factory.StartNew(
            () =>
            {
                for (int repeat = 0; repeat < 40; repeat++)
                    Assert.Equal(alone[threads - 1], Observe(blas, threads));
            },
            TaskCreationOptions.LongRunning)));

        Assert.Equal(calls + 200, blas.Calls);
    }

    [Theory, InlineData(Installed.Mkl), InlineData(Installed.OpenBlas)]
    public async Task One_thread_calls_run_side_by_side(string kind)
    {
        NativeBlas blas = Spy(kind);

        double[] met = await Task.WhenAll(Enumerable.Range(0, 2).Select(_ => Task.Factory.StartNew(
            () =>
            {
                double[] result = [0];
                blas.TriangularSolve([1], 1, result, 1, threads: 1);
                return result[0];
            },
            TaskCreationOptions.LongRunning)));

        Assert.Equal([1, 1], met);
    }

    [Fact]
    public void OpenBlas_gets_the_hosts_count_back()
    {
        NativeBlas blas = Spy(Installed.OpenBlas);
        GetCount get = Export<GetCount>(blas, "openblas_get_num_threads");
        SetCount set = Export<SetCount>(blas, "openblas_set_num_threads");
        int original = get();
        set(3);

        Assert.Equal([1, 1], Observe(blas, threads: 1));
        Assert.Equal(3, get());
        set(original);
    }

    [Fact]
    public void Mkl_gets_the_calling_threads_count_back()
    {
        NativeBlas blas = Spy(Installed.Mkl);
        Exchange exchange = Export<Exchange>(blas, "MKL_Set_Num_Threads_Local");
        int original = exchange(3);

        Assert.Equal([1, 1], Observe(blas, threads: 1));
        Assert.Equal(3, exchange(original));
    }

    private static T Export<T>(NativeBlas blas, string name) =>
        Marshal.GetDelegateForFunctionPointer<T>(NativeLibrary.GetExport(NativeLibrary.Load(blas.Location), name));

    private static double[] Observe(NativeBlas spy, int threads)
    {
        double[] seen = [0, 0];
        spy.TriangularSolve([1], 1, seen, 2, threads);
        return seen;
    }

    /// <summary>
    /// The real library, but for triangular solves of order 1. With two columns, they return the thread count before
    /// and after a pause. With one, they wait for a second caller and return whether it came.
    /// </summary>
    private NativeBlas Spy(string kind)
    {
        string count = kind == Installed.Mkl ? "MKL_Get_Max_Threads" : "openblas_get_num_threads";
        string source = $$"""
            int {{count}}(void);
            static _Atomic int callers;

            void dtrsm_(void *side, void *uplo, void *trans, void *diag, int *m, int *n, void *alpha,
                        void *a, void *lda, double *b, void *ldb)
            {
                if (*m != 1) {
                    REAL(dtrsm_)(side, uplo, trans, diag, m, n, alpha, a, lda, b, ldb, 1L, 1L, 1L, 1L);
                } else if (*n == 2) {
                    b[0] = {{count}}();
                    usleep(300);
                    b[1] = {{count}}();
                } else {
                    callers++;
                    for (int i = 0; i < 20000 && callers < 2; i++)
                        usleep(1000);
                    b[0] = callers == 2;
                }
            }
            """;
        string library = Shim.Compile(_scratch, "libspy.so", source, Installed.Library(kind));
        NativeBlas spy = Installed.SearchFile(kind, library).Library;
        bool serial = kind == Installed.OpenBlas && Export<GetCount>(spy, "openblas_get_parallel")() == 0;
        Assert.SkipWhen(serial, "This OpenBLAS was built without threads.");
        return spy;
    }
}
