using System.Buffers;

namespace SindyFast;

/// <summary>Lends a caller's spans to other threads for the length of one call.</summary>
internal static unsafe class PinnedSpan
{
    /// <summary>Runs <paramref name="work"/> on two spans as memory. Afterwards that memory is empty.</summary>
    public static TResult Lend<TResult>(
        ReadOnlySpan<double> first, ReadOnlySpan<double> second,
        Func<ReadOnlyMemory<double>, ReadOnlyMemory<double>, TResult> work)
    {
        fixed (double* firstAddress = first, secondAddress = second)
        {
            using Loan firstLoan = new(firstAddress, first.Length), secondLoan = new(secondAddress, second.Length);
            return work(firstLoan.Memory, secondLoan.Memory);
        }
    }

    private sealed class Loan(double* address, int length) : MemoryManager<double>
    {
        public override Span<double> GetSpan() => new(address, length);

        public override MemoryHandle Pin(int elementIndex = 0) => new(address + elementIndex);

        public override void Unpin()
        {
        }

        protected override void Dispose(bool disposing) => length = 0;
    }
}
