using System.Collections.ObjectModel;
using System.Runtime.InteropServices;
using static System.FormattableString;

namespace SindyFast;

/// <summary>
/// Measured trajectories of one system. A sample is one row of numbers: the states, then the controls.
/// </summary>
/// <remarks>
/// <c>Add</c> copies nothing, so leave the memory unchanged while a fit runs. Values are checked for NaN and infinity by the
/// fit, which reads them anyway. Several fits may read one dataset at once, provided that nothing is being added.
/// </remarks>
public sealed class Dataset
{
    private readonly List<Trajectory> trajectories = [];

    /// <summary>Starts a dataset of states alone.</summary>
    /// <param name="states">The names of the states, in the order of a sample's values.</param>
    public Dataset(params IEnumerable<string> states)
        : this(states, [])
    {
    }

    /// <summary>Starts a dataset of states and controls.</summary>
    /// <param name="states">The names of the states, which get equations.</param>
    /// <param name="controls">The names of the controls, which enter the library but get no equation.</param>
    public Dataset(IEnumerable<string> states, IEnumerable<string> controls)
    {
        ArgumentNullException.ThrowIfNull(states);
        ArgumentNullException.ThrowIfNull(controls);
        Variables = new Variables([.. states], [.. controls]);
    }

    internal Dataset(Variables variables) => Variables = variables;

    /// <summary>The names of the states.</summary>
    public IReadOnlyList<string> States => Variables.States;

    /// <summary>The names of the controls.</summary>
    public IReadOnlyList<string> Controls => Variables.Controls;

    /// <summary>The unit of each variable that has one. Units are labels: a model keeps them and converts nothing.</summary>
    public IReadOnlyDictionary<string, string> Units
    {
        get;
        init
        {
            ArgumentNullException.ThrowIfNull(value);
            foreach ((string name, string? unit) in value)
            {
                Names.IndexOf(name, Variables.All, "variable");
                if (unit is null)
                    throw new InvalidInputException($"The unit of '{name}' is null. Leave out a variable that has none.");
            }

            field = new Dictionary<string, string>(value).AsReadOnly();
        }
    } = ReadOnlyDictionary<string, string>.Empty;

    /// <summary>The number of samples in all trajectories.</summary>
    public long Rows { get; private set; }

    internal Variables Variables { get; }

    /// <summary>For a piece of a stream: the trajectories and samples before it, which messages count too.</summary>
    internal (int Trajectory, long Sample) Origin { get; private set; }

    internal ReadOnlySpan<Trajectory> Trajectories => CollectionsMarshal.AsSpan(trajectories);

    /// <summary>Adds rows that have no times, for a plain regression (<c>FitOptions.Response</c>).</summary>
    /// <param name="samples">The samples, row after row.</param>
    public void Add(ReadOnlyMemory<double> samples) =>
        Append(new Trajectory(samples, CountRows(samples.Length, 0), Rows, Clock.None, default));

    /// <summary>Adds a trajectory that was sampled at a fixed step.</summary>
    /// <param name="samples">The samples, row after row.</param>
    /// <param name="step">The time from one sample to the next.</param>
    /// <param name="start">The time of the first sample.</param>
    /// <param name="derivatives">The states' derivatives, row after row, to use in place of finite differences.</param>
    public void Add(
        ReadOnlyMemory<double> samples, double step, double start = 0, ReadOnlyMemory<double> derivatives = default) =>
        Append(
            new Trajectory(samples, CountRows(samples.Length, derivatives.Length), Rows, Clock.Even(start, step), derivatives));

    /// <summary>Adds a trajectory with a time for each sample. The times may be uneven.</summary>
    /// <param name="samples">The samples, row after row.</param>
    /// <param name="times">The time of each sample, strictly increasing.</param>
    /// <param name="derivatives">The states' derivatives, row after row, to use in place of finite differences.</param>
    public void Add(
        ReadOnlyMemory<double> samples, ReadOnlyMemory<double> times, ReadOnlyMemory<double> derivatives = default)
    {
        int rows = CountRows(samples.Length, derivatives.Length);
        if (times.Length != rows)
            throw new InvalidInputException(Invariant($"There are {rows} samples but {times.Length} times."));
        Append(new Trajectory(samples, rows, Rows, Clock.Measured(times), derivatives));
    }

    /// <summary>Adds a copy of a trajectory that is held as a list for each variable, and was sampled at a fixed step.</summary>
    /// <param name="columns">The values of each state, and then of each control.</param>
    /// <param name="step">The time from one sample to the next.</param>
    /// <param name="start">The time of the first sample.</param>
    public void AddColumns(IReadOnlyList<IReadOnlyList<double>> columns, double step, double start = 0) =>
        Add(Interleave(columns), step, start);

    /// <summary>Adds a copy of a trajectory that is held as a list for each variable, with a time for each sample.</summary>
    /// <param name="columns">The values of each state, and then of each control.</param>
    /// <param name="times">The time of each sample, strictly increasing.</param>
    public void AddColumns(IReadOnlyList<IReadOnlyList<double>> columns, IReadOnlyList<double> times)
    {
        ArgumentNullException.ThrowIfNull(times);
        Add(Interleave(columns), times.ToArray());
    }

    /// <summary>Empties this, to hold the next piece of a stream.</summary>
    internal void Restart((int Trajectory, long Sample) origin)
    {
        trajectories.Clear();
        (Rows, Origin) = (0, origin);
    }

    /// <summary>Adds samples that were worked out from the first ones of another trajectory, at their times.</summary>
    internal void Add(Trajectory source, ReadOnlyMemory<double> samples, ReadOnlyMemory<double> derivatives) =>
        Append(new Trajectory(samples, CountRows(samples.Length, derivatives.Length), Rows, source.Clock, derivatives));

    /// <summary>The index of the trajectory that holds a row, where rows are counted through the whole dataset.</summary>
    /// <param name="row">The row.</param>
    /// <param name="guess">A trajectory to try first.</param>
    internal int TrajectoryOf(long row, int guess = 0)
    {
        if (guess < trajectories.Count && (ulong)(row - trajectories[guess].FirstRow) < (ulong)trajectories[guess].Rows)
            return guess;

        int low = 0, high = trajectories.Count - 1;
        while (low < high)
        {
            int middle = high - ((high - low) / 2);
            (low, high) = trajectories[middle].FirstRow <= row ? (middle, high) : (low, middle - 1);
        }

        return low;
    }

    /// <summary>Where a row lies, in words for a message.</summary>
    internal string Locate(long row)
    {
        int index = TrajectoryOf(row);
        return Invariant(
            $"sample {Origin.Sample + row - trajectories[index].FirstRow + 1} of trajectory {Origin.Trajectory + index + 1}");
    }

    /// <summary>Refuses the first NaN or infinity among some variables' samples and the caller's derivatives of them.</summary>
    internal void RequireFinite(IEnumerable<int> variables)
    {
        bool[] used = new bool[Variables.All.Count];
        foreach (int variable in variables)
            used[variable] = true;

        foreach (Trajectory trajectory in trajectories)
        {
            Scan(trajectory.Samples.Span, used.Length, "The value");
            Scan(trajectory.Derivatives.Span, States.Count, "The derivative");

            void Scan(ReadOnlySpan<double> values, int width, string what)
            {
                for (int i = 0; i < values.Length; i++)
                {
                    if (!double.IsFinite(values[i]) && used[i % width])
                    {
                        long row = trajectory.FirstRow + (i / width);
                        string message = Invariant(
                            $"{what} of '{Variables.All[i % width]}' is {values[i]} at {Locate(row)}. Values must be finite: leave that sample out, and add what follows it as a new trajectory.");
                        throw new InvalidInputException(message) { Row = row };
                    }
                }
            }
        }
    }

    private double[] Interleave(IReadOnlyList<IReadOnlyList<double>> columns)
    {
        ArgumentNullException.ThrowIfNull(columns);
        IReadOnlyList<string> names = Variables.All;
        if (columns.Count != names.Count)
            throw new InvalidInputException(Invariant(
                $"There are {columns.Count} columns, but each variable needs one: {Names.List(names)}."));
        foreach ((int index, IReadOnlyList<double> column) in columns.Index())
        {
            ArgumentNullException.ThrowIfNull(column, nameof(columns));
            if (column.Count != columns[0].Count)
                throw new InvalidInputException(Invariant(
                    $"'{names[index]}' has {column.Count} values, but '{names[0]}' has {columns[0].Count}."));
        }

        long size = (long)columns[0].Count * names.Count;
        if (size > Array.MaxLength || !Limits.Fits(sizeof(double) * (double)size))
            throw Limits.OutOfMemory(
                "A copy of the columns", sizeof(double) * (double)size, "Pass the samples to an Accumulator in chunks.");

        double[] samples = new double[size];
        foreach ((int index, IReadOnlyList<double> column) in columns.Index())
        {
            for (int row = 0; row < column.Count; row++)
                samples[(row * names.Count) + index] = column[row];
        }

        return samples;
    }

    private void Append(Trajectory trajectory)
    {
        trajectories.Add(trajectory);
        Rows += trajectory.Rows;
    }

    /// <summary>The samples in so many values, which must be whole and match the number of derivatives, if any.</summary>
    internal int CountRows(int values, int derivatives)
    {
        int width = Variables.All.Count;
        if (values == 0)
            throw new InvalidInputException("The trajectory is empty: it has no samples.");
        if (values % width != 0)
        {
            throw new InvalidInputException(Invariant(
                $"{values} values do not make whole samples of {width} values ({Names.List(Variables.All)})."));
        }

        int rows = values / width;
        if (derivatives > 0 && derivatives != rows * States.Count)
        {
            throw new InvalidInputException(Invariant(
                $"{rows} samples need {rows * States.Count} derivatives, one for each state, but {derivatives} were given."));
        }

        return rows;
    }
}
