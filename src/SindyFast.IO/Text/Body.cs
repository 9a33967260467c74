using System.Globalization;

namespace SindyFast.IO;

/// <summary>
/// The separator and the shape of the rows of data. They are judged from the end of the head, which is furthest from
/// any title and settings: the right separator is the one that leaves the most cells as numbers.
/// </summary>
internal sealed class Body
{
    private const int RowsJudged = 24;

    // A row counts this much less than the one below it, so that a short table outweighs a long preamble.
    private const double Decay = 0.85;

    // The very last row is the one most often cut short.
    private const double LastRowWeight = 0.8;

    private readonly List<HeadLine> last;
    private readonly double score;

    private Body(List<HeadLine> last, byte separator)
    {
        (this.last, Separator) = (last, separator);
        var kinds = new ColumnKind[last.Count][];
        double[] weights = new double[last.Count];
        for (int row = 0; row < last.Count; row++)
        {
            kinds[row] = Array.ConvertAll(last[row].Split(separator), Cells.KindOf);
            weights[row] = (row == 0 ? LastRowWeight : Math.Pow(Decay, row)) * Weight(kinds[row]);
        }

        foreach (ColumnKind[] candidate in kinds)
        {
            double sum = 0;
            for (int row = 0; row < last.Count; row++)
                sum += kinds[row].Length == candidate.Length ? weights[row] : 0;
            if (sum > score)
                (score, Width) = (sum, candidate.Length);
        }

        double[] votes = new double[Width];
        for (int row = 0; row < last.Count; row++)
        {
            for (int column = 0; kinds[row].Length == Width && column < Width; column++)
                votes[column] += weights[row] * Vote(kinds[row][column]);
        }

        HoldsValues = new bool[Width];
        for (int column = 0; column < Width; column++)
        {
            if (votes[column] > 0)
                (HoldsValues[column], ValueColumns, LeastWidth) = (true, ValueColumns + 1, column + 1);
        }
    }

    public byte Separator { get; }

    /// <summary>The usual number of cells in a row. It is 0 if no row holds a number.</summary>
    public int Width { get; }

    /// <summary>Whether each column mostly holds numbers or timestamps.</summary>
    public bool[] HoldsValues { get; }

    public int ValueColumns { get; }

    /// <summary>Whether the first column goes up by 1 from row to row.</summary>
    public bool CountsRows =>
        last.Select(RowNumber).TakeWhile(double.IsFinite).ToArray() is [_, _, ..] numbers
        && numbers.Index().All(number => number.Item == numbers[0] - number.Index);

    /// <summary>The cells up to the last column of values.</summary>
    public int LeastWidth { get; }

    public static Body Find(List<HeadLine> lines, ReadOptions options)
    {
        var last = new List<HeadLine>();
        for (int index = lines.Count - 1; index >= 0 && last.Count < RowsJudged; index--)
        {
            if (!lines[index].IsComment && !lines[index].Content.TrimStart(",;| \t\r\n"u8).IsEmpty)
                last.Add(lines[index]);
        }

        if ((options.Separator ?? Declared(lines)) is { } given)
            return new Body(last, (byte)given);

        // With a decimal comma, 1,5 is one cell unless nothing else makes sense of the row.
        Body? best = null;
        foreach (byte separator in options.DecimalMark == ',' ? ";\t| ,"u8 : ",;\t| "u8)
        {
            if (best is not null && !last.Exists(line => line.Content.Contains(separator)
                || (separator == Records.Blanks && line.Content.Contains((byte)'\t'))))
            {
                continue;
            }

            var body = new Body(last, separator);
            if (best is null || body.score > best.score
                || (body.score == best.score && best.Width == 1 && body.Width > 1 && body.Splits(options)))
            {
                best = body;
            }
        }

        return best!;
    }

    // The line by which a file tells Excel its separator.
    private static char? Declared(List<HeadLine> lines) =>
        lines is [var first, ..] && first.Content.StartsWith("sep="u8)
        && first.Content[4..].TrimEnd("\r\n"u8) is [< 0x7F and var mark]
            ? (char)mark
            : null;

    // Whether to part what could also be one column of numbers or timestamps.
    private bool Splits(ReadOptions options) => Separator == ','
        ? options.DecimalMark != ','
        : Timestamp.Parse(last[0].ToString()) is null;

    private double RowNumber(HeadLine line) => line.Split(Separator) is [var first, ..]
        && uint.TryParse(first, NumberStyles.None, CultureInfo.InvariantCulture, out uint number) ? number : double.NaN;

    // A word counts for less, since a column of numbers may have a title above it or a total below.
    private static double Vote(ColumnKind kind) => kind == ColumnKind.Text ? -0.5 : Cells.IsValue(kind) ? 1 : 0;

    private double Weight(ColumnKind[] kinds)
    {
        int values = 0, words = 0;
        foreach (ColumnKind kind in kinds)
            (values, words) = (values + (Cells.IsValue(kind) ? 1 : 0), words + (kind == ColumnKind.Text ? 1 : 0));

        // Spaces also part the words of a label, as in "run 1", so they convince less where words remain.
        double share = values == 0 ? 0 : (double)values / (values + words);
        return share * share * (Separator == Records.Blanks && words > 0 ? 0.25 : 1);
    }
}
