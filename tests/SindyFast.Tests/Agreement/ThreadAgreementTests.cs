namespace SindyFast.Tests;

public class ThreadAgreementTests
{
    [Theory]
    [InlineData("tall")]
    [InlineData("wide")]
    [InlineData("smoothed")]
    [InlineData("ill-conditioned")]
    [InlineData("lasso")]
    [InlineData("robust trim")]
    [InlineData("paper trim")]
    [InlineData("constraints")]
    [InlineData("parameters")]
    public void One_thread_and_several_give_the_same_bits(string work)
    {
        Experiment system = work switch
        {
            "tall" => Systems.Lorenz(runs: 100),
            "wide" => Systems.Lorenz96(variables: 24, runs: 5),
            "robust trim" or "paper trim" => Systems.RosslerWithOutliers(),
            "constraints" => Systems.Duffing(noise: 0.1, runs: 60),
            "parameters" => Systems.ForcedLorenz(),
            _ => Systems.Lorenz(),
        };
        FitOptions options = system.Options with { Backend = Backend.Managed, RecordObjective = true };
        options = work switch
        {
            "smoothed" => options with { Smooth = 11 },
            "ill-conditioned" =>
                options with { Library = Library.Polynomial(6), Optimizer = new Stlsq { Threshold = 0 } },
            "lasso" => options with { Optimizer = new Lasso() },
            "robust trim" => options with { Trim = new Trim(0.05) },
            "paper trim" => options with
            {
                Trim = new Trim(0.05) { Method = TrimMethod.Paper },
                Optimizer = new Sr3 { MaxIterations = 20 }
            },
            "constraints" => options with { Constraints = [Constraint.Gradient] },
            "parameters" =>
                options with { Library = options.Library + Library.Expression(Systems.Forcing, new("a", 5), new("b", 10)) },
            _ => options,
        };

        SindyModel one = Sindy.Fit(system.Data, options with { Threads = 1 });
        Assert.NotEmpty(one.Coefficients);
        foreach (int threads in (int[])[2, 3, 8])
        {
            SindyModel several = Sindy.Fit(system.Data, options with { Threads = threads });
            Assert.Equal(one.ToJson(), several.ToJson());
            Assert.Equal(one.Fit.Objective, several.Fit.Objective);
            Assert.Equal(one.Fit.TrimmedRows, several.Fit.TrimmedRows);
        }
    }
}
