using System.Buffers;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace SindyFast;

/// <summary>Which triangular systems to solve with an upper triangle U.</summary>
[Flags]
internal enum Triangles
{
    /// <summary>Uᵀ x = b.</summary>
    Transposed = 1,

    /// <summary>U x = b.</summary>
    Upper = 2,

    /// <summary>UᵀU x = b.</summary>
    Both = Transposed | Upper,
}

/// <summary>
/// Triangular solves with one right-hand side in each vector lane, so that the chain of dependent steps is walked once
/// for several of them. A lane's result does not depend on its neighbours.
/// </summary>
internal static class Substitution
{
    private const int MostLanes = 8;
    private const int StackOrder = 128;

    /// <summary>Solves in place for <paramref name="count"/> columns. Both matrices are column-major with one stride.</summary>
    [SkipLocalsInit]
    public static void Solve(
        ReadOnlySpan<double> upper, int order, int stride, Span<double> columns, int count, Triangles triangles)
    {
        Bounds.RequireMatrix(upper.Length, order, order, stride);
        Bounds.RequireMatrix(columns.Length, order, count, stride);
        double[]? rented = order > StackOrder ? ArrayPool<double>.Shared.Rent(order * MostLanes) : null;
        Span<double> lanes = rented is null ? stackalloc double[StackOrder * MostLanes] : rented;
        var kernel = new Kernel(upper, order, stride, columns, count, triangles, lanes);
        Simd.Run(ref kernel);
        if (rented is not null)
            ArrayPool<double>.Shared.Return(rented);
    }

    private readonly ref struct Kernel(
        ReadOnlySpan<double> upper, int order, int stride, Span<double> columns, int count, Triangles triangles,
        Span<double> lanes) : IKernel
    {
        private readonly ref double upper = ref MemoryMarshal.GetReference(upper);
        private readonly Span<double> columns = columns;
        private readonly Span<double> lanes = lanes;

        [MethodImpl(Jit.Hot)]
        public void Run<TSimd, TVector>()
            where TSimd : struct, ISimd<TVector>
            where TVector : struct
        {
            Span<double> packed = lanes[..(order * TSimd.Width)];
            for (int first = 0; first < count; first += TSimd.Width)
            {
                int used = Math.Min(TSimd.Width, count - first);
                if (used < TSimd.Width)
                    packed.Clear();
                for (int lane = 0; lane < used; lane++)
                    Strided.Scatter(columns.Slice((first + lane) * stride, order), packed, TSimd.Width, lane);

                if ((triangles & Triangles.Transposed) != 0)
                    Forward<TSimd, TVector>(ref upper, order, stride, ref MemoryMarshal.GetReference(packed));
                if ((triangles & Triangles.Upper) != 0)
                    Backward<TSimd, TVector>(ref upper, order, stride, ref MemoryMarshal.GetReference(packed));

                for (int lane = 0; lane < used; lane++)
                    Strided.Gather(packed, TSimd.Width, lane, columns.Slice((first + lane) * stride, order));
            }
        }
    }

    // xᵢ = (bᵢ − Σⱼ Uⱼᵢ xⱼ) / Uᵢᵢ over j < i. Four unknowns share each load of xⱼ.
    [MethodImpl(Jit.Hot)]
    private static void Forward<TSimd, TVector>(ref double upper, nint order, nint stride, ref double x)
        where TSimd : struct, ISimd<TVector>
        where TVector : struct
    {
        nint width = TSimd.Width, i = 0;
        for (; i + 4 <= order; i += 4)
        {
            ref double u0 = ref Unsafe.Add(ref upper, i * stride);
            ref double u1 = ref Unsafe.Add(ref u0, stride);
            ref double u2 = ref Unsafe.Add(ref u1, stride);
            ref double u3 = ref Unsafe.Add(ref u2, stride);
            TVector s0 = default, s1 = default, s2 = default, s3 = default;
            for (nint j = 0; j < i; j++)
            {
                TVector known = TSimd.Load(ref x, j * width);
                s0 = Add<TSimd, TVector>(s0, ref u0, j, known);
                s1 = Add<TSimd, TVector>(s1, ref u1, j, known);
                s2 = Add<TSimd, TVector>(s2, ref u2, j, known);
                s3 = Add<TSimd, TVector>(s3, ref u3, j, known);
            }

            TVector x0 = Finish<TSimd, TVector>(ref x, i, s0, ref u0);
            TVector x1 = Finish<TSimd, TVector>(ref x, i + 1, Add<TSimd, TVector>(s1, ref u1, i, x0), ref u1);
            s2 = Add<TSimd, TVector>(Add<TSimd, TVector>(s2, ref u2, i, x0), ref u2, i + 1, x1);
            s3 = Add<TSimd, TVector>(Add<TSimd, TVector>(s3, ref u3, i, x0), ref u3, i + 1, x1);
            TVector x2 = Finish<TSimd, TVector>(ref x, i + 2, s2, ref u2);
            Finish<TSimd, TVector>(ref x, i + 3, Add<TSimd, TVector>(s3, ref u3, i + 2, x2), ref u3);
        }

        for (; i < order; i++)
        {
            ref double column = ref Unsafe.Add(ref upper, i * stride);
            TVector sum = default;
            for (nint j = 0; j < i; j++)
                sum = Add<TSimd, TVector>(sum, ref column, j, TSimd.Load(ref x, j * width));
            Finish<TSimd, TVector>(ref x, i, sum, ref column);
        }
    }

    // Each unknown, once found, is taken out of the rows above it, four unknowns to each load and store.
    [MethodImpl(Jit.Hot)]
    private static void Backward<TSimd, TVector>(ref double upper, nint order, nint stride, ref double x)
        where TSimd : struct, ISimd<TVector>
        where TVector : struct
    {
        nint width = TSimd.Width, i = order - 4;
        for (; i >= 0; i -= 4)
        {
            ref double u0 = ref Unsafe.Add(ref upper, i * stride);
            ref double u1 = ref Unsafe.Add(ref u0, stride);
            ref double u2 = ref Unsafe.Add(ref u1, stride);
            ref double u3 = ref Unsafe.Add(ref u2, stride);
            TVector x3 = Finish<TSimd, TVector>(ref x, i + 3, default, ref u3);
            TVector x2 = Finish<TSimd, TVector>(ref x, i + 2, Add<TSimd, TVector>(default, ref u3, i + 2, x3), ref u2);
            TVector s1 = Add<TSimd, TVector>(Add<TSimd, TVector>(default, ref u3, i + 1, x3), ref u2, i + 1, x2);
            TVector s0 = Add<TSimd, TVector>(Add<TSimd, TVector>(default, ref u3, i, x3), ref u2, i, x2);
            TVector x1 = Finish<TSimd, TVector>(ref x, i + 1, s1, ref u1);
            TVector x0 = Finish<TSimd, TVector>(ref x, i, Add<TSimd, TVector>(s0, ref u1, i, x1), ref u0);
            for (nint j = i - 1; j >= 0; j--)
            {
                TVector sum = Add<TSimd, TVector>(Add<TSimd, TVector>(default, ref u3, j, x3), ref u2, j, x2);
                sum = Add<TSimd, TVector>(Add<TSimd, TVector>(sum, ref u1, j, x1), ref u0, j, x0);
                TSimd.Store(TSimd.Subtract(TSimd.Load(ref x, j * width), sum), ref x, j * width);
            }
        }

        for (i += 3; i >= 0; i--)
        {
            ref double column = ref Unsafe.Add(ref upper, i * stride);
            TVector known = Finish<TSimd, TVector>(ref x, i, default, ref column);
            for (nint j = 0; j < i; j++)
            {
                TVector share = Add<TSimd, TVector>(default, ref column, j, known);
                TSimd.Store(TSimd.Subtract(TSimd.Load(ref x, j * width), share), ref x, j * width);
            }
        }
    }

    [MethodImpl(Jit.Inline)]
    private static TVector Add<TSimd, TVector>(TVector sum, ref double column, nint row, TVector known)
        where TSimd : struct, ISimd<TVector>
        where TVector : struct =>
        TSimd.MultiplyAdd(TSimd.Broadcast(Unsafe.Add(ref column, row)), known, sum);

    // The reciprocal does not wait on the unknowns, so it keeps the division off the chain.
    [MethodImpl(Jit.Inline)]
    private static TVector Finish<TSimd, TVector>(ref double x, nint i, TVector sum, ref double column)
        where TSimd : struct, ISimd<TVector>
        where TVector : struct
    {
        TVector rest = TSimd.Subtract(TSimd.Load(ref x, i * TSimd.Width), sum);
        TVector value = TSimd.Multiply(rest, TSimd.Broadcast(1 / Unsafe.Add(ref column, i)));
        TSimd.Store(value, ref x, i * TSimd.Width);
        return value;
    }
}
