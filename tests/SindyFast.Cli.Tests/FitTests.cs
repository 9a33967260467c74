namespace SindyFast.Cli.Tests;

public sealed class FitTests : CommandTest
{
    [Fact]
    public void The_pendulum_gives_its_two_equations()
    {
        Outcome fit = Run(
            "fit", Repository.Shared("data/measured/pendulum.csv"), "--trajectory", "run", "--time", "t",
            "--degree", "1", "--fourier", "1", "--threshold", "0.5").Succeeded();

        Assert.Equal(["theta' = omega", "omega' = 64.05 sin(theta)", ""], fit.Lines[..3]);
        Assert.StartsWith("R²: theta' 0.9", fit.Lines[3], StringComparison.Ordinal);
        Assert.StartsWith("Converged after", fit.Lines[4], StringComparison.Ordinal);
    }

    [Fact]
    public void Equals_signs_line_up() =>
        Assert.Equal(["    x' = 2 speed", "speed' = -2 x"], Run("fit", Oscillator(header: "t,x,speed"), "--degree", "1").Lines[..2]);
}
