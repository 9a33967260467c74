namespace SindyFast.Tests;

/// <summary>Libraries so wide that threads split the sums, or that a native back end takes over.</summary>
public class WidePassTests
{
    private const int Rows = 700;

    private static readonly double[] Samples = [.. Enumerable.Range(0, 2 * Rows).Select(i => 3 * Math.Sin(i * 1.7))];

    [Fact]
    public void Split_sums_are_right_and_have_the_same_bits_on_any_number_of_threads()
    {
        Moments one = Summarize(750, Backend.Managed, threads: 1).Moments;

        RequirePlainSums(one);
        Assert.True(one.Values.SequenceEqual(Summarize(750, Backend.Managed, threads: 3).Moments.Values));
    }

    [Fact]
    public void Auto_stays_managed_below_the_measured_size_and_goes_native_above_it()
    {
        Backend native = BackendInfo.Find().Backend;
        Assert.SkipWhen(native == Backend.Managed, "Neither MKL nor OpenBLAS is here.");
        (Moments wide, Backend used) = Summarize(2000, Backend.Auto, threads: 2);

        RequirePlainSums(wide);
        Assert.Equal(native, used);
        Assert.Equal(Backend.Managed, Summarize(750, Backend.Auto, threads: 2).Used);
    }

    private static (Moments Moments, Backend Used) Summarize(int frequencies, Backend backend, int threads)
    {
        var data = new Dataset("x", "y");
        data.Add(Samples);
        TermRows rows = new FitPlan(
            data.Variables, new FitOptions { Response = "y", Library = Library.Fourier(frequencies) }).OpenRows();
        rows.Bind(data);
        var algebra = new Algebra(backend, new Workers(threads));
        var moments = new Moments(rows.Layout);
        new SummaryPass(algebra).Summarize(rows, 0, Rows, moments);
        return (moments, algebra.Used);
    }

    // The columns are 1, sin x, cos x, sin 2x, … and then y.
    private static void RequirePlainSums(Moments moments)
    {
        int basis = moments.Layout.Basis;
        double Value(int column, double[] row) =>
            column == basis ? row[1] : column % 2 == 1 ? Math.Sin((column + 1) / 2 * row[0]) : Math.Cos(column / 2 * row[0]);
        double Sum(int i, int j) => Samples.Chunk(2).Sum(row => Value(i, row) * Value(j, row));

        var random = new Random(0);
        for (int trial = 0; trial < 600; trial++)
        {
            (int i, int j) = (random.Next(basis), trial % 10 == 0 ? basis : random.Next(basis));
            Assert.Equal(Sum(i, j), moments.Column(j)[i], 1e-9);
        }

        Assert.Equal(Sum(basis, basis), moments.Squares[0], 1e-9);
    }
}
