using System.Runtime.CompilerServices;

namespace SindyFast;

/// <summary>
/// A model's right sides as a function of its simulated states and the time since the start, which keeps its digits
/// where the start is a large timestamp. One thread's working memory.
/// </summary>
internal sealed class Dynamics
{
    private readonly Predictor predictor;
    private readonly ControlSignal? signal;
    private readonly double origin;
    private readonly int firstControl;

    // The equation of each simulated state.
    private readonly int[] equations;
    private readonly double[] sample;
    private readonly double[] results;
    private readonly double[] row;
    private int piece;

    public Dynamics(SindyModel model, ControlSignal? signal, double origin)
    {
        (predictor, this.signal, this.origin, firstControl) = (model.Predictor, signal, origin, model.States.Count);
        if (model.Kind == ModelKind.Regression)
        {
            throw new InvalidInputException(
                "A regression has no dynamics to simulate. Predict with it, or fit with no response.");
        }

        Dictionary<string, int> equationOf =
            model.Equations.Index().ToDictionary(entry => entry.Item, entry => entry.Index);
        Variables = [.. Enumerable.Range(0, firstControl).Where(state => equationOf.ContainsKey(model.States[state]))];
        States = Array.ConvertAll(Variables, state => model.States[state]);
        equations = Array.ConvertAll(States, state => equationOf[state]);
        foreach (int variable in predictor.Reads)
        {
            if (variable >= firstControl && signal is null)
            {
                throw new InvalidInputException(
                    $"The model reads the control '{model.Controls[variable - firstControl]}'. Give the controls' values through time.");
            }

            if (variable < firstControl && !equationOf.ContainsKey(model.States[variable]))
            {
                throw new InvalidInputException(
                    $"The model reads the state '{model.States[variable]}' but has no equation for it. Fit it as a target too, or as a control.");
            }
        }

        (sample, results, row) = (
            new double[firstControl + model.Controls.Count], new double[equations.Length],
            new double[predictor.RowLength]);
    }

    /// <summary>The simulated states: those with an equation.</summary>
    public string[] States { get; }

    /// <summary>Their indices among the model's states.</summary>
    public int[] Variables { get; }

    /// <summary>Whether the right sides can change where no step is made to end.</summary>
    public bool IsForced => predictor.UsesTime || signal is { IsFunction: true };

    /// <summary>Moves on to the piece of the controls that follows a time, and returns when it ends.</summary>
    public double EnterPiece(double elapsed)
    {
        if (signal is null)
            return double.PositiveInfinity;
        piece = signal.PieceAt(origin, elapsed, piece);
        return signal.EndOf(piece) - origin;
    }

    [MethodImpl(Jit.Hot)]
    public void Evaluate(double elapsed, ReadOnlySpan<double> state, Span<double> into)
    {
        for (int index = 0; index < state.Length; index++)
            sample[Variables[index]] = state[index];
        signal?.Evaluate(piece, origin, elapsed, state, sample.AsSpan(firstControl));
        predictor.Evaluate(origin + elapsed, sample, results, row);
        for (int index = 0; index < equations.Length; index++)
            into[index] = results[equations[index]];
    }
}
