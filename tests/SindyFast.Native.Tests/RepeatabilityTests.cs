using static SindyFast.Native.Tests.PlainLoops;

namespace SindyFast.Native.Tests;

public sealed class RepeatabilityTests
{
    public static MatrixTheoryData<string, string> Cases => new(
        [Installed.Mkl, Installed.OpenBlas], ["Cholesky", "CholeskySolve", "TriangularSolve", "AddGram", "Qr"]);

    [Theory, MemberData(nameof(Cases))]
    public void The_bits_do_not_depend_on_where_the_arrays_lie(string kind, string routine)
    {
        NativeBlas blas = Installed.Library(kind);
        foreach (int order in new[] { 5, 20, 56, 231 })
        {
            foreach ((int count, int threads) in new[] { (1, 1), (3, 1), (20, 2) })
            {
                Func<int, double[]> call = Prepare(blas, routine, order, count, threads);
                double[] first = call(0);
                for (int offset = 1; offset < 8; offset++)
                    Assert.True(first.AsSpan().SequenceEqual(call(offset)), $"Order {order}, count {count}.");
            }
        }
    }

    [Theory, MemberData(nameof(Cases))]
    public async Task Concurrent_calls_give_the_bits_that_lone_calls_give(string kind, string routine)
    {
        NativeBlas blas = Installed.Library(kind);
        Func<int, double[]>[] calls =
            [.. new[] { 1, 1, 1, 2 }.Select(threads => Prepare(blas, routine, 150, 20, threads))];
        double[][] alone = [.. calls.Select(call => call(0))];

        await Task.WhenAll(calls.Select((call, i) => Task.Factory.StartNew(
            () =>
            {
                for (int repeat = 0; repeat < 10; repeat++)
                    Assert.True(alone[i].AsSpan().SequenceEqual(call(0)));
            },
            TaskCreationOptions.LongRunning)));
    }

    /// <summary>A call on fixed values, which are first copied to a given offset in new arrays.</summary>
    private static Func<int, double[]> Prepare(NativeBlas blas, string routine, int order, int count, int threads)
    {
        int rows = 2 * order + count;
        double[] factor = RandomFactor(order, seed: 1), tall = RandomMatrix(rows, order, rows, seed: 2);
        (double[] read, double[] written) = routine switch
        {
            "Cholesky" => ([], Gram(tall, rows, order, rows)),
            "AddGram" => (tall, factor),
            "Qr" => ([], tall),
            _ => (factor, RandomMatrix(order, count, order, seed: 3)),
        };

        return offset =>
        {
            Span<double> input = Shifted(read, offset), output = Shifted(written, offset * 3);
            switch (routine)
            {
                case "Cholesky": blas.Cholesky(output, order, threads); break;
                case "CholeskySolve": blas.CholeskySolve(input, order, output, count, threads); break;
                case "TriangularSolve": blas.TriangularSolve(input, order, output, count, threads); break;
                case "AddGram": blas.AddGram(input, rows, order, rows, output, threads); break;
                default: blas.Qr(output, rows, order, rows, threads); break;
            }

            return output.ToArray();
        };
    }

    private static Span<double> Shifted(double[] values, int offset)
    {
        Span<double> copy = new double[offset + values.Length].AsSpan(offset);
        values.CopyTo(copy);
        return copy;
    }
}
