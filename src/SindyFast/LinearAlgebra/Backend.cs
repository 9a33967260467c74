namespace SindyFast;

/// <summary>Who does the factorisations and solves. The pass over the samples is managed SIMD on all of them.</summary>
public enum Backend
{
    /// <summary>Managed code, and from the sizes where it is faster, the first of MKL and OpenBLAS that works.</summary>
    Auto,

    /// <summary>Intel's MKL, at every size.</summary>
    Mkl,

    /// <summary>OpenBLAS, at every size.</summary>
    OpenBlas,

    /// <summary>The engine's own SIMD code, which needs no install.</summary>
    Managed,
}
