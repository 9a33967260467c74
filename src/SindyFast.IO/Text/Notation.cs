using System.Globalization;

namespace SindyFast.IO;

/// <summary>How a file writes its numbers.</summary>
/// <param name="Mark">The decimal mark.</param>
/// <param name="IsSure">Whether the other mark is known to stand for thousands, even in a cell such as 1,234.</param>
internal sealed record Notation(char Mark, bool IsSure)
{
    // No number in any notation is this long, and reading one makes a copy.
    private const int LongestNumber = 1024;
    private const int EnoughVotes = 32;

    private enum Grouping
    {
        None,

        /// <summary>One point or comma and no other mark, which could as well be the decimal mark.</summary>
        Doubtful,
        Plain,
    }

    /// <summary>Whether a cell is a number with either decimal mark.</summary>
    public static bool IsNumber(string cell) => Parse(cell, '.', out _, out _) || Parse(cell, ',', out _, out _);

    /// <summary>Finds the decimal mark from the cells that can be read in one way only.</summary>
    public static Notation Detect(IEnumerable<string> cells, byte separator, out bool guessed)
    {
        (int points, int commas, bool pointSure, bool commaSure, guessed) = (0, 0, false, false, false);
        foreach (string cell in cells)
        {
            bool point = Parse(cell, '.', out _, out Grouping pointGroups);
            bool comma = Parse(cell, ',', out _, out Grouping commaGroups);
            guessed |= point && comma && cell.Contains(',');
            if (point && !comma)
                (points, pointSure) = (points + 1, pointSure || pointGroups == Grouping.Plain);
            if (comma && !point)
                (commas, commaSure) = (commas + 1, commaSure || commaGroups == Grouping.Plain);
            if (points + commas >= EnoughVotes && (!guessed || pointSure || commaSure))
                break;
        }

        // Semicolons are what programs put between cells where the comma is the decimal mark.
        bool bySeparator = points + commas == 0 && separator == ';';
        guessed &= bySeparator;
        return commas > points || bySeparator
            ? new Notation(',', commaSure && points == 0)
            : new Notation('.', pointSure && commas == 0);
    }

    /// <summary>Whether a column goes from 987 to 1.012, and no cell anywhere shows that a point is the decimal mark.</summary>
    public static bool PointsMayGroup(IEnumerable<string[]> rows)
    {
        HashSet<int> grouped = [], hundreds = [];
        foreach (string[] row in rows)
        {
            for (int column = 0; column < row.Length; column++)
            {
                bool point = Parse(row[column], '.', out double value, out _);
                if (point != Parse(row[column], ',', out _, out _))
                    return false;
                if (point && row[column].Contains('.'))
                    grouped.Add(column);
                else if (point && Math.Abs(value) is >= 100 and < 1000)
                    hundreds.Add(column);
            }
        }

        return grouped.Overlaps(hundreds);
    }

    public bool TryParse(string cell, out double value) =>
        Parse(cell, Mark, out value, out Grouping grouping) && (IsSure || grouping != Grouping.Doubtful)
        && double.IsFinite(value);

    /// <summary>Why a cell is not a finite number, and what to do.</summary>
    public string Fault(string cell)
    {
        const string Remedy = "Correct it, or empty the cell to drop that sample.";
        string shown = Printable.Quote(cell);
        bool parsed = Parse(cell, Mark, out double value, out _);
        if (Cells.IsInfinity(cell) || (parsed && !double.IsFinite(value)))
            return $"{shown} is not a finite number. {Remedy}";
        if (parsed)
        {
            return $"{shown} may have a decimal mark or a thousands mark. "
                + "Name the decimal mark with --decimal point or --decimal comma.";
        }

        if (IsNumber(cell))
        {
            (string used, string other) = Mark == '.' ? ("point", "comma") : ("comma", "point");
            return $"{shown} does not fit the decimal {used} that this file is read with. "
                + $"Correct it, or use --decimal {other}.";
        }

        return Timestamp.Parse(cell) is null
            ? $"{shown} is not a number. {Remedy}"
            : $"{shown} is a timestamp, not a number. A column of timestamps can only be time (--time).";
    }

    private static bool Parse(string cell, char mark, out double value, out Grouping grouping)
    {
        (value, grouping) = (0, Grouping.None);
        if (cell.Length is 0 or > LongestNumber || !char.IsDigit(cell[^1]) && cell[^1] != '.')
            return false;

        Span<char> plain = stackalloc char[cell.Length];
        int length = 0, digits = 0, groups = 0;
        char groupMark = '\0';
        bool whole = true;
        foreach (char typed in cell)
        {
            char character = Plain(typed);
            if (whole && IsGroupMark(character, mark))
            {
                // Groups have three digits, but for the first, which has one to three and is not 0.
                bool sound = groups++ == 0
                    ? digits is > 0 and <= 3 && plain[length - digits] != '0'
                    : digits == 3 && character == groupMark;
                if (!sound)
                    return false;
                (digits, groupMark) = (0, character);
                continue;
            }

            if (char.IsAsciiDigit(character))
                digits += whole ? 1 : 0;
            else if (character == mark ? mark == ',' && digits == 0 : character is not ('e' or '+' or '-'))
                return false;
            else
                whole &= length == 0 && character != mark;
            plain[length++] = character == mark ? '.' : character;
        }

        if (groupMark is '.' or ',')
            grouping = groups == 1 && whole ? Grouping.Doubtful : Grouping.Plain;
        return (groups == 0 || digits == 3)
            && double.TryParse(plain[..length], NumberStyles.Float, CultureInfo.InvariantCulture, out value);
    }

    // A plain space groups digits only where the comma is the decimal mark. Elsewhere it parts two numbers.
    private static bool IsGroupMark(char character, char mark) =>
        character is '\'' or '\u2019' or '\u00A0' or '\u202F' or '\u2009'
        || (mark == '.' ? character == ',' : character is '.' or ' ');

    private static char Plain(char character) => character switch
    {
        'E' or 'D' or 'd' => 'e',
        '\u2212' or '\u2013' => '-',
        >= '\uFF0B' and <= '\uFF19' => (char)(character - 0xFEE0), // Full-width digits and signs.
        _ => character,
    };
}
