using System.Net;

namespace SindyFast.Cli;

/// <summary>Pieces of a page. A parameter named <c>html</c> is markup, and all other text is escaped here.</summary>
internal static class Html
{
    public static string Text(string text) => WebUtility.HtmlEncode(EquationText.Visible(text));

    public static string Number(double value) => Minus(EquationText.Rounded(value));

    public static string Minus(string number) => number.Replace('-', '−');

    public static string Paragraph(string text) => $"<p>{Text(text)}</p>\n";

    public static string Alert(string text) => $"<p class=\"alert\">{Text(text)}</p>\n";

    /// <summary>A section with a heading, or nothing if it would be empty.</summary>
    public static string Section(string id, string title, params IEnumerable<string> html) =>
        string.Concat(html) is { Length: > 0 } body ? $"<section id=\"{id}\"><h2>{Text(title)}</h2>\n{body}</section>\n" : "";

    public static string Block(string kind, params IEnumerable<string> html) =>
        string.Concat(html) is { Length: > 0 } body ? $"<div class=\"{kind}\">{body}</div>\n" : "";

    public static string Folded(string summaryHtml, string html) =>
        $"<details><summary>{summaryHtml}</summary>{html}</details>\n";

    public static string Cell(string html) => $"<td>{html}</td>";

    public static string Table(IEnumerable<string> headsHtml, IEnumerable<IEnumerable<string>> cellsHtml) => Block(
        "scroll",
        $"<table><thead><tr>{string.Concat(headsHtml.Select(head => $"<th>{head}</th>"))}</tr></thead><tbody>\n",
        string.Concat(cellsHtml.Select(row => $"<tr>{string.Concat(row)}</tr>\n")),
        "</tbody></table>");
}
