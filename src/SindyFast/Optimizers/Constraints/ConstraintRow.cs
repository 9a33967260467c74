namespace SindyFast;

/// <summary>One row of Cξ = d, where ξ holds the coefficients equation by equation.</summary>
/// <param name="Indices">The coefficients with a nonzero weight, in increasing order.</param>
/// <param name="Weights">Their weights.</param>
/// <param name="Value">What the weighted sum must equal.</param>
/// <param name="Text">How a message names the constraint.</param>
internal sealed record ConstraintRow(int[] Indices, double[] Weights, double Value, string Text);
