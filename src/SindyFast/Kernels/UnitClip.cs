using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace SindyFast;

/// <summary>Shifts values and clips them to [0, 1], with the two sums that a search for the shift needs.</summary>
internal static class UnitClip
{
    /// <summary>destination = clip(values − shift, 0, 1). Returns its sum, and how many lie strictly inside.</summary>
    public static (double Sum, double Inside) Apply(ReadOnlySpan<double> values, double shift, Span<double> destination)
    {
        Bounds.Require(values.Length == destination.Length);
        var kernel = new Kernel(values, shift, destination);
        Simd.Run(ref kernel);
        return (kernel.Sum, values.Length - kernel.Clipped);
    }

    private ref struct Kernel(ReadOnlySpan<double> values, double shift, Span<double> destination) : IKernel
    {
        private const double JustBelowHalf = 0.49999999999999994;

        private readonly ref double values = ref MemoryMarshal.GetReference(values);
        private readonly ref double destination = ref MemoryMarshal.GetReference(destination);
        private readonly nint length = destination.Length;

        public double Sum { get; private set; }

        public double Clipped { get; private set; }

        [MethodImpl(Jit.Hot)]
        public void Run<TSimd, TVector>()
            where TSimd : struct, ISimd<TVector>
            where TVector : struct
        {
            Kernel local = this;
            TVector sums = default, counts = default;
            nint index = 0;
            for (; index + TSimd.Width <= local.length; index += TSimd.Width)
                local.Step<TSimd, TVector>(index, ref sums, ref counts);

            double sum = TSimd.Sum(sums), count = TSimd.Sum(counts);
            for (; index < local.length; index++)
                local.Step<Scalar, double>(index, ref sum, ref count);
            (Sum, Clipped) = (sum, count);
        }

        [MethodImpl(Jit.Inline)]
        private readonly void Step<TSimd, TVector>(nint index, ref TVector sums, ref TVector counts)
            where TSimd : struct, ISimd<TVector>
            where TVector : struct
        {
            TVector one = TSimd.Broadcast(1);
            TVector clipped = TSimd.Clamp(TSimd.Subtract(TSimd.Load(ref values, index), TSimd.Broadcast(shift)), default, one);
            TSimd.Store(clipped, ref destination, index);
            sums = TSimd.Add(sums, clipped);
            TVector centred = TSimd.Subtract(clipped, TSimd.Broadcast(0.5));
            counts = TSimd.Add(counts, TSimd.KeepWhereLarger(one, centred, TSimd.Broadcast(JustBelowHalf)));
        }
    }
}
