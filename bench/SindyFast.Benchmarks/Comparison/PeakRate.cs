using System.Runtime.CompilerServices;

namespace SindyFast.Benchmarks;

/// <summary>Multiply-adds on registers alone: the most that the processor can do.</summary>
internal struct PeakRate : IKernel
{
    private const int Rounds = 1_000_000;

    public double Flops { get; private set; }

    // Kept so that the sums are not optimised away.
    public double Result { get; private set; }

    /// <summary>Runs on some threads at once, and returns the operations done.</summary>
    public static double Burn(int threads)
    {
        double flops = 0;
        Parallel.For(0, threads, _ =>
        {
            var kernel = default(PeakRate);
            Simd.Run(ref kernel);
            flops = kernel.Flops;
        });
        return threads * flops;
    }

    [MethodImpl(Jit.Hot)]
    public void Run<TSimd, TVector>()
        where TSimd : struct, ISimd<TVector>
        where TVector : struct
    {
        TVector x = TSimd.Broadcast(1e-9);
        TVector a = TSimd.Broadcast(0), b = TSimd.Broadcast(1), c = TSimd.Broadcast(2), d = TSimd.Broadcast(3);
        TVector e = TSimd.Broadcast(4), f = TSimd.Broadcast(5), g = TSimd.Broadcast(6), h = TSimd.Broadcast(7);
        TVector i = TSimd.Broadcast(8), j = TSimd.Broadcast(9), k = TSimd.Broadcast(10), l = TSimd.Broadcast(11);
        for (int round = 0; round < Rounds; round++)
        {
            (a, b, c) = (TSimd.MultiplyAdd(x, x, a), TSimd.MultiplyAdd(x, x, b), TSimd.MultiplyAdd(x, x, c));
            (d, e, f) = (TSimd.MultiplyAdd(x, x, d), TSimd.MultiplyAdd(x, x, e), TSimd.MultiplyAdd(x, x, f));
            (g, h, i) = (TSimd.MultiplyAdd(x, x, g), TSimd.MultiplyAdd(x, x, h), TSimd.MultiplyAdd(x, x, i));
            (j, k, l) = (TSimd.MultiplyAdd(x, x, j), TSimd.MultiplyAdd(x, x, k), TSimd.MultiplyAdd(x, x, l));
        }

        Result = TSimd.Sum(a) + TSimd.Sum(b) + TSimd.Sum(c) + TSimd.Sum(d) + TSimd.Sum(e) + TSimd.Sum(f)
            + TSimd.Sum(g) + TSimd.Sum(h) + TSimd.Sum(i) + TSimd.Sum(j) + TSimd.Sum(k) + TSimd.Sum(l);
        Flops = 2.0 * 12 * Rounds * TSimd.Width;
    }
}
