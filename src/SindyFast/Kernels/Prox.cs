using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace SindyFast;

/// <summary>Hard and soft thresholding, fused with the distance that the result moved. NaN passes through.</summary>
internal static class Prox
{
    /// <summary>Keeps the values larger in size than their thresholds. Returns ‖new − old destination‖.</summary>
    public static double Hard(ReadOnlySpan<double> values, ReadOnlySpan<double> thresholds, Span<double> destination) =>
        Apply(values, thresholds, destination, shrink: false);

    /// <summary>Moves each value towards zero by its threshold. Returns ‖new − old destination‖.</summary>
    public static double Soft(ReadOnlySpan<double> values, ReadOnlySpan<double> thresholds, Span<double> destination) =>
        Apply(values, thresholds, destination, shrink: true);

    private static double Apply(
        ReadOnlySpan<double> values, ReadOnlySpan<double> thresholds, Span<double> destination, bool shrink)
    {
        Bounds.Require(values.Length == destination.Length && thresholds.Length == destination.Length);
        var kernel = new Kernel(values, thresholds, destination, shrink);
        Simd.Run(ref kernel);
        return Math.Sqrt(kernel.SquaredChange);
    }

    private ref struct Kernel(
        ReadOnlySpan<double> values, ReadOnlySpan<double> thresholds, Span<double> destination, bool shrink) : IKernel
    {
        private readonly ref double values = ref MemoryMarshal.GetReference(values);
        private readonly ref double thresholds = ref MemoryMarshal.GetReference(thresholds);
        private readonly ref double destination = ref MemoryMarshal.GetReference(destination);
        private readonly nint length = destination.Length;

        public double SquaredChange { get; private set; }

        [MethodImpl(Jit.Hot)]
        public void Run<TSimd, TVector>()
            where TSimd : struct, ISimd<TVector>
            where TVector : struct
        {
            Kernel local = this;
            TVector squares = default;
            nint index = 0;
            for (; index + TSimd.Width <= local.length; index += TSimd.Width)
                squares = local.Step<TSimd, TVector>(index, squares);

            double total = TSimd.Sum(squares);
            for (; index < local.length; index++)
                total = local.Step<Scalar, double>(index, total);
            SquaredChange = total;
        }

        [MethodImpl(Jit.Inline)]
        private readonly TVector Step<TSimd, TVector>(nint index, TVector squares)
            where TSimd : struct, ISimd<TVector>
            where TVector : struct
        {
            TVector value = TSimd.Load(ref values, index), threshold = TSimd.Load(ref thresholds, index);
            TVector moved = shrink ? TSimd.Subtract(value, TSimd.CopySign(threshold, value)) : value;
            TVector kept = TSimd.KeepWhereLarger(moved, value, threshold);
            TVector change = TSimd.Subtract(kept, TSimd.Load(ref destination, index));
            TSimd.Store(kept, ref destination, index);
            return TSimd.MultiplyAdd(change, change, squares);
        }
    }
}
