using static System.FormattableString;

namespace SindyFast.Benchmarks;

/// <summary>The measurements behind the sizes from which the <c>auto</c> back end goes native.</summary>
internal static class CrossoverPage
{
    private static readonly int[] Orders = [20, 300, 1000, 2000, 4000, 6000];

    public static bool Fill(Page page)
    {
        Table(page, "Cholesky", "On all threads.", Orders, (algebra, _, order) => AlgebraWork.Cholesky(algebra, order).Work);
        Table(page, "Solve", Invariant($"{AlgebraWork.Columns} columns on one thread."), Orders,
            (algebra, _, order) => AlgebraWork.Solve(algebra, order).Work);
        Table(page, "QR", Invariant($"{AlgebraWork.Rows} more rows into a triangle, on one thread."), Orders[..4],
            (algebra, _, order) => AlgebraWork.Fold(algebra, order).Work);
        Table(page, "Product, Fourier terms", "4,096 rows on all threads. No two entries are the same.", Orders,
            (algebra, backend, order) => AlgebraWork.Pass(
                algebra, Samples(10), new FitOptions { Library = Library.Fourier(order / 20) }, backend != Backend.Managed).Work);
        Table(page, "Product, polynomial terms", "4,096 rows at degree 2 on all threads. The managed product computes each moment once.", [21, 300, 990, 4005], (algebra, backend, order) =>
            AlgebraWork.Pass(algebra, Samples((int)Math.Sqrt(2 * order) - 1), new FitOptions(), backend != Backend.Managed).Work);
        return true;
    }

    private static Dataset Samples(int variables)
    {
        var data = new Dataset(Enumerable.Range(0, variables).Select(index => Invariant($"x{index}")));
        data.Add(Workloads.Uniform(4096 * variables), step: 1);
        return data;
    }

    private static void Table(Page page, string title, string method, int[] orders, Func<Algebra, Backend, int, Action> make)
    {
        Backend[] backends = [.. Workloads.Backends()];
        page.Section(title, method);
        page.Header(["Terms", .. backends.Select(backend => $"{backend}")]);
        foreach (int order in orders)
        {
            double[] times = Timing.Race(3,
                [.. backends.Select(backend => Timing.Of(make(new Algebra(backend, new Workers(null)), backend, order), 0.1))]);
            page.Row([Invariant($"{order:N0}"), .. times.Select(Page.Time)]);
        }
    }
}
