using static System.FormattableString;

namespace SindyFast.IO;

/// <summary>A line of a file, or a row of a sheet or an array.</summary>
public readonly record struct FileLine
{
    internal FileLine(string file, long line) =>
        (File, Line) = (file, line);

    /// <summary>The path, as it was given.</summary>
    public string File { get; internal init; }

    /// <summary>The line's number, counted from 1, with comments and blank lines.</summary>
    public long Line { get; internal init; }

    /// <summary>Whether the number counts the rows of a sheet or an array.</summary>
    internal bool IsRow { get; init; }

    /// <summary>The place without its file, such as <c>line 60</c>.</summary>
    internal string Short => Invariant($"{(IsRow ? "row" : "line")} {Line}");

    /// <summary>The place as a message gives it, such as <c>pendulum.csv, line 60</c>.</summary>
    public override string ToString() => $"{Printable.Escape(File)}, {Short}";

    internal FileLine After(long lines) => this with { Line = Line + lines };
}
