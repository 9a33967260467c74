namespace SindyFast.Cli;

/// <summary>A command, such as <c>fit</c>. To report a failure, throw a <see cref="SindyException"/>.</summary>
internal abstract class Verb
{
    public abstract string Name { get; }

    public abstract string Summary { get; }

    /// <summary>Command lines for the help, each without the program's name.</summary>
    public abstract string[] Examples { get; }

    /// <summary>The files that follow the command's name, or null if it takes none.</summary>
    public abstract Operand? Operand { get; }

    public abstract Flag[] Flags { get; }

    /// <summary>Does the work, and returns the exit code.</summary>
    public abstract int Run(Invocation call);

    /// <summary>Why another command's option does not apply to this one, if there is more to say than that.</summary>
    public virtual string? WhyNot(Flag flag) => null;
}

/// <summary>The files that a command takes.</summary>
/// <param name="Name">What the help calls one.</param>
/// <param name="Help">What it is.</param>
/// <param name="Least">The fewest to give.</param>
/// <param name="Most">The most to give.</param>
internal sealed record Operand(string Name, string Help, int Least = 1, int Most = 1)
{
    public static Operand DataFiles { get; } =
        new("FILE", "Data files: text, gzip, .npy, .npz, .mat or .xlsx. - is standard input", Most: int.MaxValue);

    public static Operand Model { get; } = new("MODEL", "A model that --out saved. - is standard input");
}
