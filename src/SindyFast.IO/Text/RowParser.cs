using System.Runtime.CompilerServices;
using static SindyFast.IO.PlainNumber;

namespace SindyFast.IO;

/// <summary>
/// Parses whole records into a block. A plain row is read straight from its bytes, in one pass. Any other row goes to
/// <see cref="CellParser"/>, which decides what it means.
/// </summary>
internal sealed class RowParser(RowPlan plan)
{
    private readonly CellParser careful = new(plan);

    // Where the label of the last plain row lies in the text.
    private int labelStart, labelLength;

    public void Parse(ReadOnlySpan<byte> text, RowBlock block)
    {
        // A new block takes its size at once, with some to spare. No row has fewer bytes than cells.
        if (block.Lines.Length == 0)
            block.Reserve(Math.Min(text.Count((byte)'\n'), text.Length / plan.Uses.Length) * 5 / 4);

        labelLength = -1;
        for (int at = 0; at < text.Length && block.Fault is null;)
        {
            block.Reserve(block.Rows + 1);
            int before = at;
            if (plan.Elapsed is null)
                at = ParsePlainRows(text, at, block);
            if (at > before)
                continue;

            // The next label may then be new without looking so.
            labelLength = -1;
            at += careful.Parse(text[at..], block);
        }
    }

    // Reads rows until one is not plain or the block is full, and returns where it stopped.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int ParsePlainRows(ReadOnlySpan<byte> text, int start, RowBlock block)
    {
        ReadOnlySpan<int> uses = plan.Uses;
        (byte separator, int width) = (plan.Separator, plan.SampleWidth);
        int mark = plan.Notation.Mark == separator ? -1 : plan.Notation.Mark;
        (double[] values, double[] times, long[] lines) = (block.Values, block.Times, block.Lines);
        byte pad = separator == '\t' ? (byte)' ' : (byte)'\t';

        for (int row = block.Rows; row < lines.Length && start < text.Length; row++)
        {
            int at = start, label = 0, length = -1;
            bool hasNumber = false;
            for (int column = 0; column < uses.Length; column++)
            {
                at = SkipPadding(text, at, pad);
                bool quoted = At(text, at) == '"';
                at += quoted ? 1 : 0;
                int use = uses[column], first = At(text, at), from = at;
                if (use >= RowPlan.Time)
                {
                    at = Read(text, at, mark, out double value);
                    if (at < 0)
                        return start;
                    (use == RowPlan.Time ? ref times[row] : ref values[(row * width) + use]) = value;
                    hasNumber = true;
                }
                else
                {
                    // What starts with a letter is no number, and what starts with a letter or digit is no comment.
                    at = SkipText(text, at, quoted ? (byte)'"' : separator);
                    bool plain = at == from
                        ? column > 0 && separator != Records.Blanks
                        : char.IsAsciiLetter((char)first) || (use != RowPlan.Watched && StartsNumber(text, from));
                    if (!plain)
                        return start;
                    if (use == RowPlan.Label)
                        (label, length) = (from, at - from);
                }

                if (quoted && At(text, at++) != '"')
                    return start;
                int end = at;
                at = SkipPadding(text, at, pad);
                if (separator == Records.Blanks ? at == end : At(text, at) != separator)
                {
                    if (column < uses.Length - 1)
                        return start;
                }
                else if (separator != Records.Blanks)
                {
                    at++;
                }
            }

            int lineEnd = At(text, at) == '\n' ? 1 : Records.LineEnd(text[at..]);
            if (lineEnd == 0 || !hasNumber || (length >= 0 && !KeepLabel(text, label, length, block)))
                return start;
            lines[row] = block.Height++;
            block.Rows = row + 1;
            start = at + lineEnd;
        }

        return start;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool KeepLabel(ReadOnlySpan<byte> text, int start, int length, RowBlock block)
    {
        // Labels are a few bytes long, too short for a vectorised comparison to pay.
        bool same = length == labelLength;
        for (int offset = 0; same && offset < length; offset++)
            same = text[start + offset] == text[labelStart + offset];
        return same || NewLabel(text, start, length, block);
    }

    private bool NewLabel(ReadOnlySpan<byte> text, int start, int length, RowBlock block)
    {
        ReadOnlySpan<byte> cell = text.Slice(start, length);
        if (length <= CellParser.LongestNumericLabel && Read(cell, 0, -1, out double number) == length
            && double.IsInteger(number))
        {
            block.Label(new RunLabel(null, number));
        }
        else
        {
            string label = Cells.Trim(Encodings.Decode(cell));
            if (Cells.IsMissing(label))
                return false;
            careful.AddLabel(label, block);
        }

        (labelStart, labelLength) = (start, length);
        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool StartsNumber(ReadOnlySpan<byte> text, int at) =>
        (uint)(At(text, At(text, at) == '-' ? at + 1 : at) - '0') <= 9;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int SkipPadding(ReadOnlySpan<byte> text, int at, byte pad)
    {
        while ((uint)at < (uint)text.Length && (text[at] == ' ' || text[at] == pad))
            at++;
        return at;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int SkipText(ReadOnlySpan<byte> text, int at, byte stop)
    {
        byte other = stop == Records.Blanks ? (byte)'\t' : stop;
        while ((uint)at < (uint)text.Length && text[at] != stop && text[at] != other
            && text[at] is not ((byte)'\r' or (byte)'\n'))
        {
            at++;
        }

        return at;
    }
}
