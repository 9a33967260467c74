using System.Globalization;
using System.Text;

namespace SindyFast.Cli;

/// <summary>
/// The rows of a sweep's tables. A part holds its rows unmarked, as the fit's cells, a tab and the error, since the front
/// is known only when all of a dataset's parts are.
/// </summary>
internal sealed class ResultRows(TextWriter writer, SweepOutcome outcome)
{
    private static readonly string[] FitColumns =
        ["degree", "trim", "optimizer", "nu", "threshold", "terms", "train_error", "cv_error", "converged"];
    private static readonly string NoFit = new(',', FitColumns.Length - 1);

    private readonly string file = Csv.Text(outcome.Name);
    private readonly HashSet<int> front = [.. outcome.Front.Select(fit => fit.Index)];

    public static void WriteHeaders(TextWriter results, TextWriter recommended)
    {
        Csv.WriteRow(results, ["file", .. FitColumns, "pareto", "recommended", "error"]);
        Csv.WriteRow(recommended, ["file", .. FitColumns, "model", "equations", "notes", "error"]);
    }

    public static string OptimizerName(SweepFit fit) =>
        fit.Grid.Listed(fit.Index) switch { Sr3 => "sr3", Stlsq => "stlsq", _ => "lasso" };

    public static void WriteUnmarked(TextWriter part, SweepFit fit)
    {
        WriteFit(part, fit);
        part.Write('\t');
        part.Write(fit.Failure is null ? "" : Csv.Text(fit.Failure));
        part.Write('\n');
    }

    public static void WriteRecommendation(TextWriter table, SweepOutcome outcome, string modelFile)
    {
        table.Write($"{Csv.Text(outcome.Name)},");
        if (outcome.Recommended is { } fit)
            WriteFit(table, fit);
        else
            table.Write(NoFit);
        SindyModel? model = outcome.Model is null ? null : SindyModel.FromJson(outcome.Model);
        string notes =
            string.Join(' ', [outcome.Notes, .. model?.Fit.Warnings.Select(warning => warning.Message) ?? []]).Trim();
        Csv.WriteRow(
            table,
            new[] { "", modelFile, model?.ToString().ReplaceLineEndings("; ") ?? "", notes, outcome.Failure ?? "" }
                .Select(Csv.Text));
    }

    public void WriteFailure() => Csv.WriteRow(writer, file, NoFit, "", "", Csv.Text(outcome.Failure!));

    /// <summary>Copies a part's rows, which start at a fit, with the dataset's name and marks.</summary>
    public void WriteMarked(ReadOnlySpan<byte> body, int fit)
    {
        char[] line = [];
        for (int end; (end = body.IndexOf((byte)'\n')) >= 0; body = body[(end + 1)..], fit++)
        {
            line = line.Length > end ? line : new char[2 * (end + 1)];
            ReadOnlySpan<char> row = line.AsSpan(0, Encoding.UTF8.GetChars(body[..(end + 1)], line));
            int tab = row.IndexOf('\t');
            writer.Write(file);
            writer.Write(',');
            writer.Write(row[..tab]);
            writer.Write(fit == outcome.Recommended?.Index ? ",1,1," : front.Contains(fit) ? ",1,0," : ",0,0,");
            writer.Write(row[(tab + 1)..]);
        }
    }

    // The errors get fewer digits than are safe, so that machines with other vector widths seldom differ.
    private static void WriteFit(TextWriter table, SweepFit fit)
    {
        Span<char> cells = stackalloc char[256];
        (int? terms, int? converged) = fit.TrainError is null
            ? default((int?, int?))
            : (fit.Terms, fit.StopReason == StopReason.Converged ? 1 : 0);
        cells.TryWrite(
            CultureInfo.InvariantCulture,
            $"{fit.Degree},{fit.TrimFraction},{OptimizerName(fit)},{fit.Nu},{fit.Threshold},"
            + $"{terms},{fit.TrainError:G6},{fit.CrossValidatedError:G6},{converged}",
            out int length);
        table.Write(cells[..length]);
    }
}
