using System.Xml.Linq;

namespace SindyFast.Tests;

public sealed class TypesettingTests
{
    [Fact]
    public void Latex_aligns_the_equations_and_parameters() => Assert.Equal(
        """
        \begin{align*}
          \dot{\theta} &= \omega \\
          \dot{\omega} &= -64.05 \, \sin\left(\theta\right) + 1.5 \times 10^{-7} \, \tanh\left(a \, t\right) \\
          a &= -0.8
        \end{align*}

        """.ReplaceLineEndings("\n"),
        Written.Model(""" "theta": {"omega": 1}, "omega": {"sin(theta)": -64.0512, "tanh(a*t)": 1.5e-7} """,
            """ "parameters": {"a": -0.8} """)
            .Export(ExportFormat.Latex));

    [Theory]
    [InlineData("x*x*x*y", @"2 \, x^{3} \, y")]
    [InlineData("1/(x + y)", @"2 \cdot \frac{1}{x + y}")]
    [InlineData("x - (y - 1)", @"2 \, \left(x - \left(y - 1\right)\right)")]
    [InlineData("-x^2", @"2 \, \left(-x^{2}\right)")]
    [InlineData("(-x)^-2", @"2 \, \left(-x\right)^{-2}")]
    [InlineData("sqrt(abs(y))*3", @"2 \, \sqrt{\left|y\right|} \cdot 3")]
    [InlineData("cos(2*pi*t)^2", @"2 \, \left(\cos\left(2 \, \pi \, t\right)\right)^{2}")]
    public void Latex_brackets_only_where_it_must(string term, string expected) =>
        Assert.Contains(
            $@"\dot{{x}} &= {expected} \\", Written.Model($$""" "x": {"{{term}}": 2}, "y": {} """).Export(ExportFormat.Latex));

    [Theory]
    [InlineData("x_12", "continuous", @"\dot{x}_{12}")]
    [InlineData("x'", "continuous", @"\ddot{x}")]
    [InlineData("hare", "continuous", @"\text{hare}^{\prime}")]
    [InlineData("x", "discrete", "x[k + 1]")]
    [InlineData(
        "\\input{a}%$&#_^~<\n", "regression",
        @"\text{\textbackslash{}input\{a\}\%\$\&\#\_\textasciicircum{}\textasciitilde{}\textless{}\textbackslash{}u000a}")]
    public void Latex_sets_a_name_as_a_symbol_or_as_plain_text(string name, string kind, string expected) =>
        Assert.Contains($"  {expected} &= 0\n",
            Written.Model($"{Written.Quoted(name)}: {{}}", $"\"kind\": \"{kind}\"").Export(ExportFormat.Latex));

    [Fact]
    public void Latex_sets_apart_a_name_that_reads_as_a_sum_or_a_number()
    {
        string latex = Written.Solved("1", "a+b").Export(ExportFormat.Latex);
        Assert.Contains(@"q &= 2 \cdot \text{1}", latex);
        Assert.Contains(@"x &= \text{1} - \left(\text{a+b}\right)", latex);
    }

    [Fact]
    public void MathML_is_well_formed_and_keeps_names_as_text()
    {
        SindyModel model = Written.Model(""" "theta": {"<script>^2": -1.5, "1/theta": 1}, "<script>": {} """);
        XElement page = XElement.Parse($"<p>{new MathMLNotation(model).Equation(0)}</p>");
        Assert.Equal(["θ˙=−1.5<script>2", "+1θ"], page.Elements("math").Select(math => math.Value));
        Assert.Equal(["<script>", "2"], page.Descendants("msup").Single().Elements().Select(part => part.Value));
        Assert.Empty(page.Descendants("script"));
    }
}
