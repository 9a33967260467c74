using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace SindyFast;

/// <summary>The vector operations that kernels are written in. The JIT specialises a kernel for each width.</summary>
internal interface ISimd<TVector>
    where TVector : struct
{
    /// <summary>The doubles in one vector.</summary>
    static abstract int Width { get; }

    /// <summary>Whether there are 32 vector registers rather than 16.</summary>
    static abstract bool HasManyRegisters { get; }

    static abstract TVector Broadcast(double value);

    static abstract TVector Load(ref double source, nint offset);

    static abstract void Store(TVector value, ref double destination, nint offset);

    static abstract TVector Add(TVector left, TVector right);

    static abstract TVector Subtract(TVector left, TVector right);

    static abstract TVector Multiply(TVector left, TVector right);

    /// <summary>left · right + addend, fused where the processor can.</summary>
    static abstract TVector MultiplyAdd(TVector left, TVector right, TVector addend);

    /// <summary>Limits values that are not NaN to a range.</summary>
    static abstract TVector Clamp(TVector value, TVector low, TVector high);

    static abstract TVector CopySign(TVector magnitude, TVector sign);

    /// <summary>The lanes of <paramref name="value"/> where |probe| exceeds the bound, and zero elsewhere.</summary>
    static abstract TVector KeepWhereLarger(TVector value, TVector probe, TVector bound);

    static abstract TVector Sin(TVector value);

    static abstract TVector Cos(TVector value);

    static abstract TVector Exp(TVector value);

    static abstract double Sum(TVector value);

    /// <summary>Adds the sums of four vectors to four consecutive doubles.</summary>
    static abstract void AddSums(TVector a, TVector b, TVector c, TVector d, ref double sums);
}

/// <summary>A loop with one body for every vector width. Its fields are its arguments, already checked.</summary>
internal interface IKernel
{
    void Run<TSimd, TVector>()
        where TSimd : struct, ISimd<TVector>
        where TVector : struct;
}

/// <summary>Runs kernels on the widest vectors that the processor accelerates.</summary>
internal static class Simd
{
    public static string Name =>
        Vector512.IsHardwareAccelerated ? "Vector512"
        : Vector256.IsHardwareAccelerated ? "Vector256"
        : Vector128.IsHardwareAccelerated ? "Vector128"
        : "scalar";

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Run<TKernel>(scoped ref TKernel kernel)
        where TKernel : struct, IKernel, allows ref struct
    {
        if (Vector512.IsHardwareAccelerated)
            kernel.Run<Simd512, Vector512<double>>();
        else if (Vector256.IsHardwareAccelerated)
            kernel.Run<Simd256, Vector256<double>>();
        else if (Vector128.IsHardwareAccelerated)
            kernel.Run<Simd128, Vector128<double>>();
        else
            kernel.Run<Scalar, double>();
    }
}
