namespace SindyFast.Tests;

/// <summary>Datasets of one run.</summary>
internal static class Runs
{
    /// <summary>One trajectory in x, y and z.</summary>
    public static Dataset Of(double[] samples, double step)
    {
        var data = new Dataset("x", "y", "z");
        data.Add(samples, step);
        return data;
    }
}
