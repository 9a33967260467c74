using System.CommandLine;

namespace SindyFast.Cli;

/// <summary>An option, which any number of commands may take. <see cref="Invocation"/> reads its value.</summary>
/// <param name="Name">Its name, such as <c>--degree</c>.</param>
/// <param name="Value">What the help calls its value, or null for a switch.</param>
/// <param name="Help">What it does.</param>
internal sealed record Flag(string Name, string? Value, string Help)
{
    /// <summary>Whether it may be given more than once.</summary>
    public bool Repeats { get; init; }

    // Values stay text here, so that they are parsed, and their errors worded, in one way on every machine.
    public Option ToOption()
    {
        Option option = Value is null ? new Option<bool>(Name) { Arity = ArgumentArity.Zero }
            : Repeats ? new Option<string[]>(Name) { Arity = ArgumentArity.OneOrMore }
            : new Option<string>(Name);
        (option.Description, option.HelpName) = (Help, Value);
        return option;
    }

    public override string ToString() => Name;
}
