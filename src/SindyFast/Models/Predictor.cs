using System.Buffers;
using System.Collections.Concurrent;
using System.Runtime.CompilerServices;
using static System.FormattableString;

namespace SindyFast;

/// <summary>A model's right sides, reduced to the terms that it keeps. Safe to share between threads.</summary>
internal sealed class Predictor
{
    private const int MostColumnsOnStack = 512;
    private const int FewestRowsForTile = 8;
    private const int TileDoubles = 16 * 1024;

    private readonly TermProgram program;
    private readonly Variables variables;
    private readonly double[] parameters;
    private readonly int width;

    // The nonzero coefficients, equation by equation, each with its term's column and that column's offset in a tile.
    private readonly double[] weights;
    private readonly int[] columns;
    private readonly int[] offsets;
    private readonly int[] ends;

    // A tile's column for one equation's sums follows those of the terms.
    private readonly int sumColumn;
    private readonly int tileRows;

    public Predictor(ModelShape shape, double[] coefficients, double[] parameters)
    {
        (variables, width, this.parameters) = (shape.Terms.Variables, shape.Terms.Variables.All.Count, parameters);
        int terms = shape.Terms.Count;
        int[] kept = [.. Enumerable.Range(0, coefficients.Length).Where(index => coefficients[index] != 0)];
        int[] used = [.. kept.Select(index => index % terms).Distinct().Order()];
        program = new TermProgram(shape.Terms.Graph, Array.ConvertAll(used, term => shape.Terms.Nodes[term]), reserved: 1);
        sumColumn = used.Length;
        tileRows = Math.Clamp(TileDoubles / program.Columns / 64, 1, 4) * 64;
        weights = Array.ConvertAll(kept, index => coefficients[index]);
        columns = Array.ConvertAll(kept, index => Array.BinarySearch(used, index % terms));
        offsets = Array.ConvertAll(columns, column => column * Tile.StrideFor(tileRows));
        ends = new int[shape.Equations.Count];
        for (int equation = 0, end = 0; equation < ends.Length; equation++)
        {
            while (end < kept.Length && kept[end] / terms == equation)
                end++;
            ends[equation] = end;
        }
    }

    public bool UsesTime => program.TimeColumn >= 0;

    /// <summary>The variables that the kept terms read.</summary>
    public IEnumerable<int> Reads => program.Inputs.Select(input => input.Variable).Order();

    /// <summary>The length of the scratch row that <see cref="Evaluate"/> needs.</summary>
    public int RowLength => program.Columns;

    private ConcurrentQueue<Tile> SpareTiles => field ??= new();

    [MethodImpl(Jit.Hot)]
    public void Predict(ReadOnlySpan<double> samples, Span<double> results, ReadOnlySpan<double> times)
    {
        int rows = samples.Length == width ? 1 : samples.Length / width;
        if (rows * width != samples.Length || rows * ends.Length != results.Length
            || (times.Length != rows && (UsesTime || !times.IsEmpty)))
        {
            throw Misfit(samples.Length, results.Length, times.Length);
        }

        // A row's results may replace its sample, unless they are longer and so reach the next one.
        if (rows > 1
            && ((samples.Overlaps(results, out int shift) && (shift != 0 || ends.Length > width)) || times.Overlaps(results)))
            throw new InvalidInputException("The results overlap the samples or the times. Give them their own memory.");
        if (rows >= FewestRowsForTile)
        {
            PredictTiles(samples, results, times, rows);
            return;
        }

        double[]? rented = RowLength > MostColumnsOnStack ? ArrayPool<double>.Shared.Rent(RowLength) : null;
        Span<double> row = rented is null ? stackalloc double[RowLength] : rented;
        for (int index = 0; index < rows; index++)
            Evaluate(
                times.IsEmpty ? 0 : times[index], samples.Slice(index * width, width), results[(index * ends.Length)..],
                row);
        if (rented is not null)
            ArrayPool<double>.Shared.Return(rented);
    }

    /// <summary>One sample, in scratch memory of the caller's.</summary>
    [MethodImpl(Jit.Hot)]
    public void Evaluate(double time, ReadOnlySpan<double> sample, Span<double> results, Span<double> row)
    {
        foreach ((int variable, int column) in program.Inputs)
            row[column] = sample[variable];
        if (UsesTime)
            row[program.TimeColumn] = time;
        program.Run(row, parameters);

        for (int equation = 0, k = 0; equation < ends.Length; equation++)
        {
            double sum = 0;
            for (int end = ends[equation]; k < end; k++)
                sum = double.MultiplyAddEstimate(weights[k], row[columns[k]], sum);
            results[equation] = sum;
        }
    }

    private void PredictTiles(ReadOnlySpan<double> samples, Span<double> results, ReadOnlySpan<double> times, int rows)
    {
        Tile tile = SpareTiles.TryDequeue(out Tile? spare) ? spare : new Tile(program.Columns, tileRows);
        for (int first = 0; first < rows; first += tile.Rows)
        {
            tile.Rows = Math.Min(tileRows, rows - first);
            foreach ((int variable, int column) in program.Inputs)
                Strided.Gather(samples[(first * width)..], width, variable, tile[column]);
            if (UsesTime)
                times.Slice(first, tile.Rows).CopyTo(tile[program.TimeColumn]);
            program.Run(tile, parameters);

            Span<double> sums = tile[sumColumn];
            for (int equation = 0, start = 0; equation < ends.Length; start = ends[equation++])
            {
                sums.Clear();
                Combination.Add(
                    tile.Values, offsets.AsSpan(start..ends[equation]), weights.AsSpan(start..ends[equation]), sums);
                Strided.Scatter(sums, results[(first * ends.Length)..], ends.Length, equation);
            }
        }

        SpareTiles.Enqueue(tile);
    }

    private InvalidInputException Misfit(int values, int results, int times)
    {
        int rows = values / width;
        return new InvalidInputException(
            values % width != 0 ? Invariant(
                $"{values} values do not make whole samples of {width} values ({Names.List(variables.All)}).")
            : results != rows * ends.Length ? Invariant(
                $"The results need {rows * ends.Length} places, one for each equation and sample, but have {results}.")
            : times == 0 ? "The model depends on time. Give the time of each sample."
            : Invariant($"There are {rows} samples but {times} times."));
    }
}
