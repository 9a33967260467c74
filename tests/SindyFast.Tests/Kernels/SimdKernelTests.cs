using System.Runtime.Intrinsics;

namespace SindyFast.Tests;

public class SimdKernelTests
{
    // The runtime ignores a switch that it does not know, so CI states the width that each run must get.
    private static string Expected =>
        Environment.GetEnvironmentVariable("SINDYFAST_EXPECT_SIMD") is { Length: > 0 } stated
        ? stated
        : Vector512.IsHardwareAccelerated ? "Vector512"
        : Vector256.IsHardwareAccelerated ? "Vector256"
        : Vector128.IsHardwareAccelerated ? "Vector128"
        : "scalar";

    [Fact]
    public void The_reported_width_is_the_expected_one() => Assert.Equal(Expected, Simd.Name);

    [Fact]
    public void Kernels_run_at_the_expected_width()
    {
        var probe = default(WidthProbe);
        Simd.Run(ref probe);
        Assert.Equal(Expected, probe.Lanes == 1 ? "scalar" : $"Vector{64 * probe.Lanes}");
    }

    private struct WidthProbe : IKernel
    {
        public int Lanes { get; private set; }

        public void Run<TSimd, TVector>()
            where TSimd : struct, ISimd<TVector>
            where TVector : struct => Lanes = TSimd.Width;
    }
}
