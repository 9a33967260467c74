using System.Runtime.InteropServices;

namespace SindyFast.Cli;

/// <summary>
/// The beginning of one trajectory, unthinned, for a simulation to follow. It skips trimmed rows at the very start.
/// </summary>
internal sealed class Excerpt(int width)
{
    private const int MostValues = 1 << 20;

    private readonly List<double> samples = [], times = [];
    private readonly List<bool> trimmed = [];

    /// <summary>The trajectory's number, from 1.</summary>
    public int Trajectory { get; private set; }

    public int Rows => times.Count;

    public ReadOnlySpan<double> Times => CollectionsMarshal.AsSpan(times);

    public double this[int row, int variable] => samples[(row * width) + variable];

    public double Time(int row) => times[row];

    public bool IsTrimmed(int row) => trimmed[row];

    /// <summary>The rows among the first few that were not trimmed.</summary>
    public IEnumerable<int> Kept(int rows) => Enumerable.Range(0, rows).Where(row => !trimmed[row]);

    /// <summary>The mean and the standard deviation of a variable over <see cref="Kept"/>.</summary>
    public (double Mean, double Deviation) Spread(int variable, int rows)
    {
        double mean = Kept(rows).Average(row => this[row, variable]);
        return (mean, Math.Sqrt(Kept(rows).Average(row => Math.Pow(this[row, variable] - mean, 2))));
    }

    public void Restart(int trajectory)
    {
        Trajectory = trajectory;
        samples.Clear();
        times.Clear();
        trimmed.Clear();
    }

    public void Add(double time, ReadOnlySpan<double> sample, bool isTrimmed)
    {
        if ((Rows == 0 && isTrimmed) || samples.Count + Rows >= MostValues)
            return;
        samples.AddRange(sample);
        times.Add(time);
        trimmed.Add(isTrimmed);
    }
}
