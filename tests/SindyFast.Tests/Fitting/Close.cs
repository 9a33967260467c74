namespace SindyFast.Tests;

/// <summary>Comparisons of whole models.</summary>
internal static class Close
{
    /// <summary>The same terms, and coefficients within a share of max(1, |c|).</summary>
    public static void Models(SindyModel expected, SindyModel actual, double tolerance = 1e-9)
    {
        Assert.Equal(
            expected.Coefficients.Select(c => (c.Equation, c.Term)), actual.Coefficients.Select(c => (c.Equation, c.Term)));
        foreach ((Coefficient wanted, Coefficient found) in expected.Coefficients.Zip(actual.Coefficients))
            Assert.Equal(wanted.Value, found.Value, tolerance * Math.Max(1, Math.Abs(wanted.Value)));
    }

    public static void ToTruth(Experiment experiment, SindyModel model, double share)
    {
        Assert.True(experiment.HasExactTerms(model), model.ToString());
        Assert.InRange(experiment.WorstError(model), 0, share);
    }

    public static string Warning(SindyModel model, WarningKind kind) =>
        Assert.Single(model.Fit.Warnings, w => w.Kind == kind).Message;

    /// <summary>A dataset of rows with no times.</summary>
    public static Dataset Table(string[] names, int rows, Func<int, double[]> row)
    {
        var data = new Dataset(names);
        data.Add(Enumerable.Range(0, rows).SelectMany(row).ToArray());
        return data;
    }
}
