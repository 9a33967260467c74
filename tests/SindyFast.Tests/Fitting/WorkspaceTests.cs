using System.Buffers;
using System.Runtime.CompilerServices;

namespace SindyFast.Tests;

public class WorkspaceTests
{
    private static readonly FitOptions Plain = new() { Threads = 1 };

    private static readonly Dictionary<string, FitOptions> Kinds = new()
    {
        ["plain"] = Plain,
        ["robust"] = Plain with { Trim = new(0.2) },
        ["paper"] = Plain with { Trim = new(0.2) { Method = TrimMethod.Paper }, Optimizer = new Sr3 { MaxIterations = 60 } },
        ["lasso"] = Plain with { Optimizer = new Lasso() },
        ["constrained"] = Plain with { Constraints = [Constraint.Parse("x'[y] = -y'[x]")] },
        ["unrefitted"] = Plain with { Optimizer = new Stlsq(), Refit = Refit.None },
        ["smooth"] = Plain with { Smooth = 9 },
        ["weak"] = Plain with { Weak = true },
        ["second order"] = Plain with { Order = 2, Library = Library.Polynomial(1) },
        ["parameter"] = Plain with
        {
            Library = Library.Polynomial(1) + Library.Expression("tanh(a x)", new Parameter("a", 3)),
            Trim = new(0.1),
            Restarts = 0,
        },
    };

    public static TheoryData<string> KindNames => [.. Kinds.Keys];

    [Theory]
    [MemberData(nameof(KindNames))]
    public void A_fit_has_the_same_bits_whatever_the_workspace_did_before(string kind)
    {
        (Dataset data, FitOptions options) = (Spiral(400), Kinds[kind]);
        SindyModel fresh = new Workspace().Fit(data, options);
        var used = new Workspace();
        foreach (FitOptions other in Kinds.Values)
        {
            used.Fit(Spiral(700), other);
            FitsAsFresh();
            Assert.Throws<InvalidInputException>(() => used.Fit(Spiral(300, spoiled: true), other));
            FitsAsFresh();
        }

        // Stop a fit after each of its first passes in turn.
        for (int passes = 1; passes < 20; passes++)
        {
            using var stopper = new Stopper(passes);
            Exception stopped = Record.Exception(() => used.Fit(Spiral(500), options, stopper, stopper.Token));
            Assert.True(stopped is null or OperationCanceledException, stopped?.ToString());
            FitsAsFresh();
        }

        void FitsAsFresh()
        {
            SindyModel again = used.Fit(data, options);
            Assert.Equal(fresh.Coefficients, again.Coefficients);
            Assert.Equal(fresh.Fit.TrimmedRows, again.Fit.TrimmedRows);
            Assert.Equal((fresh.Fit.Iterations, fresh.Fit.RowsUsed), (again.Fit.Iterations, again.Fit.RowsUsed));
        }
    }

    [Theory]
    [MemberData(nameof(KindNames))]
    public void Neither_the_workspace_nor_the_model_holds_the_callers_arrays(string kind)
    {
        var workspace = new Workspace();
        (SindyModel model, WeakReference[] arrays) = FitAndForget(workspace, Kinds[kind]);
        GC.Collect();

        Assert.All(arrays, array => Assert.False(array.IsAlive));
        GC.KeepAlive((workspace, model));
    }

    [Theory]
    [MemberData(nameof(KindNames))]
    public void The_bits_do_not_depend_on_where_the_samples_lie_in_memory(string kind)
    {
        SindyModel first = new Workspace().Fit(Spiral(1500), Kinds[kind]);
        for (int offset = 1; offset < 8; offset++)
            Assert.Equal(first.Coefficients, new Workspace().Fit(Spiral(1500, offset: offset), Kinds[kind]).Coefficients);
    }

    [Fact]
    public void Cancelling_stops_the_weak_form_while_it_chooses_its_windows()
    {
        Action<Dataset, FitOptions, CancellationToken>[] calls =
        [
            (data, options, token) => new Workspace().Fit(data, options, null, token),
            (data, options, token) => Sindy.Summarize(data, options, null, token),
        ];
        Assert.All(calls, call =>
        {
            using var source = new CancellationTokenSource();
            using var samples = new WatchedSamples(Sample(50_000, 0, even: true).Samples);
            var data = new Dataset(["x", "y"]);
            data.Add(samples.Memory, 0.02);
            int reads = 0;
            samples.OnRead = () =>
            {
                reads++;
                source.Cancel();
            };

            Assert.ThrowsAny<OperationCanceledException>(() => call(data, Kinds["weak"], source.Token));
            Assert.InRange(reads, 1, 4);
        });
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static (SindyModel Model, WeakReference[] Arrays) FitAndForget(Workspace workspace, FitOptions options)
    {
        (double[] samples, double[] times) = Sample(400, 0, even: options.Smooth > 0);
        var data = new Dataset(["x", "y"]);
        data.Add(samples, times);
        return (workspace.Fit(data, options), [new(samples), new(times)]);
    }

    private static Dataset Spiral(int rows, bool spoiled = false, int offset = 0)
    {
        double[] samples = Sample(rows, offset, even: true).Samples;
        if (spoiled)
            samples[rows] = double.NaN;
        var data = new Dataset(["x", "y"]);
        data.Add(samples.AsMemory(offset), 0.02);
        return data;
    }

    private static (double[] Samples, double[] Times) Sample(int rows, int offset, bool even)
    {
        var random = new Random(rows);
        double[] times = [.. Enumerable.Range(0, rows).Select(row => 0.02 * (row + (even ? 0 : random.Uniform(0, 0.3))))];
        IEnumerable<double> exact =
            times.SelectMany(t => new[] { Math.Cos(2 * t), Math.Sin(2 * t) }.Select(x => x * Math.Exp(-0.2 * t)));
        return ([.. new double[offset], .. exact.Select(x => x + random.Uniform(-1e-3, 1e-3))], times);
    }

    private sealed class WatchedSamples(double[] values) : MemoryManager<double>
    {
        public Action OnRead { get; set; }

        public override Span<double> GetSpan()
        {
            OnRead?.Invoke();
            return values;
        }

        public override MemoryHandle Pin(int elementIndex = 0) => throw new NotSupportedException();

        public override void Unpin() => throw new NotSupportedException();

        protected override void Dispose(bool disposing) => OnRead = null;
    }

    private sealed class Stopper(int reports) : CancellationTokenSource, IProgress<FitProgress>
    {
        public void Report(FitProgress value)
        {
            if (--reports == 0)
                Cancel();
        }
    }
}
