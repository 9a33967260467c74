using System.Globalization;
using System.Xml.Linq;

namespace SindyFast.Cli.Tests;

/// <summary>Makes reports, and reads them as a tree.</summary>
public abstract class ReportTest : CommandTest
{
    protected string Report(params string[] words)
    {
        string path = Folder.PathOf("report.html");
        Run([.. words, "--report", path]).Succeeded();
        return path;
    }

    /// <summary>The page's body, which is well-formed XML too.</summary>
    protected static XElement Body(string path)
    {
        string page = File.ReadAllText(path);
        return XElement.Parse(
            page[page.IndexOf("<body>", StringComparison.Ordinal)..page.IndexOf("</html>", StringComparison.Ordinal)]);
    }

    protected static XElement Section(XElement body, string id) =>
        body.Descendants("section").SingleOrDefault(section => (string)section.Attribute("id") == id);

    /// <summary>The number that ends the remark above each plot of a section.</summary>
    protected static double[] Remarks(XElement section) =>
    [
        .. section.Descendants("span")
            .Where(span => (string)span.Attribute("class") == "remark" && span.Value.Any(char.IsAsciiDigit))
            .Select(span => Number(span.Value.Split(' ')[^1])),
    ];

    protected static double Number(string text) => double.Parse(text.Replace('−', '-'), CultureInfo.InvariantCulture);

    /// <summary>Writes each run of an experiment to a file of its own.</summary>
    private protected string[] Files(Experiment experiment) =>
    [
        .. experiment.Runs.Select((run, index) => Table(
            $"run{index}.csv", "t," + string.Join(',', experiment.Data.States), run.Length / experiment.Data.States.Count,
            experiment.Step,
            t => [t, .. run.AsSpan(
                experiment.Data.States.Count * (int)Math.Round(t / experiment.Step), experiment.Data.States.Count)])),
    ];
}
