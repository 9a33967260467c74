using System.Numerics.Tensors;
using System.Runtime.InteropServices;

namespace SindyFast;

/// <summary>A weight, 0 or more, for each row.</summary>
internal sealed class RowWeights
{
    private readonly Scratch<double> roots = new();

    public ReadOnlySpan<double> Roots => roots.Span;

    public double Total { get; private set; }

    /// <summary>The rows whose weight is not 0.</summary>
    public int Rows => roots.Span.Length - MemoryMarshal.Cast<double, long>(Roots).Count(0);

    /// <summary>Takes new weights, whose sum the caller knows.</summary>
    public void Set(ReadOnlySpan<double> weights, double total)
    {
        TensorPrimitives.Sqrt(weights, roots.Take(weights.Length));
        Total = total;
    }
}
