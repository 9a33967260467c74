using static System.FormattableString;

namespace SindyFast.IO;

/// <summary>A line of a file.</summary>
/// <param name="File">The path, as it was given.</param>
/// <param name="Line">The line's number, counted from 1, with comments and blank lines.</param>
public readonly record struct FileLine(string File, long Line)
{
    /// <summary>The place as a message gives it, such as <c>pendulum.csv, line 60</c>.</summary>
    public override string ToString() => Invariant($"{Printable.Escape(File)}, line {Line}");
}
