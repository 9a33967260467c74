using System.Buffers;
using System.Runtime.CompilerServices;
using static System.FormattableString;

namespace SindyFast.Native;

/// <summary>A working MKL or OpenBLAS. Safe to call from many threads at once.</summary>
/// <remarks>
/// Matrices are column-major, and <c>threads</c> is the most that a call may use. Every argument is checked here,
/// because LAPACK answers a bad one by printing to standard output or ending the process. A matrix that does not
/// start on a 64-byte boundary is copied for the call (see <see cref="Operand"/>).
/// </remarks>
internal sealed unsafe class NativeBlas
{
    private readonly Vendor _vendor;
    private readonly Fortran _fortran;
    private readonly long _selfCheckCalls;

    /// <summary>Binds a loaded library. Throws if it is of another kind, or gets a known problem wrong.</summary>
    public NativeBlas(NativeKind kind, nint handle, string location)
    {
        var exports = new Exports(handle);
        Kind = kind;
        Location = location;
        _vendor = kind == NativeKind.Mkl ? new MklVendor(exports) : OpenBlasVendor.Of(exports);
        _fortran = new Fortran(exports, _vendor.Name);
        if (SelfCheck.FirstFailure(this) is { } routine)
            throw new NotSupportedException($"its {routine} gave a wrong answer to a known problem");
        _selfCheckCalls = _fortran.Calls;
    }

    public NativeKind Kind { get; }

    /// <summary>The version number alone, such as <c>2024.2</c> or <c>0.3.21</c>.</summary>
    public string Version => _vendor.Version;

    /// <summary>The path or bare name that the library was loaded by.</summary>
    public string Location { get; }

    /// <summary>How many BLAS and LAPACK calls have been made since the self-check.</summary>
    public long Calls => _fortran.Calls - _selfCheckCalls;

    /// <summary>Overwrites the upper triangle of A with U, where A = UᵀU.</summary>
    /// <returns>False if A is not positive definite. The upper triangle is then unspecified.</returns>
    public bool Cholesky(Span<double> matrix, int order, int threads)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(threads);
        if (Extent(matrix, order, order, order) == 0)
            return true;

        using Vendor.ThreadLimit limit = _vendor.Limit(threads);
        fixed (double* a = matrix)
        {
            using var triangle = Operand.Upper(a, order);
            if (Accepted(_fortran.Potrf(order, triangle.Address)) > 0)
                return false;
            triangle.Store();
        }

        // OpenBLAS takes a pivot that is not a number for a positive one.
        for (int i = 0; i < order; i++)
        {
            if (!double.IsFinite(matrix[i * order + i]))
                return false;
        }

        return true;
    }

    /// <summary>Overwrites <paramref name="count"/> columns B with X, where UᵀU X = B.</summary>
    public void CholeskySolve(ReadOnlySpan<double> factor, int order, Span<double> columns, int count, int threads)
    {
        if (!HasWork(factor, order, columns, count, threads))
            return;

        using Vendor.ThreadLimit limit = _vendor.Limit(threads);
        fixed (double* u = factor, b = columns)
        {
            using var triangle = Operand.Upper(u, order);
            using var solution = Operand.Matrix(b, order, count, order);
            Accepted(_fortran.Potrs(order, count, triangle.Address, solution.Address));
            solution.Store();
        }
    }

    /// <summary>Overwrites <paramref name="count"/> columns B with X, where U X = B.</summary>
    public void TriangularSolve(ReadOnlySpan<double> upper, int order, Span<double> columns, int count, int threads)
    {
        if (!HasWork(upper, order, columns, count, threads))
            return;

        using Vendor.ThreadLimit limit = _vendor.Limit(threads);
        fixed (double* u = upper, b = columns)
        {
            using var triangle = Operand.Upper(u, order);
            using var solution = Operand.Matrix(b, order, count, order);
            _fortran.Trsm(order, count, triangle.Address, solution.Address);
            solution.Store();
        }
    }

    /// <summary>Adds AᵀA to the upper triangle of a square <paramref name="gram"/>. The rest is unspecified.</summary>
    public void AddGram(ReadOnlySpan<double> matrix, int rows, int columns, int stride, Span<double> gram, int threads)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(threads);
        matrix = matrix[..Extent(matrix, rows, columns, stride)];
        RequireApart(matrix, gram[..Extent(gram, columns, columns, columns)]);
        if (matrix.IsEmpty)
            return;

        using Vendor.ThreadLimit limit = _vendor.Limit(threads);
        fixed (double* a = matrix, c = gram)
        {
            using var tile = Operand.Matrix(a, rows, columns, stride);
            using var sums = Operand.Matrix(c, columns, columns, columns);
            if (_fortran.HasSyrk)
                _fortran.Syrk(columns, rows, tile.Address, stride, sums.Address);
            else
                AddGramByPanels(tile.Address, rows, columns, stride, sums.Address);
            sums.Store();
        }
    }

    /// <summary>Overwrites the upper triangle of A with R, where A = QR. The rest of A is unspecified.</summary>
    public void Qr(Span<double> matrix, int rows, int columns, int stride, int threads)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(threads);
        if (Extent(matrix, rows, columns, stride) == 0)
            return;

        using Vendor.ThreadLimit limit = _vendor.Limit(threads);
        fixed (double* a = matrix)
        {
            using var operand = Operand.Matrix(a, rows, columns, stride);
            Householder(operand.Address, rows, columns, stride);
            operand.Store();
        }
    }

    private void Householder(double* matrix, int rows, int columns, int stride)
    {
        double unused = 0, wanted = 0;
        Accepted(_fortran.Geqrf(rows, columns, matrix, stride, &unused, &wanted, workLength: -1));

        // The length of the work array picks the block size, so it must not depend on what the pool hands out.
        // Work and tau share an array, with 7 values to spare for aligning the work.
        int rest = Math.Min(rows, columns) + 7;
        int workLength = Math.Max(columns, (int)Math.Min(wanted, Array.MaxLength - rest));
        double[] scratch = ArrayPool<double>.Shared.Rent(checked(workLength + rest));
        fixed (double* start = scratch)
        {
            double* work = Operand.Align(start);
            Accepted(_fortran.Geqrf(rows, columns, matrix, stride, tau: work + workLength, work, workLength));
        }

        ArrayPool<double>.Shared.Return(scratch);
    }

    // Each panel of columns stops at its block on the diagonal, so the extra work is about width / columns.
    private void AddGramByPanels(double* matrix, int rows, int columns, int stride, double* gram)
    {
        int width = Math.Clamp(columns / 64 * 8, 24, 192);
        for (long first = 0; first < columns; first += width)
        {
            long count = Math.Min(width, columns - first);
            double* panel = matrix + first * stride;
            _fortran.Gemm(first + count, count, rows, matrix, panel, stride, gram + first * columns, columns);
        }
    }

    private static bool HasWork(ReadOnlySpan<double> triangle, int order, Span<double> columns, int count, int threads)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(threads);
        columns = columns[..Extent(columns, order, count, order)];
        RequireApart(triangle[..Extent(triangle, order, order, order)], columns);
        return !columns.IsEmpty;
    }

    /// <summary>How many values a matrix spans, having checked its shape. The last column needs no padding.</summary>
    private static int Extent(
        ReadOnlySpan<double> values, int rows, int columns, int stride,
        [CallerArgumentExpression(nameof(values))] string? name = null)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(rows);
        ArgumentOutOfRangeException.ThrowIfNegative(columns);
        ArgumentOutOfRangeException.ThrowIfLessThan(stride, rows);
        long extent = rows == 0 || columns == 0 ? 0 : (columns - 1L) * stride + rows;
        return extent <= values.Length
            ? (int)extent
            : throw new ArgumentException(
                Invariant($"A {rows} by {columns} matrix needs {extent} values, but has {values.Length}."), name);
    }

    private static void RequireApart(ReadOnlySpan<double> input, ReadOnlySpan<double> output)
    {
        if (input.Overlaps(output))
            throw new ArgumentException("The output must not overlap the input.");
    }

    private static int Accepted(int info) =>
        info >= 0 ? info : throw new NotSupportedException(Invariant($"LAPACK refused a valid call (info {info})"));
}
