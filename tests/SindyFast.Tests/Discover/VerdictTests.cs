using System.Text.Json;
using static SindyFast.Tests.Records;

namespace SindyFast.Tests;

public class VerdictTests
{
    [Theory]
    [InlineData(30, 1, false)]
    [InlineData(3000, 1, false)]
    [InlineData(300, 2, false)]
    [InlineData(1000, 1, true)]
    public void Nothing_is_found_in_white_noise(int samples, int order, bool discrete)
    {
        for (int seed = 0; seed < 5; seed++)
        {
            Dataset data = Of(Noisy(new double[2 * samples], 1, seed), 2, 0.1);
            FitReport fit = Sindy.Discover(data, Degree(3) with { Order = order, Discrete = discrete }).Fit;
            Assert.Equal(Verdict.Nothing, fit.Verdict);
            Assert.StartsWith("Nothing was found", fit.Explanation);
        }
    }

    [Fact]
    public void Nothing_is_found_in_a_random_walk()
    {
        double position = 0;
        double[] walk = [.. Noisy(new double[2000], 1).Select(step => position += step)];
        Assert.Equal(Verdict.Nothing, Sindy.Discover(Of(walk, 1, 1), Degree(3)).Fit.Verdict);
    }

    [Fact]
    public void A_library_that_lacks_the_right_term_gives_only_an_approximation()
    {
        double[] swing = Systems.Integrate(
            (_, s, rate) => (rate[0], rate[1]) = (s[1], -9.8 * Math.Sin(s[0])), [2.8, 0], 2000, 0.01);
        double[] sines = Iterate(s => [0.97 * Math.Sin(Math.PI * s[0])], [0.3], 500);
        Assert.Equal(Verdict.Approximate, Sindy.Discover(Of(Noisy(swing, 0.01), 2, 0.01), Degree(2)).Fit.Verdict);
        Assert.Equal(Verdict.Approximate, Sindy.Discover(Of(sines, 1, 1), Degree(2) with { Discrete = true }).Fit.Verdict);
    }

    // Models of a jump are so stiff that the rows' covariance is singular to rounding.
    [Fact]
    public void A_state_that_jumps_gets_a_doubtful_verdict_and_no_failure()
    {
        for (int tenths = 5; tenths < 30; tenths++)
        {
            double[] samples =
            [
                .. Enumerable.Range(1, 400).Select(i => 0.02 * i)
                    .SelectMany(t => new[] { Math.Sign(Math.Sin(0.1 * tenths * t)), Math.Sin(1.3 * t), Math.Exp(-t) }),
            ];
            Verdict? verdict = Sindy.Discover(Of(samples, 3, 0.02), Degree(3) with { Order = 2 }).Fit.Verdict;
            Assert.NotEqual(Verdict.Clear, verdict);
        }
    }

    [Fact]
    public void Outliers_that_were_not_trimmed_are_pointed_out()
    {
        FitReport fit = Sindy.Discover(Systems.LorenzWithOutliers().Data).Fit;
        Assert.Equal(Verdict.Approximate, fit.Verdict);
        Assert.Contains("outliers", fit.Explanation);
    }

    [Fact]
    public void Two_terms_that_explain_the_data_equally_are_both_named()
    {
        double[] twins = [.. Enumerable.Range(0, 200).SelectMany(i => new[] { Math.Exp(-0.02 * i), 3 * Math.Exp(-0.02 * i) })];
        FitReport fit = Sindy.Discover(Of(Noisy(twins, 1e-9), 2, 0.01)).Fit;
        Assert.Equal(Verdict.Ambiguous, fit.Verdict);
        Assert.Matches(@"x' fits about as well with \[[xy]\] in place of \[[xy]\]", fit.Explanation);
    }

    // z is x as it stands, x in another unit and rounded, or a total.
    [Theory]
    [InlineData(1, 0, 0, 15)]
    [InlineData(1.8, 0, 32, 4)]
    [InlineData(-1, -1, 100, 15)]
    public void A_column_worked_out_from_noisy_others_is_named_and_spoils_no_equation(
        double ofX, double ofY, double offset, int decimals)
    {
        double[] noisy = Noisy(Enumerable.Range(0, 2000).SelectMany(i => new[] { Math.Sin(0.02 * i), Math.Cos(0.02 * i) }), 0.01);
        double[] samples =
            [.. noisy.Chunk(2).SelectMany(row => row.Append(Math.Round((ofX * row[0]) + (ofY * row[1]) + offset, decimals)))];
        SindyModel model = Sindy.Discover(Of(samples, 3, 0.02));
        Assert.Equal((ofY == 0 ? "y | x | y" : "y | x | x, y", Verdict.Ambiguous), (TermsOf(model), model.Fit.Verdict));
        AssertWithin(0.01, -1, model.Coefficient("y", "x"));
        AssertWithin(0.01, ofX, model.Coefficient("z", "y"));
        Assert.Contains("z is a linear combination", model.Fit.Explanation);
    }

    [Theory]
    [InlineData(0.002)]
    [InlineData(0.01)]
    [InlineData(0.02)]
    public void A_copy_with_more_noise_of_its_own_spoils_no_equation(double own)
    {
        double[] x = Noisy(Enumerable.Range(0, 2000).Select(i => Math.Sin(0.02 * i)), 0.01, seed: 1);
        double[] y = Noisy(Enumerable.Range(0, 2000).Select(i => Math.Cos(0.02 * i)), 0.01, seed: 200);
        var data = new Dataset("x", "y", "z");
        data.AddColumns([x, y, Noisy(x, own, seed: 30_000)], 0.02);
        SindyModel model = Sindy.Discover(data);
        Assert.Equal(("y | x | y", Verdict.Ambiguous), (TermsOf(model), model.Fit.Verdict));
    }

    [Fact]
    public void Coarsely_sampled_states_that_move_together_are_not_taken_for_copies()
    {
        double[] samples = [.. Enumerable.Range(0, 2000).SelectMany(i => new[] { Math.Sin(1.9 * i), Math.Sin((1.9 * i) + 0.2) })];
        Assert.DoesNotContain("linear combination", Sindy.Discover(Of(samples, 2, 1), Degree(1)).Fit.Explanation);
    }

    [Fact]
    public void A_copied_position_spoils_no_second_order_equation()
    {
        double[] samples = [.. Noisy(FirstColumn(VanDerPol(), 2), 0.005).SelectMany(x => new[] { x, 57.3 * x })];
        SindyModel model = Sindy.Discover(Of(samples, 2, 0.02), Degree(3) with { Order = 2, Targets = ["x"] });
        Assert.Equal(["x", "x'", "x^2 x'"], model.Coefficients.Where(one => one.Equation == "x'").Select(one => one.Term));
    }

    [Fact]
    public void Exact_copies_get_no_terms_that_cancel()
    {
        double[] samples = [.. Enumerable.Range(0, 200).SelectMany(i => Enumerable.Repeat(Math.Sin(0.02 * i), 2))];
        Assert.All(Sindy.Discover(Of(samples, 2, 0.02)).Matrix.ToArray(), value => Assert.InRange(value, -100, 100));
    }

    [Fact]
    public void Data_too_small_to_weight_is_not_told_to_shrink()
    {
        Dataset data = Of([.. Enumerable.Range(0, 200).Select(i => 1e-170 * Math.Exp(-0.02 * i))], 1, 0.02);
        Assert.Contains("nearer to 1", Assert.Throws<FitFailedException>(() => Sindy.Discover(data)).Message);
    }

    [Fact]
    public void A_state_that_stays_put_casts_no_doubt_on_the_others()
    {
        double[] samples = [.. Enumerable.Range(0, 300).SelectMany(i => new[] { Math.Exp(-0.02 * i), 0 })];
        SindyModel model = Sindy.Discover(Of(Noisy(samples, 1e-3), 2, 0.01));
        Assert.Equal(("x | ", Verdict.Clear), (TermsOf(model), model.Fit.Verdict));
    }

    [Fact]
    public void The_simpler_and_the_richer_equation_bracket_the_chosen_one()
    {
        SindyModel model = Sindy.Discover(Of(Noisy(Lorenz(), 0.1), 3, 0.01), Degree(3));
        Dictionary<AlternativeKind, Alternative> next =
            model.Fit.Alternatives.Where(one => one.Equation == "y").ToDictionary(one => one.Kind);
        (Alternative chosen, Alternative simpler, Alternative richer) =
            (next[AlternativeKind.Chosen], next[AlternativeKind.Simpler], next[AlternativeKind.Richer]);
        Assert.Equal(model.Coefficients.Where(one => one.Equation == "y"), chosen.Coefficients);
        Assert.Equal(["x", "x z"], simpler.Coefficients.Select(one => one.Term));
        Assert.Equal(4, richer.Coefficients.Count);
        Assert.True(richer.Error < chosen.Error && chosen.Error < simpler.Error);
        Assert.True(richer.Gap > 0 && simpler.Gap > 100);
    }

    // 280 intervals, so a true 95% falls below 90% about once in a thousand. Errors that ignore the overlap do not pass.
    [Theory]
    [InlineData(0.05)]
    [InlineData(0.5)]
    public void The_truth_is_within_two_standard_errors_about_95_times_in_100(double noise)
    {
        double[] path = Lorenz(1000), truth = [-10, 10, 28, -1, -1, -8.0 / 3, 1];
        double[] misses =
        [
            .. Enumerable.Range(0, 40).Select(seed => Sindy.Discover(Of(Noisy(path, noise, seed), 3, 0.01)))
                .Where(model => TermsOf(model) == LorenzTerms)
                .SelectMany(model =>
                    truth.Select((value, k) => (model.Coefficients[k].Value - value) / model.Fit.StandardErrors[k].Value)),
        ];
        Assert.InRange(misses.Length, 266, 280);
        Assert.InRange(misses.Count(miss => Math.Abs(miss) < 1.96) / (double)misses.Length, 0.90, 0.99);
    }

    [Fact]
    public void A_saved_model_keeps_its_verdict_errors_and_alternatives()
    {
        SindyModel model = Sindy.Discover(Of(Noisy(Lorenz(), 0.1), 3, 0.01));
        using JsonDocument json = JsonDocument.Parse(model.ToJson());
        Assert.Equal("clear", json.RootElement.GetProperty("fit").GetProperty("verdict").GetString());

        FitReport read = SindyModel.FromJson(model.ToJson()).Fit;
        Assert.Equal((model.Fit.Verdict, model.Fit.Explanation), (read.Verdict, read.Explanation));
        Assert.Equal(model.Fit.StandardErrors, read.StandardErrors);
        Assert.Equivalent(model.Fit.Alternatives, read.Alternatives, strict: true);
        Assert.Null(SindyModel.FromJson(Sindy.Fit(Of(Lorenz(), 3, 0.01)).ToJson()).Fit.Verdict);
    }
}
