namespace SindyFast.Tests;

public class StreamTests
{
    private static readonly Experiment Lorenz = Systems.Lorenz(runs: 3);

    private static Accumulator Start(FitOptions options = null, double halfLife = double.PositiveInfinity) =>
        new(new Dataset("x", "y", "z"), options ?? Lorenz.Options, halfLife);

    public static TheoryData<int> Seeds => [.. Enumerable.Range(0, 24)];

    [Theory]
    [MemberData(nameof(Seeds))]
    public void Any_split_into_chunks_gives_the_wholes_model(int seed)
    {
        var random = new Random(seed);
        bool timed = seed % 2 == 0, supplied = seed % 5 == 0;
        FitOptions options = Lorenz.Options with
        {
            Smooth = seed % 3 == 0 ? 5 + (2 * random.Next(8)) : 0,
            Library = Library.Polynomial(2) + (seed % 4 < 2 ? Library.Expression("sin(t)") : Library.Fourier(1)),
            Optimizer = new Stlsq { Threshold = 0 },
        };
        var whole = new Dataset("x", "y", "z");
        Accumulator stream = Start(options);
        foreach (double[] run in Lorenz.Runs)
        {
            double[] times = [.. Enumerable.Range(0, 2000).Select(i => Lorenz.Step * (i + (0.3 * random.NextDouble())))];
            double[] slopes = supplied ? [.. run.Select(value => value + random.Gaussian())] : [];
            if (timed)
                whole.Add(run, times, slopes);
            else
                whole.Add(run, Lorenz.Step, derivatives: slopes);

            for (int row = 0, count; row < 2000; row += count)
            {
                count = Math.Min(2000 - row, random.Next(3) == 0 ? random.Next(400) : random.Next(4));
                Range part = (3 * row)..(3 * (row + count));
                if (timed)
                    stream.Add(run.AsSpan(part), times.AsSpan(row, count), supplied ? slopes.AsSpan(part) : []);
                else
                    stream.Add(run.AsSpan(part), Lorenz.Step, supplied ? slopes.AsSpan(part) : []);
                if (random.Next(3) == 0)
                    stream.Summarize();
            }

            if (run != Lorenz.Runs[^1])
                stream.EndTrajectory();
        }

        Assert.Equal((6000, 6000), (stream.Rows, stream.Summarize().Rows));
        Close.Models(Sindy.Fit(whole, options), stream.Fit());
    }

    [Fact]
    public void A_chunk_longer_than_the_buffer_is_taken_whole()
    {
        Experiment longRun = Systems.Lorenz(runs: 1, samples: 200_000);
        Accumulator stream = Start();
        stream.Add(longRun.Runs[0], longRun.Step);

        Close.Models(Sindy.Fit(longRun.Data, longRun.Options), stream.Fit());
    }

    [Fact]
    public void A_refused_chunk_leaves_the_stream_as_it_was()
    {
        FitOptions options = new() { Library = Library.Polynomial(2) + Library.Expression("log(z + 100)") };
        Accumulator stream = Start(options), undisturbed = Start(options);
        stream.Add(Lorenz.Runs[0].AsSpan(0, 3000), Lorenz.Step);

        Assert.Throws<InvalidInputException>(() => stream.Add([1, 2, 3, 4], Lorenz.Step));
        Assert.Equal(1001, Assert.Throws<InvalidInputException>(() => stream.Add([1, 2, 3, 4, double.NaN, 6], Lorenz.Step)).Row);
        var outside = Assert.Throws<InvalidInputException>(() => stream.Add([1, 2, 3, 1, 2, -200], Lorenz.Step));
        Assert.Contains("'log(z + 100)' is NaN at sample 1002", outside.Message, StringComparison.Ordinal);
        Assert.Equal(1001, outside.Row);
        Assert.Throws<FitFailedException>(() => stream.Add([1e100, 2, 3], Lorenz.Step));
        Assert.Throws<InvalidInputException>(() => stream.Add([1, 2, 3], 2 * Lorenz.Step));
        Assert.Throws<InvalidInputException>(() => stream.Add([1, 2, 3], [9.0]));
        Assert.Throws<InvalidInputException>(() => stream.Add([1, 2, 3]));

        stream.Add(Lorenz.Runs[0].AsSpan(3000), Lorenz.Step);
        undisturbed.Add(Lorenz.Runs[0].AsSpan(0, 3000), Lorenz.Step);
        undisturbed.Add(Lorenz.Runs[0].AsSpan(3000), Lorenz.Step);
        Assert.Equal(2000, stream.Rows);
        Close.Models(undisturbed.Fit(), stream.Fit(), 0);
    }

    [Fact]
    public void Times_must_increase_across_chunks()
    {
        Accumulator stream = Start();
        stream.Add([1, 2, 3, 4, 5, 6], [0.0, 1]);

        Assert.Equal(2, Assert.Throws<InvalidInputException>(() => stream.Add([1, 2, 3], [1.0])).Row);
        Assert.Contains("empty", Assert.Throws<InvalidInputException>(() => stream.Fit()).Message, StringComparison.Ordinal);
        Assert.Contains(
            "Too few samples", Assert.Throws<InvalidInputException>(stream.EndTrajectory).Message, StringComparison.Ordinal);
        Assert.Equal(0, stream.Rows);
    }

    [Fact]
    public void Forgetting_follows_a_frequency_that_drifts_however_the_stream_is_cut()
    {
        // x' = y and y' = −kx, where k rises from 1 to 2.
        double[] run = Systems.Integrate(
            (t, s, rate) => (rate[0], rate[1]) = (s[1], -(1 + (t / 1000)) * s[0]), [1, 0], 100_001, 0.01);
        SindyModel Fit(double halfLife, int chunk)
        {
            var stream = new Accumulator(new Dataset("x", "y"), new FitOptions { Library = Library.Polynomial(1) }, halfLife);
            foreach (double[] part in run.Chunk(2 * chunk))
            {
                stream.Add(part, 0.01);
                stream.Summarize();
            }

            return stream.Fit();
        }

        Assert.Equal(-2, Fit(500, 777).Coefficient("y", "x"), 0.02);
        Assert.Equal(-1.5, Fit(double.PositiveInfinity, 777).Coefficient("y", "x"), 0.05);
        Close.Models(Fit(500, 200_000), Fit(500, 777));
    }

    [Fact]
    public void Merged_summaries_give_the_wholes_model_at_its_degree_and_below()
    {
        Summary merged = Summary.Merge(Lorenz.Runs.Select(run =>
        {
            var part = new Dataset("x", "y", "z");
            part.Add(run, Lorenz.Step);
            return Sindy.Summarize(part, Lorenz.Options);
        }));
        FitOptions smaller =
            new() { Library = Library.Polynomial(2, constant: false), Targets = ["z", "x"], Features = ["y", "x"] };

        Assert.Equal(6000, merged.Rows);
        Close.Models(Sindy.Fit(Lorenz.Data, Lorenz.Options), Sindy.Fit(merged));
        Close.Models(Sindy.Fit(Lorenz.Data, smaller), Sindy.Fit(merged, smaller));
        Assert.Contains("'x^4'", Assert.Throws<InvalidOptionException>(
            () => Sindy.Fit(merged, new() { Library = Library.Polynomial(4) })).Message, StringComparison.Ordinal);
        Assert.Throws<InvalidOptionException>(() => Sindy.Fit(merged, new() { Smooth = 5 }));
        Assert.Throws<InvalidOptionException>(() => Sindy.Fit(merged, new() { Trim = new(0.1) }));
    }

    [Fact]
    public void Summaries_that_differ_refuse_to_merge_and_say_how()
    {
        var renamed = new Dataset("x", "y", "w");
        renamed.Add(Lorenz.Runs[0], Lorenz.Step);
        Summary plain = Sindy.Summarize(Lorenz.Data);
        string Refusal(Summary other) => Assert.Throws<InvalidInputException>(() => Summary.Merge(plain, other)).Message;

        Assert.Contains("states differ. Only one has 'z', 'w'", Refusal(Sindy.Summarize(renamed)), StringComparison.Ordinal);
        Assert.Contains("libraries differ. Only one has 'x^3'", Refusal(Sindy.Summarize(Lorenz.Data, Lorenz.Options)),
            StringComparison.Ordinal);
        Assert.Contains(
            "equations differ", Refusal(Sindy.Summarize(Lorenz.Data, new() { Targets = ["x"] })), StringComparison.Ordinal);
        Assert.Contains("smoothing window is 0 in one and 7", Refusal(Sindy.Summarize(Lorenz.Data, new() { Smooth = 7 })),
            StringComparison.Ordinal);
    }

    [Fact]
    public void A_summary_warns_of_the_digits_that_a_replay_recovers()
    {
        // y = 1 + x + … + x⁵ on 0 to 20 is exact in doubles, and its normal equations lose about nine digits.
        double[] rows =
            [.. Enumerable.Range(0, 21).SelectMany(x => new[] { x, Enumerable.Range(0, 6).Sum(k => Math.Pow(x, k)) })];
        var options = new FitOptions { Response = "y", Library = Library.Polynomial(5), Optimizer = new Stlsq { Threshold = 0 } };
        var stream = new Accumulator(new Dataset("x", "y"), options);
        stream.Add(rows);
        SindyModel rough = stream.Fit(), sharp = stream.Fit(replay: again => again.Add(rows));

        Assert.Matches("expect about [4-7] correct digits", Close.Warning(rough, WarningKind.LowAccuracy));
        Assert.All(rough.Coefficients, c => Assert.Equal(1, c.Value, 1e-4));
        Assert.Empty(sharp.Fit.Warnings);
        Assert.All(sharp.Coefficients, c => Assert.Equal(1, c.Value, 3e-9));
        Assert.Throws<InvalidInputException>(() => stream.Fit(replay: again => again.Add(rows.AsSpan(2))));
    }

    [Fact]
    public void A_summary_of_dependent_terms_gives_a_finite_model_and_names_them()
    {
        Dataset data = Close.Table(["x", "twin", "y"], 300, i => [Math.Sin(i), 0.3 * Math.Sin(i), 2 + (3 * Math.Sin(i))]);
        SindyModel model = Sindy.Fit(Sindy.Summarize(data, new FitOptions { Response = "y", Library = Library.Polynomial(1) }));

        Assert.Equal(3, model.Coefficient("y", "x"), 1e-12);
        Assert.Contains("'twin'", Close.Warning(model, WarningKind.DependentTerms), StringComparison.Ordinal);
    }
}
