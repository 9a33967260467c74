namespace SindyFast.IO;

/// <summary>Parses one record of any kind: a comment, a blank row, or cells in any notation.</summary>
internal sealed class CellParser(RowPlan plan)
{
    // Longer whole numbers are serial numbers, which a double would not tell apart.
    public const int LongestNumericLabel = 15;

    private readonly List<string> cells = [];

    /// <summary>Adds the text's first record to the block, which must have room, and returns its length.</summary>
    public int Parse(ReadOnlySpan<byte> text, RowBlock block)
    {
        int length = Records.Next(text, plan.Separator, isFinal: true, cells);
        ReadOnlySpan<byte> record = text[..length];
        if (Records.IsComment(record))
        {
            Records.Next(Records.Uncomment(record), plan.Separator, isFinal: true, cells);
            if (cells.Count == plan.Uses.Length && Notation.IsNumber(cells[^1]))
                block.CommentedRow ??= block.Height;
        }
        else if (Cells.Extent(cells) > 0)
        {
            AddRow(block);
        }
        else if (Math.Max(cells.Count, 1) >= plan.Uses.Length)
        {
            if (block.Events is [.., { Blanks: > 0 } last] && last.Row == block.Rows)
                block.Events[^1] = last with { Blanks = last.Blanks + 1 };
            else
                block.Events.Add(new RowEvent(block.Rows) { Blanks = 1, Line = block.Height });
        }

        block.Height += Records.Height(record);
        return length;
    }

    /// <summary>Labels the block's next row. The labels 1 and 1.0 are the same.</summary>
    public void AddLabel(string cell, RowBlock block)
    {
        block.Label(cell.Length <= LongestNumericLabel && plan.Notation.TryParse(cell, out double number)
            && double.IsInteger(number)
            ? new RunLabel(null, number)
            : new RunLabel(cell));
    }

    private void AddRow(RowBlock block)
    {
        if (cells.Count < plan.LeastWidth || Cells.Extent(cells) > plan.Uses.Length)
        {
            block.Refuse(
                block.Height,
                null,
                $"the row has {Printable.Count(cells.Count, "cell")}, but the table has "
                + $"{Printable.Count(plan.Uses.Length, "column")}. Give it one cell for each, or start it with #.");
            return;
        }

        Column? lacking = null;
        string? label = null;
        block.Times[block.Rows] = double.NaN;
        for (int index = 0; index < Math.Min(cells.Count, plan.Uses.Length); index++)
        {
            int use = plan.Uses[index];
            string cell = use == RowPlan.Time && plan.Elapsed is { } elapsed ? elapsed.TextOf(cells) : cells[index];
            if (use == RowPlan.Ignored)
                continue;
            if (plan.Columns[index].Suffix is [_, ..] suffix && cell.EndsWith(suffix, StringComparison.Ordinal))
                cell = cell[..^suffix.Length];
            if (Cells.IsMissing(cell))
            {
                lacking ??= use == RowPlan.Watched ? null : plan.Columns[index];
            }
            else if (use == RowPlan.Label)
            {
                label = cell;
            }
            else if (Store(cell, use, block) is { } fault)
            {
                block.Refuse(block.Height, plan.Columns[index], fault + Hint(plan.Columns[index], use));
                return;
            }
        }

        if (label is not null)
            AddLabel(label, block);
        if (lacking is not null)
            block.Events.Add(new RowEvent(block.Rows) { Lacking = lacking });
        block.Lines[block.Rows++] = block.Height;
    }

    // Returns what is wrong with the cell, or null.
    private string? Store(string cell, int use, RowBlock block)
    {
        if (use == RowPlan.Watched)
        {
            return !Notation.IsNumber(cell) ? null
                : $"{Printable.Quote(cell)} is a number, but the column starts with none and so was left out. "
                + "List the columns to use, with or without it, in --states.";
        }

        if (use == RowPlan.Time && plan.Elapsed is { } elapsed)
            return elapsed.Read(cell, out block.Times[block.Rows]);
        ref double value = ref use == RowPlan.Time
            ? ref block.Times[block.Rows]
            : ref block.Values[(block.Rows * plan.SampleWidth) + use];
        return plan.Notation.TryParse(cell, out value) ? null : plan.Notation.Fault(cell);
    }

    private string Hint(Column column, int use) =>
        !cells.Exists(Notation.IsNumber) ? " If the table starts here, pass over the lines above with --skip-lines."
        : use == RowPlan.Time && column.Kind == ColumnKind.Text ? " Write times as 2024-01-31 14:05:00, or use --dt."
        : "";
}
