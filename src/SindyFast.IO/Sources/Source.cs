namespace SindyFast.IO;

/// <summary>A file or standard input, which is opened as a table of whatever format its content shows.</summary>
internal sealed class Source
{
    private const int SignatureBytes = 4096;

    private readonly Func<Stream> open;

    // Every file is looked for at once, so that a slip in the last name does not wait for the others to be read.
    public Source(string path)
    {
        if (string.IsNullOrEmpty(path))
            throw new InvalidInputException("The name of a data file is empty.");

        IsStandardInput = IsPipe = path == "-";
        Path = IsStandardInput ? "standard input" : path;
        open = IsStandardInput ? Console.OpenStandardInput : OpenFile;
        if (IsStandardInput)
            return;
        if (Directory.Exists(path))
            throw new InvalidInputException($"{Name} is a folder. Name the files in it.");
        try
        {
            var info = new FileInfo(path);
            bool isLink = info.LinkTarget is not null;
            Length = isLink && info.ResolveLinkTarget(returnFinalTarget: true) is FileInfo { Exists: true } target
                ? target.Length
                : info.Length;
        }
        catch (Exception error) when (IsFailure(error) || error is ArgumentException)
        {
            throw Unreadable(Name, error);
        }
    }

    public Source(string path, Func<Stream> open) => (Path, this.open) = (path, open);

    public string Path { get; }

    /// <summary>The path, fit for a message.</summary>
    public string Name => Printable.Escape(Path);

    public long Length { get; }

    public bool IsStandardInput { get; }

    public bool IsPipe { get; private set; }

    public static bool IsFailure(Exception error) =>
        error is IOException or UnauthorizedAccessException or InvalidDataException or OutOfMemoryException;

    public static SindyException Unreadable(string file, Exception error)
    {
        if (error is OutOfMemoryException)
            return new LimitExceededException($"{file} is past the memory limit. {Unpacking.Remedy}");
        string cause = error switch
        {
            FileNotFoundException or DirectoryNotFoundException => "there is no such file. Check its name and folder.",
            UnauthorizedAccessException => "you may not read this file. Check its permissions.",
            (IOException and not EndOfStreamException) or ArgumentException =>
                $"the file cannot be read. {Printable.Escape(error.Message)}",
            _ => "the file is damaged or cut short. Copy or save it again.",
        };
        return new InvalidInputException($"{file}: {cause}", error);
    }

    public Table Open(ReadOptions options)
    {
        var resources = new Stack<IDisposable>();
        try
        {
            Table table = Open(options, resources);
            table.Resources = [.. resources];
            resources.Clear();
            return table;
        }
        catch (Exception error) when (IsFailure(error))
        {
            throw Unreadable(Name, error);
        }
        finally
        {
            while (resources.TryPop(out IDisposable? resource))
                resource.Dispose();
        }
    }

    private Table Open(ReadOptions options, Stack<IDisposable> resources)
    {
        Stream file = open();
        resources.Push(file);
        IsPipe |= !file.CanSeek;
        PeekStream raw = new(file), content = raw;
        bool gzipped = raw.Peek(SignatureBytes).Span is [0x1F, 0x8B, ..];
        if (gzipped)
        {
            var gzip = new WholeGzip(raw);
            resources.Push(gzip);
            content = new PeekStream(gzip);
        }

        DataFormat format = Signature.Format(content.Peek(SignatureBytes).Span, Name);
        if (format is DataFormat.Text or DataFormat.Npy && options.Tables is not null)
            throw new InvalidInputException($"{Name} holds just one table. Leave out --table.");

        Table table;
        if (format == DataFormat.Text)
        {
            (PeekStream text, string? encoding) = Encodings.ToUtf8(content, options.Encoding, Name);
            table = new TextTable(text, new FileLine(Path, 1), options, encoding, () => (double)raw.Consumed / Length);
        }
        else
        {
            Stream whole = file.CanSeek && !gzipped ? file : new Unpacking(Name).ReadAll(content);
            whole.Position = 0;
            table = OpenBinary(format, whole, options, resources);
        }

        table.Description = table.Description with { IsGzipped = gzipped };
        return table;
    }

    private Table OpenBinary(DataFormat format, Stream file, ReadOptions options, Stack<IDisposable> resources)
    {
        var first = new FileLine(Path, 1) { IsRow = true };
        if (format == DataFormat.Npy)
            return new ArrayTable([NpyFile.Read(file, "", Name)], format, first, options);
        if (format == DataFormat.Mat)
            return new ArrayTable(MatFile.Read(file, Name), format, first, options);

        var archive = new Archive(file, Name);
        resources.Push(archive);
        if (!archive.IsWorkbook)
            return new ArrayTable(archive.Arrays(options.Tables), DataFormat.Npz, first, options);

        archive.CheckWorkbook();
        var sheet = new SheetText(file, Name, options);
        resources.Push(sheet);
        var tabbed = options with { Separator = '\t' };
        return new TextTable(new PeekStream(sheet), first, tabbed, "utf-8", () => sheet.Share)
        {
            Description = new Inspection { Format = DataFormat.Xlsx, Tables = [Printable.Escape(sheet.Name)] },
        };
    }

    // Others may write, so that a file which a logger or a spreadsheet holds open can still be read.
    private FileStream OpenFile() =>
        new(Path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite, bufferSize: 0, FileOptions.SequentialScan);
}
