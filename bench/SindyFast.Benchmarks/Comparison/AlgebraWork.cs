namespace SindyFast.Benchmarks;

/// <summary>The engine's linear algebra on seeded matrices, each call with its count of floating-point operations.</summary>
internal static class AlgebraWork
{
    public const int Columns = 16, Rows = 256;

    public static (Action Work, double Flops) Cholesky(Algebra algebra, int order)
    {
        Scratch<double> matrix = Definite(order), copy = new();
        return (Work, Math.Pow(order, 3) / 3);

        void Work()
        {
            copy.TakeCopy(matrix.Span);
            if (!algebra.ForCholesky(order).Cholesky(copy.Memory, order))
                throw new InvalidOperationException("The matrix is not positive definite.");
        }
    }

    public static (Action Work, double Flops) Solve(Algebra algebra, int order)
    {
        Scratch<double> upper = Definite(order), copy = new();
        double[] sides = Workloads.Uniform(order * Columns);
        return (Work, 2.0 * order * order * Columns);

        void Work()
        {
            algebra.ForSolve(order).CholeskySolve(upper.Span, order, copy.TakeCopy(sides), Columns);
        }
    }

    public static (Action Work, double Flops) Fold(Algebra algebra, int order)
    {
        var tile = new Tile(order, Rows);
        double[] triangle = new double[order * order], rows = Workloads.Uniform(tile.Values.Length);
        return (Work, 2.0 * order * order * Rows);

        void Work()
        {
            rows.CopyTo(tile.Values);
            algebra.ForQr().FoldRows(triangle, order, tile.Values, Rows, tile.Stride);
        }
    }

    /// <summary>The pass from samples to moments, counting only the products that the managed plan computes.</summary>
    public static (Action Work, double Flops) Pass(Algebra algebra, Dataset data, FitOptions options, bool natively = false)
    {
        TermRows rows = new FitPlan(data.Variables, options).OpenRows();
        rows.Bind(data);
        var pass = new SummaryPass(algebra);
        var moments = new Moments(rows.Layout);
        double[] sums = new double[rows.Products.Length];
        NativeAlgebra? native = natively ? (NativeAlgebra)algebra.ForQr() : null;
        return (Work, 2.0 * sums.Length * rows.Rows);

        void Work()
        {
            if (native is null)
                pass.Add(rows, rows.Products, 0, rows.Rows, sums);
            else
                pass.SummarizeNatively(native, rows, 0, rows.Rows, moments);
        }
    }

    private static Scratch<double> Definite(int order)
    {
        var matrix = new Scratch<double>();
        matrix.TakeCopy(Workloads.Uniform(order * order));
        for (int i = 0; i < order; i++)
            matrix.Span[(i * order) + i] = order;
        return matrix;
    }
}
