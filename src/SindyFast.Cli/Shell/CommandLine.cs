using System.CommandLine;
using System.CommandLine.Help;
using System.CommandLine.Parsing;

namespace SindyFast.Cli;

/// <summary>From the words of a command line to its exit code.</summary>
internal static class CommandLine
{
    private const string ProgramName = "sindyfast";

    public static int Run(IReadOnlyList<string> words, Terminal terminal, CancellationToken cancellation)
    {
        try
        {
            try
            {
                return Dispatch(words, terminal, cancellation);
            }
            finally
            {
                terminal.Output.Flush();
            }
        }
        catch (Exception error)
        {
            (int code, string message) = ExitCode.Of(error);
            terminal.Fail(message);
            return code;
        }
    }

    private static int Dispatch(IReadOnlyList<string> words, Terminal terminal, CancellationToken cancellation)
    {
        Verb[] verbs = Program.Verbs;
        if (words is ["help", ..])
            words = [.. words.Skip(1), "--help"];
        Verb? verb = Array.Find(verbs, known => words.Count > 0 && known.Name == words[0]);
        var root = new Command(ProgramName, "Finds sparse differential equations in measured time series.")
        {
            new HelpOption { Recursive = true },
        };
        foreach (Verb shown in verb is null ? verbs : [verb])
            root.Subcommands.Add(Declare(shown, withFlags: shown == verb));
        if (verb is null)
            root.Options.Add(new VersionOption());

        // A file or a column may well start with @.
        ParseResult parsed = root.Parse(
            words, new ParserConfiguration { EnablePosixBundling = false, ResponseFileTokenReplacer = null });
        if (parsed.Action is HelpAction || words.Count == 0)
        {
            ShowHelp(
                words.Count == 0 ? root.Parse(["--help"]) : parsed,
                verb?.Examples ?? [verbs[0].Examples[0], $"{verbs[0].Name} --help"], terminal);
            return words.Count == 0 ? ExitCode.BadInput : ExitCode.Success;
        }

        if (verb is not null)
            return verb.Run(Bind(verb, parsed, words, terminal, cancellation));
        if (words is not ["--version"])
            throw new InvalidOptionException(Names.Unknown(words[0], [.. verbs.Select(known => known.Name)], "command"));
        terminal.Print(InfoCommand.Version);
        return ExitCode.Success;
    }

    private static Command Declare(Verb verb, bool withFlags)
    {
        var command = new Command(verb.Name, verb.Summary);
        if (verb.Operand is { } operand)
            command.Arguments.Add(
                new Argument<string[]>(operand.Name) { Description = operand.Help, Arity = ArgumentArity.ZeroOrMore });
        foreach (Flag flag in withFlags ? verb.Flags : [])
            command.Options.Add(flag.ToOption());
        return command;
    }

    private static void ShowHelp(ParseResult parsed, string[] examples, Terminal terminal)
    {
        // The help should show how many files are needed, where the parser takes any number so that Bind can word the error.
        if (Array.Find(Program.Verbs, verb => verb.Name == parsed.CommandResult.Command.Name)?.Operand is { } operand)
            parsed.CommandResult.Command.Arguments[0].Arity = new ArgumentArity(operand.Least, Math.Min(operand.Most, 2));
        parsed.Invoke(new InvocationConfiguration { Output = terminal.Output, EnableDefaultExceptionHandler = false });
        terminal.Print("Examples:");
        foreach (string example in examples)
            terminal.Print($"  {ProgramName} {example}");
    }

    private static Invocation Bind(
        Verb verb, ParseResult parsed, IReadOnlyList<string> words, Terminal terminal, CancellationToken cancellation)
    {
        var values = new Dictionary<string, string[]>();
        var files = new List<string>(parsed.UnmatchedTokens);
        foreach (SymbolResult result in parsed.CommandResult.Children)
        {
            string[] tokens = [.. result.Tokens.Select(token => token.Value)];
            if (result is OptionResult { Implicit: false } given)
                values[given.Option.Name] = tokens;
            else if (result is ArgumentResult)
                files.AddRange(tokens);
        }

        // The parser would read --weak=false as --weak and a file named false.
        string help = $"See {ProgramName} {verb.Name} --help.";
        foreach (string word in words.TakeWhile(word => word != "--"))
        {
            if (word.Split('=', ':') is [string name, _, ..] && verb.Flags.Any(flag => flag.Name == name && flag.Value is null))
                throw new InvalidOptionException($"{name} takes no value. Give it alone, or leave it out.");
        }

        // It takes any word that it does not know for a file.
        if (files.Find(file => file is ['-', _, ..] && !File.Exists(file)) is { } unknown)
            throw new InvalidOptionException($"{UnknownOption(verb, unknown)} {help}");
        if (parsed.Errors.Count == 0 && files.Count < verb.Operand?.Least)
            throw new InvalidOptionException(
                $"{verb.Name} needs a {verb.Operand.Name}, as in: {ProgramName} {verb.Examples[0]}");
        if (files.Count > (verb.Operand?.Most ?? 0))
        {
            throw new InvalidOptionException(
                $"{verb.Name} takes {(verb.Operand is null ? "no file" : $"one {verb.Operand.Name}")}, "
                + $"but was given {Printable.List(files)}. {help}");
        }

        if (parsed.Errors.Count > 0)
            throw new InvalidOptionException($"{parsed.Errors[0].Message} {help}");
        return new Invocation(words, files, values, terminal, cancellation);
    }

    private static string UnknownOption(Verb verb, string word)
    {
        string name = word.Split('=')[0];
        if (verb.Flags.Any(flag => flag.Name == name))
            return $"{name} comes after --, where every word is a file. Put it before.";
        Verb[] takers = [.. Program.Verbs.Where(other => other.Flags.Any(flag => flag.Name == name))];
        if (takers.Length > 0)
        {
            string? reason = verb.WhyNot(takers[0].Flags.First(flag => flag.Name == name));
            string commands = string.Join(", ", takers.Select(other => other.Name));
            return $"{verb.Name} does not take {name}, which is for {commands}. {reason}".TrimEnd();
        }

        string? nearest = Names.Nearest(name.TrimStart('-'), [.. verb.Flags.Select(flag => flag.Name[2..])]);
        return $"{verb.Name} has no option {Printable.Shorten(name)}.{(nearest is null ? "" : $" Did you mean --{nearest}?")}";
    }
}
