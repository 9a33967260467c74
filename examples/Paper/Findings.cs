using System.Xml.Linq;
using OxyPlot;

namespace SindyFast.Paper;

/// <summary>Prints the experiments' figures, saves their plots, and remembers the checks that failed.</summary>
internal sealed class Findings(string folder)
{
    private const int PanelWidth = 420, PanelHeight = 300;

    private readonly List<string> failures = [];
    private int checks;

    public static void Heading(string title) => Console.WriteLine($"\n{title}\n{new string('=', title.Length)}");

    public static void Table(IReadOnlyList<string[]> rows)
    {
        int[] widths = [.. rows[0].Select((_, column) => rows.Max(row => row[column].Length))];
        foreach (string[] row in rows)
            Console.WriteLine(string.Join("   ", row.Select((cell, column) => cell.PadRight(widths[column]))).TrimEnd());
    }

    public static void Equations(string title, SindyModel model) =>
        Console.WriteLine($"\n{title}\n  {model.ToString().TrimEnd().ReplaceLineEndings("\n  ")}");

    public void Require(bool holds, string claim)
    {
        checks++;
        if (!holds)
            failures.Add(claim);
    }

    /// <summary>Saves panels as one SVG file, row after row.</summary>
    public void Draw(string name, int columns, IReadOnlyList<PlotModel> panels)
    {
        XNamespace svg = "http://www.w3.org/2000/svg";
        var exporter = new SvgExporter { Width = PanelWidth, Height = PanelHeight, TextMeasurer = new RoomyText() };
        int width = columns * PanelWidth, height = (panels.Count + columns - 1) / columns * PanelHeight;
        var sheet = new XElement(
            svg + "svg",
            new XAttribute("width", width),
            new XAttribute("height", height),
            new XElement(
                svg + "rect", new XAttribute("width", width), new XAttribute("height", height), new XAttribute("fill", "white")));
        foreach ((int index, PlotModel panel) in panels.Index())
        {
            // OxyPlot numbers the clip paths of every plot from 1, and ids must differ within a file.
            string text = exporter.ExportToString(panel).Replace("id=\"clip", $"id=\"p{index}clip")
                .Replace("#clip", $"#p{index}clip");
            XElement drawn = XDocument.Parse(text).Root!;
            drawn.Add(new XAttribute("x", index % columns * PanelWidth), new XAttribute("y", index / columns * PanelHeight));
            sheet.Add(drawn);
        }

        sheet.Save(Path.Combine(folder, name + ".svg"), SaveOptions.DisableFormatting);
    }

    /// <summary>Says how the checks went, and gives the exit code.</summary>
    public int Conclude()
    {
        Console.WriteLine($"\n{checks - failures.Count} of {checks} checks hold. The plots are in {folder}.");
        foreach (string claim in failures)
            Console.Error.WriteLine($"Failed: {claim}");
        return failures.Count == 0 ? 0 : 1;
    }

    // OxyPlot's own measures are tighter than what a browser draws, and it clips legends to them.
    private sealed class RoomyText() : PdfRenderContext(PanelWidth, PanelHeight, OxyColors.White)
    {
        public override OxySize MeasureText(string text, string fontFamily, double fontSize, double fontWeight) =>
            base.MeasureText(text, fontFamily, 1.3 * fontSize, fontWeight);
    }
}
