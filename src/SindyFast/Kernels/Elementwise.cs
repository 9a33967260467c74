using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace SindyFast;

/// <summary>One element-wise step over columns that the operation holds references to.</summary>
internal interface IElementStep
{
    /// <summary>Processes one vector's worth of elements from <paramref name="index"/>.</summary>
    void At<TSimd, TVector>(nint index)
        where TSimd : struct, ISimd<TVector>
        where TVector : struct;
}

/// <summary>
/// The element-wise loops of the fused pass that TensorPrimitives lacks, or where its overlap and alignment checks
/// would cost more than the work on a column of a tile.
/// </summary>
internal static class Elementwise
{
    /// <summary>destination = left · right.</summary>
    [MethodImpl(Jit.Inline)]
    public static void Multiply(ReadOnlySpan<double> left, ReadOnlySpan<double> right, Span<double> destination)
    {
        Bounds.Require(left.Length == destination.Length && right.Length == destination.Length);
        Run(new Product(left, right, destination), destination.Length);
    }

    /// <summary>destination[i] = (values[i + 2] − values[i]) · scale.</summary>
    [MethodImpl(Jit.Inline)]
    public static void CentralDifference(ReadOnlySpan<double> values, double scale, Span<double> destination)
    {
        Bounds.Require(values.Length - 2 == destination.Length);
        Run(new Difference(values, scale, destination), destination.Length);
    }

    /// <summary>
    /// destination[i] = before[i] · (values[i + 1] − values[i]) + after[i] · (values[i + 2] − values[i + 1]).
    /// </summary>
    [MethodImpl(Jit.Inline)]
    public static void WeightedDifference(
        ReadOnlySpan<double> values, ReadOnlySpan<double> before, ReadOnlySpan<double> after, Span<double> destination)
    {
        int length = destination.Length;
        Bounds.Require(values.Length - 2 == length && before.Length == length && after.Length == length);
        Run(new UnevenDifference(values, before, after, destination), length);
    }

    /// <summary>Takes a step for each of so many elements, which its columns must hold.</summary>
    [MethodImpl(Jit.Inline)]
    public static void Run<TStep>(TStep step, int length)
        where TStep : struct, IElementStep, allows ref struct
    {
        var kernel = new Loop<TStep>(step, length);
        Simd.Run(ref kernel);
    }

    private readonly ref struct Loop<TStep>(TStep step, nint length) : IKernel
        where TStep : struct, IElementStep, allows ref struct
    {
        private readonly TStep step = step;

        [MethodImpl(Jit.Inline)]
        public void Run<TSimd, TVector>()
            where TSimd : struct, ISimd<TVector>
            where TVector : struct
        {
            TStep local = step;
            nint index = 0, end = length, width = TSimd.Width;
            for (; index + (4 * width) <= end; index += 4 * width)
            {
                local.At<TSimd, TVector>(index);
                local.At<TSimd, TVector>(index + width);
                local.At<TSimd, TVector>(index + (2 * width));
                local.At<TSimd, TVector>(index + (3 * width));
            }

            for (; index + width <= end; index += width)
                local.At<TSimd, TVector>(index);
            for (; index < end; index++)
                local.At<Scalar, double>(index);
        }
    }

    private readonly ref struct Product(ReadOnlySpan<double> left, ReadOnlySpan<double> right, Span<double> destination)
        : IElementStep
    {
        private readonly ref double left = ref MemoryMarshal.GetReference(left);
        private readonly ref double right = ref MemoryMarshal.GetReference(right);
        private readonly ref double destination = ref MemoryMarshal.GetReference(destination);

        [MethodImpl(Jit.Inline)]
        public void At<TSimd, TVector>(nint index)
            where TSimd : struct, ISimd<TVector>
            where TVector : struct =>
            TSimd.Store(TSimd.Multiply(TSimd.Load(ref left, index), TSimd.Load(ref right, index)), ref destination, index);
    }

    private readonly ref struct Difference(ReadOnlySpan<double> values, double scale, Span<double> destination)
        : IElementStep
    {
        private readonly ref double values = ref MemoryMarshal.GetReference(values);
        private readonly ref double destination = ref MemoryMarshal.GetReference(destination);

        [MethodImpl(Jit.Inline)]
        public void At<TSimd, TVector>(nint index)
            where TSimd : struct, ISimd<TVector>
            where TVector : struct
        {
            TVector rise = TSimd.Subtract(TSimd.Load(ref values, index + 2), TSimd.Load(ref values, index));
            TSimd.Store(TSimd.Multiply(rise, TSimd.Broadcast(scale)), ref destination, index);
        }
    }

    private readonly ref struct UnevenDifference(
        ReadOnlySpan<double> values, ReadOnlySpan<double> before, ReadOnlySpan<double> after, Span<double> destination)
        : IElementStep
    {
        private readonly ref double values = ref MemoryMarshal.GetReference(values);
        private readonly ref double before = ref MemoryMarshal.GetReference(before);
        private readonly ref double after = ref MemoryMarshal.GetReference(after);
        private readonly ref double destination = ref MemoryMarshal.GetReference(destination);

        [MethodImpl(Jit.Inline)]
        public void At<TSimd, TVector>(nint index)
            where TSimd : struct, ISimd<TVector>
            where TVector : struct
        {
            TVector middle = TSimd.Load(ref values, index + 1);
            TVector first = TSimd.Subtract(middle, TSimd.Load(ref values, index));
            TVector second = TSimd.Subtract(TSimd.Load(ref values, index + 2), middle);
            TVector slope = TSimd.Multiply(first, TSimd.Load(ref before, index));
            TSimd.Store(TSimd.MultiplyAdd(second, TSimd.Load(ref after, index), slope), ref destination, index);
        }
    }
}
