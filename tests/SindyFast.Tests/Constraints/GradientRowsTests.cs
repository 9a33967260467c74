using static SindyFast.Tests.ConstraintRows;

namespace SindyFast.Tests;

public class GradientRowsTests
{
    [Fact]
    public void Duffing_gets_the_papers_six_constraints()
    {
        Assert.Equal(
            string.Join("; ", Systems.DuffingConstraints.Select(text => Describe(Constraint.Parse(text), Duffing))),
            Describe(Constraint.Gradient, Duffing));
        Assert.Equal(
            Systems.DuffingConstraints.Select(text => $"{text} (gradient)"),
            Constraint.Gradient.Resolve(Duffing).Select(row => row.Text));
    }

    // The rows hold for a gradient, are independent, and leave one free coefficient for each monomial of V.
    [Theory]
    [InlineData(1, 6, true)]
    [InlineData(2, 0, true)]
    [InlineData(2, 7, false)]
    [InlineData(3, 4, true)]
    [InlineData(5, 3, false)]
    public void The_rows_admit_exactly_the_gradients_of_polynomials(int dimension, int degree, bool constant)
    {
        string[] names = [.. "abcde"[..dimension].Select(letter => $"{letter}")];
        ModelShape shape = Shape(new FitOptions { Library = Library.Polynomial(degree, constant) }, names);
        var random = new Random(dimension);
        double[] gradient = new double[shape.Size];
        int[][] potential = [.. Powers(dimension, degree + 1).Where(powers => powers.Sum() > (constant ? 0 : 1))];
        foreach (int[] powers in potential)
        {
            int weight = random.Next(1, 1000);
            foreach (int by in Enumerable.Range(0, dimension).Where(by => powers[by] > 0))
            {
                string term = string.Join(
                    ' ', names.SelectMany((name, i) => Enumerable.Repeat(name, powers[i] - (i == by ? 1 : 0))));
                gradient[shape.IndexOf(names[by], term == "" ? "1" : term)] = weight * powers[by];
            }
        }

        ConstraintRow[] rows = [.. Constraint.Gradient.Resolve(shape)];
        Assert.All(rows, row =>
            Assert.Equal(row.Value, row.Indices.Zip(row.Weights, (index, weight) => weight * gradient[index]).Sum()));
        Assert.Distinct(rows.Select(row => row.Indices.Min()));
        Assert.Equal(potential.Length, shape.Size - rows.Length);
    }

    [Fact]
    public void A_wave_may_stay_only_in_its_own_features_equation() => Assert.Equal(
        "1 b[sin(y)] = 0; 1 b[cos(y)] = 0; 1 a[sin(x)] = 0; 1 a[cos(x)] = 0; "
            + "1 b[sin(2 y)] = 0; 1 b[cos(2 y)] = 0; 1 a[sin(2 x)] = 0; 1 a[cos(2 x)] = 0",
        Describe(Constraint.Gradient, Shape(
            new FitOptions { Library = Library.Fourier(2), Targets = ["a", "b"], Features = ["y", "x"] }, "x", "y", "a", "b")));

    [Fact]
    public void A_term_that_reads_no_feature_is_left_free() =>
        Assert.Equal(
            "1 px[y], -1 py[x] = 0", Describe(Constraint.Gradient, With(Library.Expressions(["sin(t)", "px"]))));

    [Fact]
    public void A_term_that_reads_a_feature_is_refused() => Assert.All(
        [Library.Expression("exp(t*y)"), Library.Custom("bump", ["px", "y"], (inputs, values) =>
            inputs[1].CopyTo(values))],
        term => Assert.Contains("reads the feature 'y'", Assert.Throws<InvalidOptionException>(() =>
            Describe(Constraint.Gradient, With(term))).Message));

    [Fact]
    public void Targets_and_features_must_be_as_many() => Assert.Contains(
        "the targets number 1 ('x') and the features 2 ('x', 'y')",
        Assert.Throws<InvalidOptionException>(() =>
            Describe(Constraint.Gradient, Shape(new FitOptions { Targets = ["x"] }, "x", "y"))).Message);

    private static ModelShape With(Library terms) => Shape(
        new FitOptions { Library = Library.Polynomial(1) + terms, Targets = ["px", "py"], Features = ["x", "y"] },
        "x", "y", "px", "py");

    private static IEnumerable<int[]> Powers(int dimension, int degree) => dimension == 0
        ? [[]]
        : Enumerable.Range(0, degree + 1).SelectMany(first =>
            Powers(dimension - 1, degree - first).Select(rest => (int[])[first, .. rest]));
}
