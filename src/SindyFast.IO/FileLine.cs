using static System.FormattableString;

namespace SindyFast.IO;

/// <summary>A line of a file, or a row of a sheet or an array.</summary>
/// <param name="File">The path, as it was given.</param>
/// <param name="Line">The line's number, counted from 1, with comments and blank lines.</param>
public readonly record struct FileLine(string File, long Line)
{
    /// <summary>Whether the number counts the rows of a sheet or an array.</summary>
    internal bool IsRow { get; init; }

    /// <summary>The place without its file, such as <c>line 60</c>.</summary>
    internal string Short => Invariant($"{(IsRow ? "row" : "line")} {Line}");

    /// <summary>The place as a message gives it, such as <c>pendulum.csv, line 60</c>.</summary>
    public override string ToString() => $"{Printable.Escape(File)}, {Short}";

    internal FileLine After(long lines) => this with { Line = Line + lines };
}
