namespace SindyFast.Cli.Tests;

/// <summary>
/// The runtime starts on precompiled and unoptimised code, and swaps in optimised code at a moment of its own choosing.
/// Results repeat only if both give the same bits.
/// </summary>
public class RepeatabilityTests : CommandTest
{
    private const string Cold = "DOTNET_TC_CallCounting=0", Warm = "DOTNET_ReadyToRun=0 DOTNET_TieredCompilation=0";

    [Fact]
    public void Every_function_has_the_same_bits_in_a_cold_process_and_a_warm_one()
    {
        // Some vector functions choose their formula by the largest lane, so neighbouring samples differ in size.
        var random = new Random(1);
        Table("data.csv", "x,wide,y", 4000, 1, _ =>
            [random.Uniform(-1.5, 1.5), random.Next(8) == 0 ? -1e9 : random.Uniform(-1, 1), random.NextDouble()]);
        string[] functions =
        [
            "sin(x)", "cos(x)", "tan(x)", "sinh(x)", "cosh(x)", "tanh(x)", "exp(x)", "log(2 + x)", "(2 + x)^x",
            "sin(wide)", "cos(wide)", "tan(wide)", "tanh(wide)", "exp(wide)", "log(abs(wide))",
        ];

        // The outer sine turns a change in the last bit into one in the first digits.
        RequireSameBits(
            $"fit --response y --degree 0 --threshold 0 {string.Join(' ', functions.Select(f => $"--term 'sin(1e15*{f})'"))}");
    }

    [Theory]
    [InlineData("fit --degree 1 --term 'sin(a*x)' --param a=1 --smooth 9 --trim 0.1")]
    [InlineData("discover --degree 2 --fourier 1")]
    public void A_whole_command_has_the_same_bits_in_a_cold_process_and_a_warm_one(string command)
    {
        var random = new Random(1);
        Table("data.csv", "t,x,y", 600, 0.01, t => [t, random.Uniform(-1.5, 1.5), random.NextDouble()]);

        RequireSameBits(command);
    }

    private void RequireSameBits(string command)
    {
        string Result(string runtime) => Shell($"{runtime} sindyfast {command} data.csv --json").Succeeded().Output;

        Assert.Equal(Result(Warm), Result(Cold));
    }
}
