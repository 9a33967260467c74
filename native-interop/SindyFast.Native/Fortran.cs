namespace SindyFast.Native;

/// <summary>The BLAS and LAPACK routines in the Fortran calling convention. Nothing is checked here.</summary>
/// <remarks>
/// Every argument goes by address, and each character argument adds a hidden length at the end. Integers are held in
/// 64 bits: on a little-endian machine, a library with 32-bit integers reads the same value from the same address.
/// So an ILP64 build works too, as does MKL under <c>MKL_INTERFACE_LAYER=ILP64</c>. This would not hold for a routine
/// that takes an array of integers.
/// </remarks>
internal sealed unsafe class Fortran(Exports exports, string product)
{
    private readonly void* _dpotrf = exports.Required("dpotrf_", product);
    private readonly void* _dpotrs = exports.Required("dpotrs_", product);
    private readonly void* _dtrsm = exports.Required("dtrsm_", product);
    private readonly void* _dgeqrf = exports.Required("dgeqrf_", product);
    private readonly void* _dsyrk = exports.Optional("dsyrk_");
    private readonly void* _dgemm = exports.Optional("dsyrk_") == null ? exports.Required("dgemm_", product) : null;
    private long _calls;

    public long Calls => Interlocked.Read(ref _calls);

    public bool HasSyrk => _dsyrk != null;

    /// <summary>A = UᵀU in place. Returns LAPACK's <c>info</c>, as do the other LAPACK routines.</summary>
    public int Potrf(long n, double* a)
    {
        var dpotrf = (delegate* unmanaged[Cdecl]<byte*, long*, double*, long*, long*, nuint, void>)Counted(_dpotrf);
        byte upper = (byte)'U';
        long info = 0;
        dpotrf(&upper, &n, a, &n, &info, 1);
        return (int)info;
    }

    /// <summary>B ← (UᵀU)⁻¹B.</summary>
    public int Potrs(long n, long count, double* u, double* b)
    {
        var dpotrs = (delegate* unmanaged[Cdecl]<
            byte*, long*, long*, double*, long*, double*, long*, long*, nuint, void>)Counted(_dpotrs);
        byte upper = (byte)'U';
        long info = 0;
        dpotrs(&upper, &n, &count, u, &n, b, &n, &info, 1);
        return (int)info;
    }

    /// <summary>B ← U⁻¹B.</summary>
    public void Trsm(long n, long count, double* u, double* b)
    {
        var dtrsm = (delegate* unmanaged[Cdecl]<
            byte*, byte*, byte*, byte*, long*, long*, double*, double*, long*, double*, long*,
            nuint, nuint, nuint, nuint, void>)Counted(_dtrsm);
        byte left = (byte)'L', upper = (byte)'U', plain = (byte)'N', nonUnit = (byte)'N';
        double one = 1;
        dtrsm(&left, &upper, &plain, &nonUnit, &n, &count, &one, u, &n, b, &n, 1, 1, 1, 1);
    }

    /// <summary>The upper triangle of C += AᵀA, where A is k × n.</summary>
    public void Syrk(long n, long k, double* a, long lda, double* c)
    {
        var dsyrk = (delegate* unmanaged[Cdecl]<
            byte*, byte*, long*, long*, double*, double*, long*, double*, double*, long*,
            nuint, nuint, void>)Counted(_dsyrk);
        byte upper = (byte)'U', transposed = (byte)'T';
        double one = 1;
        dsyrk(&upper, &transposed, &n, &k, &one, a, &lda, &one, c, &n, 1, 1);
    }

    /// <summary>C += AᵀB, where A is k × m, B is k × n, and both have the leading dimension ld.</summary>
    public void Gemm(long m, long n, long k, double* a, double* b, long ld, double* c, long ldc)
    {
        var dgemm = (delegate* unmanaged[Cdecl]<
            byte*, byte*, long*, long*, long*, double*, double*, long*, double*, long*, double*, double*, long*,
            nuint, nuint, void>)Counted(_dgemm);
        byte transposed = (byte)'T', plain = (byte)'N';
        double one = 1;
        dgemm(&transposed, &plain, &m, &n, &k, &one, a, &ld, b, &ld, &one, c, &ldc, 1, 1);
    }

    /// <summary>A = QR in place. With a length of -1, only writes the best length to <c>work[0]</c>.</summary>
    public int Geqrf(long m, long n, double* a, long lda, double* tau, double* work, long workLength)
    {
        var dgeqrf = (delegate* unmanaged[Cdecl]<
            long*, long*, double*, long*, double*, double*, long*, long*, void>)Counted(_dgeqrf);
        long info = 0;
        dgeqrf(&m, &n, a, &lda, tau, work, &workLength, &info);
        return (int)info;
    }

    private void* Counted(void* routine)
    {
        Interlocked.Increment(ref _calls);
        return routine;
    }
}
