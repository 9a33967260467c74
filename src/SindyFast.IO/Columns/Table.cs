namespace SindyFast.IO;

/// <summary>An open file of any format, as named columns whose rows can be read once.</summary>
internal abstract class Table(FileLine first) : IDisposable
{
    /// <summary>The path, fit for a message.</summary>
    public string File { get; } = Printable.Escape(first.File);

    public IReadOnlyList<Column> Columns { get; protected init; } = [];

    /// <summary>Whether neither the file nor the options name the columns.</summary>
    public bool LacksNames { get; private set; }

    /// <summary>What was guessed or passed over. Reading the rows may add to it.</summary>
    public List<string> Notes { get; } = [];

    /// <summary>The format and its details.</summary>
    public Inspection Description { get; set; } = new();

    public IDisposable[] Resources { private get; set; } = [];

    /// <summary>The share of the rows that has been read.</summary>
    public abstract double Share { get; }

    /// <summary>The rows, in blocks that are reused.</summary>
    public IEnumerable<RowBlock> Read(Selection selection)
    {
        using IEnumerator<RowBlock> blocks = Blocks(selection).GetEnumerator();
        while (MoveNext(blocks))
        {
            // The rows before a fault go first, so that the earliest fault in the file is the one reported.
            yield return blocks.Current;
            if (blocks.Current.Fault is { } fault)
                throw fault(blocks.Current.Origin);
        }
    }

    public void Dispose()
    {
        foreach (IDisposable resource in Resources)
            resource.Dispose();
    }

    protected abstract IEnumerable<RowBlock> Blocks(Selection selection);

    protected Column[] GivenNames(IReadOnlyList<string> names, int width) => names.Count == width
        ? Column.FromHeaders(names, "--names")
        : throw new InvalidInputException(
            $"{File} has {Printable.Count(width, "column")}, but --names gives {Printable.Count(names.Count, "name")}. "
            + "Give one name for each column.");

    protected Column[] DefaultNames(int width)
    {
        LacksNames = true;
        Notes.Add($"{File} has no header, so the columns are named x0, x1 and so on. Name them with --names.");
        return Column.FromHeaders([.. Enumerable.Range(0, width).Select(Column.DefaultName)], File);
    }

    private bool MoveNext(IEnumerator<RowBlock> blocks)
    {
        try
        {
            return blocks.MoveNext();
        }
        catch (Exception error) when (Source.IsFailure(error))
        {
            throw Source.Unreadable(File, error);
        }
    }
}
