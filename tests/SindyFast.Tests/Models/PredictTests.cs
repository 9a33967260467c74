namespace SindyFast.Tests;

public sealed class PredictTests
{
    private static readonly SindyModel Forced = Written.Model(
        """ "x": {"1": 0.5, "y u": 2}, "y": {"tanh(a*t - x)": -3} """, """ "controls": ["u"], "parameters": {"a": 0.8} """);

    [Fact]
    public void Lorenz_gives_its_derivatives()
    {
        double[] slopes = new double[3];
        Written.Lorenz.Predict([-8, 7, 27], slopes);
        Assert.Equal([150, -15, -128], slopes, (a, b) => Math.Abs(a - b) < 1e-13);
    }

    [Fact]
    public void A_batch_of_any_length_follows_the_formula()
    {
        foreach (int rows in Enumerable.Range(0, 20).Concat([255, 256, 257, 1000]))
        {
            double[] samples =
                Written.Numbers(3 * rows, -2, 2), times = Written.Numbers(rows, 0, 5), results = new double[2 * rows];
            Forced.Predict(samples, results, times);
            for (int row = 0; row < rows; row++)
            {
                Assert.Equal(0.5 + (2 * samples[(3 * row) + 1] * samples[(3 * row) + 2]), results[2 * row], 1e-14);
                Assert.Equal(-3 * Math.Tanh((0.8 * times[row]) - samples[3 * row]), results[(2 * row) + 1], 1e-14);
            }
        }
    }

    [Theory]
    [InlineData(1, 2)]
    [InlineData(1, 14)]
    [InlineData(500, 2)]
    public void Prediction_allocates_nothing(int rows, int degree)
    {
        SindyModel model = Written.Dense(Library.Polynomial(degree), ["x", "y", "z"], []);
        double[] samples = Written.Numbers(3 * rows, -1, 1), results = new double[3 * rows];
        Assert.Equal(0, Allocation.WhenRepeated(() =>
        {
            for (int repeat = 0; repeat < 100; repeat++)
                model.Predict(samples, results);
        }));
    }

    [Fact]
    public void Threads_share_a_model()
    {
        SindyModel model = Written.Lorenz;
        Parallel.For(1, 400, rows =>
        {
            double[] samples = Written.Numbers(3 * rows, -9, 9), results = new double[3 * rows];
            model.Predict(samples, results);
            for (int row = 0; row < rows; row++)
                Assert.Equal(10 * (samples[(3 * row) + 1] - samples[3 * row]), results[3 * row], 1e-12);
        });
    }

    [Theory]
    [InlineData(1)]
    [InlineData(20)]
    public void A_term_that_was_dropped_is_not_evaluated(int rows)
    {
        Library library = Library.Custom("f", ["t"], (_, _) => Assert.Fail("The term was evaluated."));
        SindyModel model = Written.Model(""" "x": {"f": 0, "log(x)": 0, "x": 2}, "y": {} """, code: library);
        double[] results = new double[2 * rows];
        model.Predict([.. Enumerable.Range(0, 2 * rows).Select(index => index % 2 == 0 ? -1 : double.NaN)], results);
        Assert.False(model.UsesTime);
        Assert.Equal([-2, 0], results[^2..]);
    }

    [Theory]
    [InlineData(4, 2, 1, "4 values do not make whole samples of 3 values ('x', 'y', 'u')")]
    [InlineData(3, 3, 1, "need 2 places")]
    [InlineData(3, 2, 0, "depends on time")]
    [InlineData(6, 4, 1, "2 samples but 1 times")]
    public void Wrong_lengths_are_refused(int samples, int results, int times, string cause) => Assert.Contains(
        cause, Assert.Throws<InvalidInputException>(
            () => Forced.Predict(new double[samples], new double[results], new double[times])).Message);

    [Fact]
    public void Results_may_replace_their_samples_but_not_later_ones()
    {
        double[] values = Written.Numbers(903, -1, 1), expected = new double[900];
        Written.Lorenz.Predict(values.AsSpan(0, 900), expected);
        Assert.Throws<InvalidInputException>(() => Written.Lorenz.Predict(values.AsSpan(0, 900), values.AsSpan(3)));
        Written.Lorenz.Predict(values.AsSpan(0, 900), values.AsSpan(0, 900));
        Assert.Equal(expected, values[..900]);
    }

    [Fact]
    public void Results_that_are_longer_than_their_samples_may_not_replace_them()
    {
        double[] values = [1, 2, 3, 4, 0, 0];
        Assert.Throws<InvalidInputException>(() => Written.Solved("a", "b").Predict(values.AsSpan(0, 4), values));
    }
}
