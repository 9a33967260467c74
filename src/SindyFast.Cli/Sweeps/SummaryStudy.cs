namespace SindyFast.Cli;

/// <summary>A summary of each file, and their sum. A part is one file.</summary>
internal sealed class SummaryStudy(Verb verb, Invocation call, string[] inputs, string root)
    : Study(verb, call, inputs, root, each: true)
{
    private const string Sum = "all" + SummaryFiles.Extension, Table = "files.csv", Summaries = "summaries";

    protected override string[] Outputs => [Sum, Table, Summaries];

    protected override void Check(int dataset)
    {
        if (SummaryFiles.Is(Inputs[dataset]))
            return;
        using var input = new DataInput(Call, FilesOf(dataset));
        SummarizeCommand.ReadOptions(Call, input);
    }

    protected override Part Make(Invocation call, int dataset, int piece, IProgress<FitProgress> progress)
    {
        (Summary summary, IReadOnlyList<string> notes) = SummarizeCommand.Summarize(call, FilesOf(dataset));
        using var body = new MemoryStream();
        summary.Save(body);
        return new Part { Body = body.ToArray(), Notes = string.Join(' ', notes) };
    }

    protected override int Merge()
    {
        (var failures, Summary? all, string? notes) = (new List<string>(), null, null);
        new OutputFile(Folder.PathOf(Table)).WriteText(table =>
        {
            Csv.WriteRow(table, "file", "rows", "summary", "notes", "error");
            for (int dataset = 0; dataset < Datasets; dataset++)
            {
                Call.Cancellation.ThrowIfCancellationRequested();
                Part part = Finished(dataset);
                Summary? summary = part.Failure is null ? Summary.Load(new MemoryStream([.. part.Body])) : null;
                string? failure = summary is null ? part.Failure
                    : all?.Difference(summary) is { } difference
                        ? $"{Inputs[dataset]} cannot be merged with the files before it: "
                            + $"{difference} --states can put them in one order."
                    : null;
                string name = failure is null ? $"{Summaries}/{OwnName(dataset, SummaryFiles.Extension)}" : "";
                if (failure is null)
                {
                    Save(name, part.Body);
                    notes ??= part.Notes is "" ? null : part.Notes;
                    all = all is null ? summary : Summary.Merge(all, summary!);
                }
                else
                {
                    failures.Add(failure);
                }

                Csv.WriteRow(table, Csv.Text(Inputs[dataset]), failure is null ? Csv.Number(summary!.Rows)
                    : "", Csv.Text(name), Csv.Text(part.Notes ?? ""), Csv.Text(failure ?? ""));
            }
        });

        if (all is not null)
        {
            new OutputFile(Folder.PathOf(Sum)).WriteBytes(all.Save);
            SummarizeCommand.Describe(Call.Terminal, all, Folder.PathOf(Sum));
        }

        if (notes is not null)
            Call.Terminal.Note($"{notes} {Table} has each file's notes.");
        return Conclude(failures, Table);
    }
}
