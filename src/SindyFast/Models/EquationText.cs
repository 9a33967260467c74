using System.Globalization;
using System.Text;
using static System.FormattableString;

namespace SindyFast;

/// <summary>A model as plain text for people to read.</summary>
internal static class EquationText
{
    public static string Of(SindyModel model) => string.Join(Environment.NewLine,
    [
        .. Shown(model).Select(equation => Visible(Equation(model, equation))),
        .. model.Parameters.Select(
            (parameter, index) => $"{(index == 0 ? "where" : "     ")} {parameter.Key} = {Rounded(parameter.Value)}"),
    ]);

    /// <summary>The equations that say something: all but x' = x', which only links a state x to a state named x'.</summary>
    public static IEnumerable<int> Shown(SindyModel model) =>
        Enumerable.Range(0, model.Equations.Count).Where(equation => !IsLink(model, equation));

    /// <summary>Four significant digits, with a short exponent where one is needed: <c>64.05</c>, <c>1.2e-5</c>.</summary>
    public static string Rounded(double value)
    {
        string text = value.ToString("G4", CultureInfo.InvariantCulture);
        return text.Contains('E', StringComparison.Ordinal)
            ? value.ToString("0.###e0", CultureInfo.InvariantCulture)
            : text;
    }

    /// <summary>Spells out the characters that would break a line, or that a terminal would obey.</summary>
    public static string Visible(string text) => string.Concat(text.Select(letter =>
        char.GetUnicodeCategory(letter) is UnicodeCategory.Control or UnicodeCategory.Format
            or UnicodeCategory.LineSeparator or UnicodeCategory.ParagraphSeparator
            ? Invariant($"\\u{(int)letter:x4}")
            : letter.ToString()));

    private static bool IsLink(SindyModel model, int equation) =>
        model.Kind == ModelKind.Continuous && model.KeptTerms(equation).ToArray() is [(int term, 1)]
        && model.Terms[term] == model.Equations[equation] + "'" && model.Equations.Contains(model.Terms[term]);

    private static string Equation(SindyModel model, int equation)
    {
        var sum = new StringBuilder();
        foreach ((int term, double value) in model.KeptTerms(equation))
        {
            string size = Rounded(Math.Abs(value)), name = model.Terms[term];
            bool bare = size == "1" && value > 0 && (sum.Length == 0 || name[0] is not ('+' or '-' or '−'));
            string factor = !bare && (IsSum(name) || (size != "1" && name[0] is '.' or (>= '0' and <= '9')))
                ? $"({name})"
                : name;
            sum.Append(sum.Length == 0 ? (value < 0 ? "-" : "") : (value < 0 ? " - " : " + "));
            sum.Append(name == "1" ? size : size == "1" ? factor : $"{size} {factor}");
        }

        string mark = model.Kind switch { ModelKind.Continuous => "'", ModelKind.Discrete => "[k+1]", _ => "" };
        return $"{model.Equations[equation]}{mark} = {(sum.Length == 0 ? "0" : sum)}";
    }

    /// <summary>Whether a sign stands outside all brackets, other than an exponent's.</summary>
    public static bool IsSum(string term)
    {
        for (int index = 0, depth = 0; index < term.Length; index++)
        {
            depth += term[index] == '(' ? 1 : term[index] == ')' ? -1 : 0;
            if (depth == 0 && term[index] is '+' or '-' or '−' && (index == 0 || term[index - 1] != '^'))
                return true;
        }

        return false;
    }
}
