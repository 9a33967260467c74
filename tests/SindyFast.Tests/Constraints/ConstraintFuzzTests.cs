using static System.FormattableString;

namespace SindyFast.Tests;

public class ConstraintFuzzTests
{
    private const int Cases = 3000;

    private static readonly ModelShape Shape = ConstraintRows.Duffing;

    private static readonly string[] Pieces =
        ["(", ")", "[", "]", "'", "=", "+", "-", "*", "/", ".", "e", "0", "1e308", "1e-320", "px", "x y", "^", " ",
            "\n", "\0", "′", "−", "\ud83d", "٣"];

    private readonly Random random = new(11);

    // The generator works out each side's value at some coefficients as it writes the text.
    [Fact]
    public void A_generated_constraint_has_the_value_that_its_text_has()
    {
        for (int run = 0; run < Cases; run++)
        {
            double[] at = random.WholeNumbers(Shape.Size);
            (string left, double leftValue) = Side(at, 4);
            (string right, double rightValue) = Side(at, 4);
            ConstraintRow row = Assert.Single(Constraint.Parse($"px'[1] + {left} = {right}").Resolve(Shape));
            Assert.Equal(at[0] + leftValue - rightValue, row.Indices.Zip(row.Weights, (index, weight) =>
                weight * at[index]).Sum() - row.Value);
        }
    }

    [Fact]
    public void Damaged_text_gives_sound_rows_or_a_typed_error()
    {
        double[] at = new double[Shape.Size];
        int read = 0;
        for (int run = 0; run < Cases; run++)
        {
            string text = $"{Side(at, 3).Text} = {Side(at, 2).Text}";
            for (int edits = random.Next(1, 4); edits > 0; edits--)
            {
                int place = random.Next(text.Length + 1);
                text = text[..place] + Pieces[random.Next(Pieces.Length)] + text[Math.Min(text.Length, place + random.Next(3))..];
            }

            try
            {
                Assert.All(Constraint.Parse(text).Resolve(Shape), AssertSound);
                read++;
            }
            catch (InvalidInputException error)
            {
                Assert.Contains("constraint", error.Message);
            }
        }

        Assert.InRange(read, Cases / 100, Cases / 2);
    }

    private static void AssertSound(ConstraintRow row)
    {
        Assert.NotEmpty(row.Indices);
        Assert.Equal(row.Indices.Distinct().Order(), row.Indices);
        Assert.All(row.Weights, weight => Assert.True(double.IsFinite(weight) && weight != 0));
        Assert.True(double.IsFinite(row.Value));
    }

    // Whole numbers and powers of two keep the arithmetic exact. px'[1] never occurs.
    private (string Text, double Value) Side(double[] at, int depth)
    {
        int number = random.Next(10), index = random.Next(1, at.Length);
        if (depth == 0 || random.Next(5) == 0)
        {
            (int equation, int term) = Math.DivRem(index, Shape.Terms.Count);
            return number < 3
                ? (Invariant($"{index}"), index)
                : ($"{Shape.Equations[equation]}'[{Shape.Terms.Names[term]}]", at[index]);
        }

        (string first, double a) = Side(at, depth - 1);
        (string second, double b) = Side(at, depth - 1);
        return random.Next(6) switch
        {
            0 => ($"{first} + {second}", a + b),
            1 => ($"{first}-({second})", a - b),
            2 => (Invariant($"{number}*({first}) + {second}"), (number * a) + b),
            3 => (Invariant($"({first}) * -{number}e1"), a * -number * 10),
            4 => ($"{first} - ({second})/4", a - (b / 4)),
            _ => ($"-0.5({first})", -0.5 * a),
        };
    }
}
