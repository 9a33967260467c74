using static SindyFast.Tests.ConstraintRows;

namespace SindyFast.Tests;

/// <summary>Constraints given in code.</summary>
public class ConstraintBuilderTests
{
    private static readonly ModelShape Plane = Shape(new FitOptions { Library = Library.Polynomial(1) }, "x", "y");

    [Fact]
    public void Named_coefficients_become_rows()
    {
        Assert.Equal("1 y[x] = 0.02", Describe(Constraint.Pin("y", "x", 0.02), Plane));
        Assert.Equal("1 x[1] = 0", Describe(Constraint.Exclude("x", "1"), Plane));
        Assert.Equal("-1 x[y], 5 y[1] = 4", Describe(
            Constraint.Linear([new("y", "1", 2), new("x", "y", -1), new("y", "1", 3)], 4), Plane));
    }

    [Fact]
    public void A_matrix_is_read_row_after_row_and_copied()
    {
        double[] matrix = [0, 0, 1, 0, -2, 0, 0, 0, 0, 0, 0, 0, 3, 0, 0, 0, 0, 0], values = [0, 0, 7];
        Constraint constraint = Constraint.Matrix(matrix, values);
        (matrix[0], values[0]) = (9, 9);
        Assert.Equal("1 x[y], -2 y[x] = 0; 3 x[1] = 7", Describe(constraint, Plane));
        Assert.Equal("row 3 of the constraint matrix", constraint.Resolve(Plane).Last().Text);
    }

    [Fact]
    public void A_constraint_prints_as_text_that_parses() =>
        Assert.Equal("-x'[y] + 2.5*y'[x] - 3*y'[1] = -1",
            Constraint.Linear([new("x", "y", -1), new("y", "x", 2.5), new("y", "1", -3)], -1).ToString());

    [Fact]
    public void Constraints_are_equal_by_value()
    {
        Func<int, Constraint>[] kinds =
            [n => Constraint.Parse($"x'[y] = {n}"), n => Constraint.Pin("x", "y", n), n =>
                Constraint.Matrix([1, n], [0])];
        Assert.All(kinds, make => Assert.Equal(2, new HashSet<Constraint> { make(1), make(1), make(2) }.Count));
    }

    [Fact]
    public void Bad_arguments_are_refused_at_once() => Assert.All(
        (Func<Constraint>[])
        [
            () => Constraint.Linear([], 0),
            () => Constraint.Linear([new("x", "y", double.PositiveInfinity)], 0),
            () => Constraint.Pin("x", "y", double.NaN),
            () => Constraint.Exclude(null, "y"),
            () => Constraint.Exclude("x", null),
            () => Constraint.Matrix([], []),
            () => Constraint.Matrix([1, 2, 3], [0, 0]),
            () => Constraint.Matrix([double.NaN], [0]),
            () => Constraint.Matrix([1], [double.NaN]),
        ],
        make => Assert.Throws<InvalidOptionException>(make));

    [Fact]
    public void What_does_not_suit_the_model_is_refused_by_the_fit()
    {
        static string Refusal(Constraint constraint) =>
            Assert.Throws<InvalidInputException>(() => Describe(constraint, Plane)).Message;

        Assert.Contains("no equation named 'z'", Refusal(Constraint.Exclude("z", "x")));
        Assert.Contains("no term named 'x y'", Refusal(Constraint.Exclude("x", "x y")));
        Assert.Contains("has 2 columns, but needs 6", Refusal(Constraint.Matrix([1, 1], [0])));
        Assert.Contains(
            "\"row 1 of the constraint matrix\" contradicts itself", Refusal(Constraint.Matrix(new double[6], [1])));
    }
}
