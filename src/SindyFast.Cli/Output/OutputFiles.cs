namespace SindyFast.Cli;

/// <summary>The files of one command. Claim each output before the work starts: none may replace an input or another.</summary>
internal sealed class OutputFiles
{
    private const int MostLinks = 40;

    private readonly Dictionary<string, string> taken =
        new(OperatingSystem.IsLinux() ? StringComparer.Ordinal : StringComparer.OrdinalIgnoreCase);

    private readonly IEnumerable<string> inputs;
    private bool resolved;

    /// <param name="inputs">Every file that the command reads. <c>-</c> is standard input.</param>
    public OutputFiles(IEnumerable<string> inputs) => this.inputs = inputs;

    /// <summary>The absolute path with every link followed, in folders too. The file need not exist.</summary>
    public static string RealPath(string path)
    {
        string real = "";
        var parts = new Stack<string>();
        Follow(Path.GetFullPath(path));
        for (int links = 0; parts.TryPop(out string? part);)
        {
            string next = part == ".." ? Path.GetDirectoryName(real) ?? real : Path.Combine(real, part);
            if (part == ".." || new FileInfo(next).LinkTarget is not { } target)
                real = next;
            else if (++links <= MostLinks)
                Follow(target);
            else
                throw new IOException("Its links go round in a circle");
        }

        return real;

        void Follow(string target)
        {
            string root = Path.GetPathRoot(target) ?? "";
            real = root.Length > 0 ? root : real;
            foreach (string part
                in target[root.Length..].Split([Path.DirectorySeparatorChar, '/'])
                    .Where(part => part is not ("" or ".")).Reverse())
                parts.Push(part);
        }
    }

    /// <summary>The file that an option names, or null if it was not given.</summary>
    public OutputFile? Claim(Invocation call, Flag flag) => call.Text(flag) is { } path ? Claim(path, flag.Name) : null;

    /// <summary>Checks that a file can be written, and would destroy nothing that the command needs.</summary>
    /// <param name="path">The file.</param>
    /// <param name="option">The option that asks for it, for messages.</param>
    public OutputFile Claim(string path, string option)
    {
        if (path is "" or "-" || path.StartsWith("--", StringComparison.Ordinal))
            throw new InvalidOptionException($"{option} needs the name of a file to write, but has {Printable.Quote(path)}.");

        var file = new OutputFile(path);
        if (!file.IsDevice)
        {
            ResolveInputs();
            if (!taken.TryAdd(file.Target, $"the output of {option}"))
                throw new InvalidOptionException($"{option} {path} would overwrite {taken[file.Target]}. Choose another name.");
        }

        file.RequireWritable();
        return file;
    }

    private void ResolveInputs()
    {
        foreach (string input in resolved ? [] : inputs)
        {
            try
            {
                // On Linux /dev/stdin is a link to the file that the shell redirected.
                taken[RealPath(input == "-" ? "/dev/stdin" : input)] = $"the input {input}";
            }
            catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
            {
                // Reading it will say what is wrong with it.
            }
        }

        resolved = true;
    }
}
