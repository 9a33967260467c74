using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.Arm;
using System.Runtime.Intrinsics.X86;

namespace SindyFast;

/// <summary>AVX-512.</summary>
internal readonly struct Simd512 : ISimd<Vector512<double>>
{
    public static int Width => Vector512<double>.Count;

    public static bool HasManyRegisters => true;

    [MethodImpl(Jit.Inline)]
    public static Vector512<double> Broadcast(double value) => Vector512.Create(value);

    [MethodImpl(Jit.Inline)]
    public static Vector512<double> Load(ref double source, nint offset) => Vector512.LoadUnsafe(ref source, (nuint)offset);

    [MethodImpl(Jit.Inline)]
    public static void Store(Vector512<double> value, ref double destination, nint offset) =>
        value.StoreUnsafe(ref destination, (nuint)offset);

    [MethodImpl(Jit.Inline)]
    public static Vector512<double> Add(Vector512<double> left, Vector512<double> right) => left + right;

    [MethodImpl(Jit.Inline)]
    public static Vector512<double> Clamp(Vector512<double> value, Vector512<double> low, Vector512<double> high) =>
        Vector512.MinNative(Vector512.MaxNative(value, low), high);

    [MethodImpl(Jit.Inline)]
    public static Vector512<double> Subtract(Vector512<double> left, Vector512<double> right) => left - right;

    [MethodImpl(Jit.Inline)]
    public static Vector512<double> Multiply(Vector512<double> left, Vector512<double> right) => left * right;

    [MethodImpl(Jit.Inline)]
    public static Vector512<double> MultiplyAdd(Vector512<double> left, Vector512<double> right, Vector512<double> addend) =>
        Vector512.MultiplyAddEstimate(left, right, addend);

    [MethodImpl(Jit.Inline)]
    public static Vector512<double> CopySign(Vector512<double> magnitude, Vector512<double> sign) =>
        Vector512.CopySign(magnitude, sign);

    [MethodImpl(Jit.Inline)]
    public static Vector512<double> KeepWhereLarger(
        Vector512<double> value, Vector512<double> probe, Vector512<double> bound) =>
        Vector512.AndNot(value, Vector512.LessThanOrEqual(Vector512.Abs(probe), bound));

    [MethodImpl(Jit.Inline)]
    public static Vector512<double> Sin(Vector512<double> value) => Vector512.Sin(value);

    [MethodImpl(Jit.Inline)]
    public static Vector512<double> Cos(Vector512<double> value) => Vector512.Cos(value);

    [MethodImpl(Jit.Inline)]
    public static Vector512<double> Exp(Vector512<double> value) => Vector512.Exp(value);

    [MethodImpl(Jit.Inline)]
    public static double Sum(Vector512<double> value) => Vector512.Sum(value);

    [MethodImpl(Jit.Inline)]
    public static void AddSums(
        Vector512<double> a, Vector512<double> b, Vector512<double> c, Vector512<double> d, ref double sums)
    {
        // Interleaving halves the number of vectors at each step, where four separate sums would each take three steps.
        Vector512<double> ab = Avx512F.UnpackLow(a, b) + Avx512F.UnpackHigh(a, b);
        Vector512<double> cd = Avx512F.UnpackLow(c, d) + Avx512F.UnpackHigh(c, d);
        Vector512<double> all = Avx512F.PermuteVar8x64x2(ab, Vector512.Create(0L, 1, 8, 9, 4, 5, 12, 13), cd)
            + Avx512F.PermuteVar8x64x2(ab, Vector512.Create(2L, 3, 10, 11, 6, 7, 14, 15), cd);
        (Vector256.LoadUnsafe(ref sums) + (all.GetLower() + all.GetUpper())).StoreUnsafe(ref sums);
    }
}

/// <summary>AVX2.</summary>
internal readonly struct Simd256 : ISimd<Vector256<double>>
{
    public static int Width => Vector256<double>.Count;

    public static bool HasManyRegisters => Avx512F.IsSupported;

    [MethodImpl(Jit.Inline)]
    public static Vector256<double> Broadcast(double value) => Vector256.Create(value);

    [MethodImpl(Jit.Inline)]
    public static Vector256<double> Load(ref double source, nint offset) => Vector256.LoadUnsafe(ref source, (nuint)offset);

    [MethodImpl(Jit.Inline)]
    public static void Store(Vector256<double> value, ref double destination, nint offset) =>
        value.StoreUnsafe(ref destination, (nuint)offset);

    [MethodImpl(Jit.Inline)]
    public static Vector256<double> Add(Vector256<double> left, Vector256<double> right) => left + right;

    [MethodImpl(Jit.Inline)]
    public static Vector256<double> Clamp(Vector256<double> value, Vector256<double> low, Vector256<double> high) =>
        Vector256.MinNative(Vector256.MaxNative(value, low), high);

    [MethodImpl(Jit.Inline)]
    public static Vector256<double> Subtract(Vector256<double> left, Vector256<double> right) => left - right;

    [MethodImpl(Jit.Inline)]
    public static Vector256<double> Multiply(Vector256<double> left, Vector256<double> right) => left * right;

    [MethodImpl(Jit.Inline)]
    public static Vector256<double> MultiplyAdd(Vector256<double> left, Vector256<double> right, Vector256<double> addend) =>
        Vector256.MultiplyAddEstimate(left, right, addend);

    [MethodImpl(Jit.Inline)]
    public static Vector256<double> CopySign(Vector256<double> magnitude, Vector256<double> sign) =>
        Vector256.CopySign(magnitude, sign);

    [MethodImpl(Jit.Inline)]
    public static Vector256<double> KeepWhereLarger(
        Vector256<double> value, Vector256<double> probe, Vector256<double> bound) =>
        Vector256.AndNot(value, Vector256.LessThanOrEqual(Vector256.Abs(probe), bound));

    [MethodImpl(Jit.Inline)]
    public static Vector256<double> Sin(Vector256<double> value) => Vector256.Sin(value);

    [MethodImpl(Jit.Inline)]
    public static Vector256<double> Cos(Vector256<double> value) => Vector256.Cos(value);

    [MethodImpl(Jit.Inline)]
    public static Vector256<double> Exp(Vector256<double> value) => Vector256.Exp(value);

    [MethodImpl(Jit.Inline)]
    public static double Sum(Vector256<double> value) => Vector256.Sum(value);

    [MethodImpl(Jit.Inline)]
    public static void AddSums(
        Vector256<double> a, Vector256<double> b, Vector256<double> c, Vector256<double> d, ref double sums)
    {
        Vector256<double> ab = Avx.HorizontalAdd(a, b);
        Vector256<double> cd = Avx.HorizontalAdd(c, d);
        Vector256<double> all = Avx.Permute2x128(ab, cd, 0x20) + Avx.Permute2x128(ab, cd, 0x31);
        (Vector256.LoadUnsafe(ref sums) + all).StoreUnsafe(ref sums);
    }
}

/// <summary>SSE or Arm Neon.</summary>
internal readonly struct Simd128 : ISimd<Vector128<double>>
{
    public static int Width => Vector128<double>.Count;

    public static bool HasManyRegisters => AdvSimd.Arm64.IsSupported;

    [MethodImpl(Jit.Inline)]
    public static Vector128<double> Broadcast(double value) => Vector128.Create(value);

    [MethodImpl(Jit.Inline)]
    public static Vector128<double> Load(ref double source, nint offset) => Vector128.LoadUnsafe(ref source, (nuint)offset);

    [MethodImpl(Jit.Inline)]
    public static void Store(Vector128<double> value, ref double destination, nint offset) =>
        value.StoreUnsafe(ref destination, (nuint)offset);

    [MethodImpl(Jit.Inline)]
    public static Vector128<double> Add(Vector128<double> left, Vector128<double> right) => left + right;

    [MethodImpl(Jit.Inline)]
    public static Vector128<double> Clamp(Vector128<double> value, Vector128<double> low, Vector128<double> high) =>
        Vector128.MinNative(Vector128.MaxNative(value, low), high);

    [MethodImpl(Jit.Inline)]
    public static Vector128<double> Subtract(Vector128<double> left, Vector128<double> right) => left - right;

    [MethodImpl(Jit.Inline)]
    public static Vector128<double> Multiply(Vector128<double> left, Vector128<double> right) => left * right;

    [MethodImpl(Jit.Inline)]
    public static Vector128<double> MultiplyAdd(Vector128<double> left, Vector128<double> right, Vector128<double> addend) =>
        Vector128.MultiplyAddEstimate(left, right, addend);

    [MethodImpl(Jit.Inline)]
    public static Vector128<double> CopySign(Vector128<double> magnitude, Vector128<double> sign) =>
        Vector128.CopySign(magnitude, sign);

    [MethodImpl(Jit.Inline)]
    public static Vector128<double> KeepWhereLarger(
        Vector128<double> value, Vector128<double> probe, Vector128<double> bound) =>
        Vector128.AndNot(value, Vector128.LessThanOrEqual(Vector128.Abs(probe), bound));

    [MethodImpl(Jit.Inline)]
    public static Vector128<double> Sin(Vector128<double> value) => Vector128.Sin(value);

    [MethodImpl(Jit.Inline)]
    public static Vector128<double> Cos(Vector128<double> value) => Vector128.Cos(value);

    [MethodImpl(Jit.Inline)]
    public static Vector128<double> Exp(Vector128<double> value) => Vector128.Exp(value);

    [MethodImpl(Jit.Inline)]
    public static double Sum(Vector128<double> value) => Vector128.Sum(value);

    [MethodImpl(Jit.Inline)]
    public static void AddSums(
        Vector128<double> a, Vector128<double> b, Vector128<double> c, Vector128<double> d, ref double sums)
    {
        Scalar.AddSums(Sum(a), Sum(b), Sum(c), Sum(d), ref sums);
    }
}

/// <summary>One lane: the ends of vector loops, and processors with no SIMD.</summary>
internal readonly struct Scalar : ISimd<double>
{
    public static int Width => 1;

    public static bool HasManyRegisters => false;

    [MethodImpl(Jit.Inline)]
    public static double Broadcast(double value) => value;

    [MethodImpl(Jit.Inline)]
    public static double Load(ref double source, nint offset) => Unsafe.Add(ref source, offset);

    [MethodImpl(Jit.Inline)]
    public static void Store(double value, ref double destination, nint offset) =>
        Unsafe.Add(ref destination, offset) = value;

    [MethodImpl(Jit.Inline)]
    public static double Add(double left, double right) => left + right;

    [MethodImpl(Jit.Inline)]
    public static double Clamp(double value, double low, double high) =>
        double.MinNative(double.MaxNative(value, low), high);

    [MethodImpl(Jit.Inline)]
    public static double Subtract(double left, double right) => left - right;

    [MethodImpl(Jit.Inline)]
    public static double Multiply(double left, double right) => left * right;

    [MethodImpl(Jit.Inline)]
    public static double MultiplyAdd(double left, double right, double addend) =>
        double.MultiplyAddEstimate(left, right, addend);

    [MethodImpl(Jit.Inline)]
    public static double CopySign(double magnitude, double sign) => Math.CopySign(magnitude, sign);

    [MethodImpl(Jit.Inline)]
    public static double KeepWhereLarger(double value, double probe, double bound) => Math.Abs(probe) <= bound ? 0 : value;

    [MethodImpl(Jit.Inline)]
    public static double Sin(double value) => Math.Sin(value);

    [MethodImpl(Jit.Inline)]
    public static double Cos(double value) => Math.Cos(value);

    [MethodImpl(Jit.Inline)]
    public static double Exp(double value) => Math.Exp(value);

    [MethodImpl(Jit.Inline)]
    public static double Sum(double value) => value;

    [MethodImpl(Jit.Inline)]
    public static void AddSums(double a, double b, double c, double d, ref double sums)
    {
        sums += a;
        Unsafe.Add(ref sums, 1) += b;
        Unsafe.Add(ref sums, 2) += c;
        Unsafe.Add(ref sums, 3) += d;
    }
}
