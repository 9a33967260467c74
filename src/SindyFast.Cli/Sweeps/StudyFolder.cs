namespace SindyFast.Cli;

/// <summary>A study's folder: its manifest, its finished parts, and the locks by which processes share it.</summary>
/// <remarks>A lock is an open file, so the system frees it however its process ends.</remarks>
internal sealed class StudyFolder(string root, Manifest manifest, CancellationToken cancellation)
{
    private const string ManifestName = "manifest.json", Parts = "parts";
    private const int PollMilliseconds = 50;

    private readonly uint study = manifest.Identity();

    public string Root => root;

    public bool IsStarted => File.Exists(PathOf(ManifestName));

    public string PathOf(string name) => Path.Combine(root, name);

    /// <summary>
    /// Refuses a folder that holds other work, or in which the study would replace a file that is not its own.
    /// </summary>
    /// <param name="outputs">The files and folders that the study writes.</param>
    /// <param name="read">The files that it reads.</param>
    public void RequireSuitable(string[] outputs, IEnumerable<string> read)
    {
        if (root is "" or "-" || root.StartsWith("--", StringComparison.Ordinal) || File.Exists(root))
            throw new InvalidOptionException(
                "--out needs the name of a folder, "
                + $"but {Printable.Quote(root)} is {(File.Exists(root) ? "a file" : "not one")}.");

        string[] own = [.. outputs.Concat([ManifestName, Parts])
            .Select(name => OutputFiles.RealPath(PathOf(name)) + Path.DirectorySeparatorChar)];
        StringComparison comparison = OperatingSystem.IsLinux() ? StringComparison.Ordinal : StringComparison.OrdinalIgnoreCase;
        foreach (string input in Directory.Exists(root) ? read.Where(File.Exists) : [])
        {
            string real = OutputFiles.RealPath(input) + Path.DirectorySeparatorChar;
            if (own.Any(output => real.StartsWith(output, comparison)))
                throw new InvalidOptionException($"--out {root} would overwrite the input {input}. Choose another folder.");
        }

        if (outputs.Select(PathOf).FirstOrDefault(Path.Exists) is { } foreign && !IsStarted)
            throw new InvalidOptionException(
                $"--out {root} would overwrite {foreign}, which SindyFast has no record of making. Choose another folder.");
        RequireSameStudy();
    }

    public void Start()
    {
        Directory.CreateDirectory(PathOf(Parts));
        if (IsStarted)
        {
            RequireSameStudy();
            return;
        }

        using FileStream held = Lock();
        RequireSameStudy();
        if (!IsStarted)
            new OutputFile(PathOf(ManifestName)).WriteBytes(stream => stream.Write(manifest.ToBytes()));
    }

    /// <summary>Frees the folder for a corrected command, if nothing was finished in it and nobody else is at work.</summary>
    public void AbandonIfEmpty()
    {
        using FileStream held = Lock();
        if (!Directory.EnumerateFiles(PathOf(Parts)).Any(path => Path.GetFileName(path) != "folder.lock"))
            File.Delete(PathOf(ManifestName));
    }

    public bool Has(int number) => File.Exists(PartPath(number, "part"));

    /// <summary>A finished part, or null if it is missing or damaged.</summary>
    public Part? Read(int number)
    {
        string path = PartPath(number, "part");
        Part? part = File.Exists(path) ? Part.Parse(File.ReadAllBytes(path)) : null;
        return part is null || (part.Study, part.Number) == (study, number)
            ? part
            : throw new InvalidInputException(
                $"{path} was made with other inputs or settings. Delete it, and it will be made again.");
    }

    public void Write(int number, Part part) =>
        new OutputFile(PartPath(number, "part")).WriteBytes((part with { Study = study, Number = number }).Write);

    /// <summary>Does some work while no other process has a part. False if one has it now.</summary>
    public bool TryWith(int number, Action work)
    {
        string path = PartPath(number, "lock");
        try
        {
            using FileStream? held = TryOpen(path, FileMode.OpenOrCreate);
            if (held is not null)
                work();
            return held is not null;
        }
        finally
        {
            Delete(path);
        }
    }

    /// <summary>Waits until no other process is starting or merging the study.</summary>
    public FileStream Lock()
    {
        FileStream? held;
        while ((held = TryOpen(Path.Combine(root, Parts, "folder.lock"), FileMode.OpenOrCreate)) is null)
            Pause();
        return held;
    }

    public void Pause()
    {
        cancellation.WaitHandle.WaitOne(PollMilliseconds);
        cancellation.ThrowIfCancellationRequested();
    }

    /// <summary>Deletes the half-written files and the locks that killed processes left.</summary>
    public void ClearLeftovers(IEnumerable<string> folders)
    {
        IEnumerable<string> temporary = folders.Concat(["", Parts]).Select(PathOf).Where(Directory.Exists)
            .SelectMany(folder => Directory.GetFiles(folder, ".sindyfast-*.tmp"));
        foreach (string path in temporary.Concat(Directory.GetFiles(PathOf(Parts), "*.lock")))
            Delete(path);
    }

    // What another process holds is left to it. One that is just opening a lock may at worst make a part twice, with
    // the same bytes.
    private static void Delete(string path)
    {
        try
        {
            TryOpen(path, FileMode.Open, FileOptions.DeleteOnClose)?.Dispose();
        }
        catch (FileNotFoundException)
        {
            // Another process was quicker.
        }
    }

    private static FileStream? TryOpen(string path, FileMode mode, FileOptions options = FileOptions.None)
    {
        try
        {
            return new FileStream(path, mode, FileAccess.ReadWrite, FileShare.None, bufferSize: 0, options);
        }
        catch (IOException error) when (error.HResult is 11 or 35 or unchecked((int)0x80070020))
        {
            // EWOULDBLOCK on Linux and on macOS, and Windows' ERROR_SHARING_VIOLATION.
            return null;
        }
    }

    private void RequireSameStudy()
    {
        if (IsStarted && Manifest.Read(PathOf(ManifestName)).Differences(manifest).ToArray() is [_, ..] differences)
            throw new InvalidOptionException(
                $"{root} holds other work. {string.Join(' ', differences)} Repeat its command, or choose another folder.");
    }

    private string PartPath(int number, string extension) =>
        Path.Combine(root, Parts, Invariant($"{number + 1:D6}.{extension}"));
}
