namespace SindyFast.Native.Tests;

public sealed class FinderTests : IDisposable
{
    private readonly ScratchFolder _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Theory, InlineData(Installed.Mkl, @"^20\d\d\.[\d.]+$"), InlineData(Installed.OpenBlas, @"^\d+\.\d+\.\d+")]
    public void A_library_is_found_once_and_knows_its_version(string kind, string version)
    {
        NativeBlas blas = Installed.Library(kind);

        Assert.Equal(kind, blas.Kind.ToString());
        Assert.Matches(version, blas.Version);
        Assert.Same(blas, NativeFinder.Find(blas.Kind).Library);
    }

    [Theory, InlineData(Installed.Mkl), InlineData(Installed.OpenBlas)]
    public void Calls_are_counted_from_after_the_self_check(string kind)
    {
        NativeBlas blas = Installed.SearchFile(kind, Installed.Library(kind).Location).Library;

        Assert.Equal(0, blas.Calls);
        blas.Cholesky([4], 1, 1);
        Assert.Equal(1, blas.Calls);
    }

    [Theory, InlineData(Installed.Mkl, "SINDYFAST_MKL"), InlineData(Installed.OpenBlas, "SINDYFAST_OPENBLAS")]
    public void A_named_file_is_the_only_one_tried(string kind, string variable)
    {
        string missing = _scratch.PathOf("missing.so");

        Assert.Equal($"{missing} (from {variable}): no such file", Refusal(kind, missing));
    }

    [Fact]
    public void An_empty_variable_counts_as_unset()
    {
        Assert.Equal(Candidate.All(NativeKind.Mkl, _ => null), Candidate.All(NativeKind.Mkl, _ => ""));
    }

    [Fact]
    public void What_is_not_a_library_is_refused_in_one_line()
    {
        string text = _scratch.Write("text.so", new string('x', 200));

        Assert.StartsWith($"{text} (from SINDYFAST_MKL): ", Refusal(Installed.Mkl, text));
        Assert.EndsWith("a folder, not a file", Refusal(Installed.Mkl, _scratch.Root));
        Assert.StartsWith("a?b?[2J (from", Refusal(Installed.Mkl, "a\nb\e[2J"));
    }

    [Theory]
    [InlineData(Installed.Mkl, Installed.OpenBlas, "not a usable MKL")]
    [InlineData(Installed.OpenBlas, Installed.Mkl, "not a usable OpenBLAS")]
    public void One_library_is_not_taken_for_the_other(string wanted, string given, string reason)
    {
        Assert.Contains(reason, Refusal(wanted, Installed.Library(given).Location));
    }

    [Fact]
    public void A_library_without_LAPACK_is_refused()
    {
        string library = Shim.Compile(_scratch, "libpart.so", """
            void MKL_Get_Version_String(char *text, int length) { }
            int MKL_Set_Num_Threads_Local(int threads) { return 0; }
            """);

        Assert.EndsWith("does not export dpotrf_", Refusal(Installed.Mkl, library));
    }

    [Theory]
    [InlineData("dpotrf_", "Cholesky factorisation")]
    [InlineData("dpotrs_", "Cholesky solve")]
    [InlineData("dtrsm_", "triangular solve")]
    [InlineData("dsyrk_", "matrix product")]
    [InlineData("dgeqrf_", "QR factorisation")]
    public void A_library_with_a_broken_routine_is_refused(string symbol, string routine)
    {
        NativeBlas real = Installed.Library(Installed.OpenBlas);
        string library = Shim.Compile(_scratch, "libbroken.so", $"void {symbol}(void) {{ }}", real);

        Assert.Contains($"its {routine} gave a wrong answer", Refusal(Installed.OpenBlas, library));
    }

    [Fact]
    public void A_library_with_64_bit_integers_works()
    {
        // MKL exports its ILP64 routines with a suffix. Each forwarder passes on as many words as the longest takes.
        string words = string.Join(", ", Enumerable.Range(0, 15).Select(i => $"a{i}"));
        string parameters = words.Replace("a", "void *a", StringComparison.Ordinal);
        string source = string.Join('\n', new[] { "dpotrf_", "dpotrs_", "dtrsm_", "dgemm_", "dgeqrf_" }
            .Select(name => $"void {name}({parameters}) {{ REAL({name}64_)({words}); }}"));
        string library = Shim.Compile(_scratch, "libilp64.so", source, Installed.Library(Installed.Mkl));

        NativeSearch search = Installed.SearchFile(Installed.Mkl, library);

        Assert.Empty(search.Attempts);
        Assert.True(search.Library.Cholesky([4, 2, 2, 10], 2, 1));
        Assert.False(search.Library.Cholesky([1, 2, 2, 1], 2, 1));
    }

    [Fact]
    public void The_search_goes_on_past_failures_to_MKLROOT_and_lists_them()
    {
        Assert.SkipWhen(NativeFinder.Search(NativeKind.Mkl, _ => null).Library is not null, "MKL is on the path.");
        string library = Shim.Compile(_scratch, "lib/intel64/libmkl_rt.so.2", "", Installed.Library(Installed.Mkl));
        _scratch.Write("lib/libmkl_rt.so", new string('x', 200));

        NativeSearch search = NativeFinder.Search(NativeKind.Mkl, name => name == "MKLROOT" ? _scratch.Root : null);

        Assert.Equal(library, search.Library.Location);
        Assert.Equal(10, search.Attempts.Count);
        Assert.Equal(
            ["libmkl_rt.so", "libmkl_rt.so.3", "libmkl_rt.so.2", "libmkl_rt.so.1"],
            search.Attempts.Take(4).Select(line => line.Split(':')[0]));
        Assert.Contains("ELF", search.Attempts[4]);
        Assert.EndsWith("lib/libmkl_rt.so.3 (from MKLROOT): no such file", search.Attempts[5]);
    }

    private static string Refusal(string kind, string file)
    {
        NativeSearch search = Installed.SearchFile(kind, file);
        Assert.Null(search.Library);
        string line = Assert.Single(search.Attempts);
        Assert.DoesNotContain(line, char.IsControl);
        return line;
    }
}
