namespace SindyFast;

/// <summary>Which coefficients may be nonzero, equation by equation.</summary>
internal static class Support
{
    /// <summary>Every usable term in every equation.</summary>
    public static Span<bool> Full(Reduction reduction, Scratch<bool> into)
    {
        RowLayout layout = reduction.Layout;
        Span<bool> support = into.TakeCleared(layout.Size);
        foreach (int term in reduction.Usable)
            support[term] = true;
        for (int equation = 1; equation < layout.Equations; equation++)
            support[..layout.Terms].CopyTo(support[(equation * layout.Terms)..]);
        return support;
    }

    /// <summary>The usable terms that have a nonzero coefficient or are named in a constraint.</summary>
    public static Span<bool> Of(
        ReadOnlySpan<double> coefficients, ConstraintRow[] constraints, Reduction reduction, Scratch<bool> into)
    {
        Span<bool> support = into.Take(coefficients.Length);
        for (int index = 0; index < support.Length; index++)
            support[index] = coefficients[index] != 0;
        foreach (ConstraintRow row in constraints)
        {
            foreach (int index in row.Indices)
                support[index] = true;
        }

        KeepUsable(support, reduction);
        return support;
    }

    public static void KeepUsable(Span<bool> support, Reduction reduction)
    {
        int terms = reduction.Layout.Terms;
        for (int term = 0; reduction.Usable.Length < terms && term < terms; term++)
        {
            for (int index = term; index < support.Length && reduction.Usable.BinarySearch(term) < 0; index += terms)
                support[index] = false;
        }
    }

    /// <summary>
    /// Reduces the constraints on a support, and takes out of it what they force to 0. Null if there are none.
    /// </summary>
    public static Echelon? Constrain(Span<bool> support, ConstraintRow[] constraints)
    {
        if (constraints.Length == 0)
            return null;
        var echelon = new Echelon(constraints, support);
        echelon.DropForcedZeros(support);
        return echelon;
    }
}
