using System.Text;
using System.Text.RegularExpressions;
using System.Xml.Linq;
using OxyPlot;

namespace SindyFast.Cli;

/// <summary>Turns OxyPlot's SVG into compact elements that can share one page and scale with it.</summary>
internal sealed partial class InlineSvg
{
    private int drawn;

    public string Of(PlotModel plot, int width, int height, string kind)
    {
        // OxyPlot numbers the clip paths of every plot from 1, and ids must differ within a page.
        string prefix = Invariant($"p{++drawn}c");
        string text = LongDecimals().Replace(SvgExporter.ExportToString(plot, width, height, isDocument: false), "$1$2")
            .Replace("id=\"clipPath", "id=\"" + prefix, StringComparison.Ordinal)
            .Replace("#clipPath", "#" + prefix, StringComparison.Ordinal);
        if (plot.GetLastPlotException() is { } error)
            throw new FitFailedException($"A plot of the report could not be drawn: {error.Message}");

        XElement svg = XElement.Parse(text.TrimStart('\uFEFF'));
        foreach (XElement element in svg.DescendantsAndSelf())
        {
            element.Name = element.Name.LocalName;
            element.Attributes().Where(attribute => attribute.Name.LocalName is "font-family" or "font-weight").Remove();
        }

        svg.ReplaceAttributes(
            new XAttribute("class", kind), new XAttribute("viewBox", Invariant($"0 0 {width} {height}")),
            new XAttribute("role", "img"));
        JoinDots(svg);
        return svg.ToString(SaveOptions.DisableFormatting);
    }

    // A stroke of no length with round ends is a dot, and takes a tenth of the text of an ellipse.
    private static void JoinDots(XElement svg)
    {
        foreach (IGrouping<(XElement? Parent, string Style, double Radius), XElement> dots in svg.Descendants("ellipse")
            .GroupBy(dot => (dot.Parent, Style: (string)dot.Attribute("style")!, Radius: (double)dot.Attribute("rx")!)).ToArray())
        {
            var path = new StringBuilder();
            foreach (XElement dot in dots)
                path.Append('M').Append((string?)dot.Attribute("cx")).Append(' ').Append((string?)dot.Attribute("cy"))
                    .Append("h0");
            string style = Invariant(
                $"stroke:{Fill().Match(dots.Key.Style).Groups[1].Value};stroke-width:{2 * dots.Key.Radius};stroke-linecap:round");
            dots.First().AddBeforeSelf(new XElement("path", new XAttribute("d", path), new XAttribute("style", style)));
            dots.Remove();
        }
    }

    // A number inside a tag, cut to a tenth of a pixel. The labels between the tags keep their digits.
    [GeneratedRegex(@"(>[^<]+<)|(\.\d)\d+")]
    private static partial Regex LongDecimals();

    [GeneratedRegex("fill:([^;]+)")]
    private static partial Regex Fill();
}
