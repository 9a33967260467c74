namespace SindyFast;

/// <summary>
/// Constraints in reduced row echelon form. It is worked out from C and d alone, so the scale of the data can neither
/// hide a constraint nor make a repeated one look new.
/// </summary>
internal sealed class Echelon
{
    private readonly List<EchelonRow> rows = [];
    private readonly Dictionary<int, EchelonRow> byPivot = [];

    // The rows that hold each coefficient, or once did.
    private readonly Dictionary<int, HashSet<EchelonRow>> holders = [];

    /// <summary>Reduces the constraints, with every coefficient outside the support taken as 0.</summary>
    /// <exception cref="InvalidInputException">They cannot all hold.</exception>
    public Echelon(ConstraintRow[] given, ReadOnlySpan<bool> support = default)
    {
        for (int origin = 0; origin < given.Length; origin++)
        {
            var row = new EchelonRow(given[origin], origin);
            foreach (int index in given[origin].Indices)
            {
                if (!support.IsEmpty && !support[index])
                    row.Remove(index);
            }

            foreach (int index in given[origin].Indices)
            {
                if (byPivot.TryGetValue(index, out EchelonRow? earlier) && row.WeightOf(index) != 0)
                    row.Eliminate(earlier);
            }

            if (row.Count > 0)
            {
                rows.Add(row);
                Repivot(row);
            }
            else if (row.Value != 0)
            {
                throw Contradiction(
                    [.. row.Origins.Order().Select(index => given[index].Text).Distinct()], whole: support.IsEmpty);
            }
        }
    }

    /// <summary>Independent rows that say the same as the constraints.</summary>
    public IReadOnlyList<EchelonRow> Rows => rows;

    /// <summary>The largest |Cξ − d|.</summary>
    public static (double Size, string Text) WorstViolation(ConstraintRow[] given, double[] coefficients) =>
        given.Select(row =>
            (Math.Abs(row.Indices.Select((index, at) => row.Weights[at] * coefficients[index]).Sum() - row.Value), row.Text))
            .MaxBy(violation => violation.Item1);

    /// <summary>Sets a coefficient to 0 for good, unless that breaks a constraint or forces a protected one to 0.</summary>
    public bool TryDrop(int index, ReadOnlySpan<bool> protect)
    {
        if (!holders.TryGetValue(index, out HashSet<EchelonRow>? holding))
            return true;
        if (byPivot.TryGetValue(index, out EchelonRow? own))
        {
            if (own.Count == 1)
                return own.Value == 0;
            Repivot(own);
        }

        // The coefficient is now free. Without it, a row of two settles its pivot.
        foreach (EchelonRow row in holding)
        {
            if (row is { Count: 2, Value: 0 } && protect[row.Pivot] && row.WeightOf(index) != 0)
                return false;
        }

        foreach (EchelonRow row in holding)
            row.Remove(index);
        return true;
    }

    /// <summary>Takes the coefficients that can only be 0 out of the support, with the rows that say so.</summary>
    public void DropForcedZeros(Span<bool> support)
    {
        foreach (EchelonRow row in rows.Where(IsForcedZero))
        {
            support[row.Pivot] = false;
            byPivot.Remove(row.Pivot);
        }

        rows.RemoveAll(IsForcedZero);

        static bool IsForcedZero(EchelonRow row) => row is { Count: 1, Value: 0 };
    }

    private static InvalidInputException Contradiction(string[] texts, bool whole)
    {
        const int mostListed = 12;
        string listed = string.Concat(texts.Take(mostListed).Select(text => $"\n  {text}"))
            + (texts.Length > mostListed ? "\n  …" : "");
        return new InvalidInputException(
            !whole ? $"These constraints need a term that depends on others in this data, and so is left out of the fit:{listed}"
            : texts.Length == 1 ? $"This constraint contradicts itself:{listed}"
            : $"These constraints contradict each other. Change or remove one of them:{listed}");
    }

    private void Repivot(EchelonRow row)
    {
        byPivot.Remove(row.Pivot);
        row.ChoosePivot();
        byPivot.Add(row.Pivot, row);
        Hold(row, row);
        foreach (EchelonRow other in holders[row.Pivot].ToArray())
        {
            if (other != row && other.WeightOf(row.Pivot) != 0)
            {
                other.Eliminate(row);
                Hold(other, row);
            }
        }
    }

    private void Hold(EchelonRow holder, EchelonRow from)
    {
        foreach (int index in from.Indices)
        {
            if (!holders.TryGetValue(index, out HashSet<EchelonRow>? holding))
                holders.Add(index, holding = []);
            holding.Add(holder);
        }
    }
}
