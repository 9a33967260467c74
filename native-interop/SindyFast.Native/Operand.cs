using System.Runtime.InteropServices;

namespace SindyFast.Native;

/// <summary>A pinned matrix as the library sees it: in place if it starts on a 64-byte boundary, else a copy.</summary>
/// <remarks>
/// MKL splits its loops by the alignment of their data, and so rounds differently at different addresses. A managed
/// array may lie anywhere, so without this the same call would not give the same bits twice.
/// </remarks>
internal readonly unsafe ref struct Operand
{
    private const int Alignment = 64;

    private readonly double* _original;
    private readonly int _rows;
    private readonly int _columns;
    private readonly int _stride;
    private readonly bool _upperOnly;

    private Operand(double* original, int rows, int columns, int stride, bool upperOnly)
    {
        _original = original;
        (_rows, _columns, _stride, _upperOnly) = (rows, columns, stride, upperOnly);
        Address = (nuint)original % Alignment == 0 ? original : Allocate((columns - 1L) * stride + rows);
        Copy(original, Address);
    }

    public double* Address { get; }

    public static Operand Matrix(double* values, int rows, int columns, int stride) =>
        new(values, rows, columns, stride, upperOnly: false);

    public static Operand Upper(double* values, int order) => new(values, order, order, order, upperOnly: true);

    /// <summary>The first 64-byte boundary at or after an address. It is at most 7 values on.</summary>
    public static double* Align(double* address) => (double*)(((nuint)address + Alignment - 1) / Alignment * Alignment);

    /// <summary>Brings what the library wrote back to the caller's matrix.</summary>
    public void Store() => Copy(Address, _original);

    public void Dispose()
    {
        if (Address != _original)
            NativeMemory.AlignedFree(Address);
    }

    private static double* Allocate(long length) =>
        (double*)NativeMemory.AlignedAlloc(checked((nuint)(length * sizeof(double))), Alignment);

    // Column by column, as the space between columns may be another thread's.
    private void Copy(double* from, double* to)
    {
        if (from == to)
            return;

        for (long column = 0; column < _columns; column++)
        {
            nuint bytes = (nuint)(_upperOnly ? column + 1 : _rows) * sizeof(double);
            NativeMemory.Copy(from + column * _stride, to + column * _stride, bytes);
        }
    }
}
