using System.Runtime.CompilerServices;

namespace SindyFast;

/// <summary>The noisy variables of one stretch as columns: each one's values, and the deviation of its noise.</summary>
internal sealed class SampleColumns
{
    private readonly WeakForm form;
    private readonly int[] slots;
    private readonly Tile columns;
    private double[] gains = [];

    public SampleColumns(WeakForm form, TileStore tiles)
    {
        this.form = form;
        Noisy = [.. Enumerable.Range(0, form.Noise.Length).Where(variable => form.Noise[variable] is not null)];
        slots = [.. Enumerable.Range(0, form.Noise.Length).Select(variable => Array.IndexOf(Noisy, variable))];
        columns = tiles.Borrow(2 * Noisy.Length, form.LongestStretch);
    }

    /// <summary>The states that are read. Controls are taken to be exact.</summary>
    public int[] Noisy { get; }

    public Stretch Stretch { get; private set; }

    /// <summary>A variable's place in <see cref="Noisy"/>, or −1.</summary>
    public int Slot(int variable) => slots[variable];

    public Span<double> Values(int variable) => columns[2 * slots[variable]];

    /// <summary>The deviation of each sample's error, which its rows are weighted by.</summary>
    public Span<double> Deviations(int variable) => columns[(2 * slots[variable]) + 1];

    /// <summary>
    /// The deviation of the noise that the terms are corrected for. Rougher samples may be signal, and only get less
    /// weight.
    /// </summary>
    public double Noise(int variable) => gains[variable] * form.Noise[variable]!.Typical;

    [MethodImpl(Jit.Hot)]
    public void Load(Stretch stretch, double[] noiseGains)
    {
        (Stretch, gains, columns.Rows) = (stretch, noiseGains, stretch.Rows);
        foreach (int variable in Noisy)
        {
            stretch.Read(variable, Values(variable));
            form.Noise[variable]!.Read(stretch, gains[variable], Deviations(variable));
        }
    }

    /// <summary>Fills the columns that a program reads, with <see cref="Values"/> as they now stand.</summary>
    public void Supply(TermProgram program, Tile tile)
    {
        tile.Rows = Stretch.Rows;
        Stretch.ReadTimes(program, tile);
        foreach ((int variable, int column) in program.Inputs)
        {
            if (slots[variable] >= 0)
                Values(variable).CopyTo(tile[column]);
            else
                Stretch.Read(variable, tile[column]);
        }
    }
}
