namespace SindyFast.Tests;

public class SummaryKernelTests
{
    [Theory]
    [InlineData(1, 0, true, 0, 37)]
    [InlineData(1, 18, true, 0, 300)]
    [InlineData(3, 3, true, 0, 5003)]
    [InlineData(2, 5, false, 2, 2500)]
    [InlineData(4, 1, false, 1, 1)]
    [InlineData(7, 2, true, 1, 1100)]
    [InlineData(24, 2, true, 1, 1100)]
    public void Every_moment_is_the_plain_sum_of_its_two_columns(int variables, int degree, bool constant, int fourier, int rows)
    {
        var random = new Random(rows);
        var data = new Dataset(Enumerable.Range(0, variables).Select(i => $"v{i}"));
        double[] Draw() => [.. Enumerable.Range(0, rows * variables).Select(_ => random.Uniform(-1, 1))];
        data.Add(Draw(), 1.0, derivatives: Draw());
        var options = new FitOptions
        {
            Library = Library.Polynomial(degree, constant) + Library.Fourier(fourier),
            Backend = Backend.Managed
        };
        Moments moments = Sindy.Summarize(data, options).Moments;

        TermRows source = new FitPlan(data.Variables, options).OpenRows();
        source.Bind(data);
        source.Reserve(1);
        RowLayout layout = source.Layout;
        double[][] columns = [.. Enumerable.Range(0, layout.Width).Select(_ => new double[rows])];
        for (int first = 0; first < rows; first += 50)
        {
            Tile tile = source.Read(0, first, Math.Min(50, rows - first));
            for (int column = 0; column < layout.Width; column++)
                tile[column].CopyTo(columns[column].AsSpan(first));
        }

        double worst = 0;
        for (int j = 0; j < layout.Width; j++)
        {
            for (int i = 0; i < layout.Basis; i++)
                worst = Math.Max(worst, Math.Abs(Dot(columns[i], columns[j]) - moments.Column(j)[i]));
            if (j >= layout.Basis)
                worst = Math.Max(worst, Math.Abs(Dot(columns[j], columns[j]) - moments.Squares[j - layout.Basis]));
        }

        Assert.InRange(worst, 0, 1e-14 * rows);
    }

    [Theory]
    [InlineData(3, 3, 84, 1.4)]
    [InlineData(40, 2, 135_751, 1.02)]
    public void A_polynomials_distinct_moments_are_computed_about_once(int variables, int degree, int distinct, double slack)
    {
        var names = new Variables([.. Enumerable.Range(0, variables).Select(i => $"v{i}")], []);
        TermRows source = new FitPlan(names, new FitOptions { Library = Library.Polynomial(degree) }).OpenRows();

        Assert.InRange(source.Products.Length - ((source.Layout.Terms + 1) * variables), distinct, slack * distinct + 40);
    }

    [Fact]
    public void Clipping_matches_a_plain_loop_at_every_length()
    {
        var random = new Random(0);
        for (int length = 0; length <= 256; length++)
        {
            double[] values = [.. Enumerable.Range(0, length).Select(_ => random.Next(-8, 16) / 8.0)];
            double[] clipped = new double[length];
            double[] expected = [.. values.Select(value => Math.Clamp(value - 0.25, 0, 1))];

            Assert.Equal((expected.Sum(), expected.Count(value => value is > 0 and < 1)), UnitClip.Apply(values, 0.25, clipped));
            Assert.Equal(expected, clipped);
        }
    }

    [Fact]
    public void Selecting_matches_sorting_at_every_length_and_with_ties()
    {
        var random = new Random(0);
        for (int length = 1; length <= 256; length++)
        {
            foreach (int kinds in new[] { 1, 3, 1000 })
            {
                double[] values = [.. Enumerable.Range(0, length).Select(_ => (double)random.Next(kinds))];
                int rank = random.Next(length);
                Assert.Equal(values.Order().ElementAt(rank), OrderStatistic.Select([.. values], rank));
            }
        }
    }

    private static double Dot(double[] left, double[] right)
    {
        double sum = 0;
        for (int i = 0; i < left.Length; i++)
            sum += left[i] * right[i];
        return sum;
    }
}
