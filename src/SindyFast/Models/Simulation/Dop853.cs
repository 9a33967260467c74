using System.Runtime.CompilerServices;
using static SindyFast.Dop853Tableau;

namespace SindyFast;

/// <summary>Single steps of <see cref="Dop853Tableau"/>: try one, interpolate within it, accept it.</summary>
internal sealed class Dop853(Dynamics dynamics, double[] start, double relativeTolerance, double absoluteTolerance)
{
    private const int InterpolantLength = 7;

    private readonly int size = start.Length;

    // Stage after stage.
    private readonly double[] slopes = new double[Nodes.Length * start.Length];
    private readonly double[] trial = new double[start.Length];

    // State after state.
    private readonly double[] interpolant = new double[InterpolantLength * start.Length];
    private double[] state = start;
    private double[] next = new double[start.Length];

    public ReadOnlySpan<double> State => state;

    public ReadOnlySpan<double> Slope => slopes.AsSpan(0, size);

    /// <summary>Computes <see cref="Slope"/> afresh: at the start, and where the controls jump.</summary>
    public void Begin(double time) => dynamics.Evaluate(time, state, slopes.AsSpan(0, size));

    /// <summary>A step over which the state changes by about a hundredth. The error control soon corrects it.</summary>
    public double FirstStep(double span)
    {
        double extent = 0, speed = 0;
        for (int i = 0; i < size; i++)
        {
            double allowed = absoluteTolerance + (relativeTolerance * Math.Abs(state[i]));
            (extent, speed) =
                (Math.Max(extent, Math.Abs(state[i]) / allowed), Math.Max(speed, Math.Abs(slopes[i]) / allowed));
        }

        return 0.01 * extent / speed is > 0 and double step && step < span ? step : 1e-6 * span;
    }

    /// <summary>The step's error as a share of what is allowed, or NaN if something in it is not finite.</summary>
    [MethodImpl(Jit.Hot)]
    public double Try(double time, double step)
    {
        for (int stage = 1; stage <= End; stage++)
            Evaluate(stage, time, step, stage == End ? next : trial);

        double fifth = 0, third = 0;
        for (int i = 0; i < size; i++)
        {
            if (!double.IsFinite(next[i]) || !double.IsFinite(slopes[(End * size) + i]))
                return double.NaN;
            double scale =
                step / (absoluteTolerance + (relativeTolerance * Math.Max(Math.Abs(state[i]), Math.Abs(next[i]))));
            double high = scale * Combine(FifthOrderError, i), low = scale * Combine(ThirdOrderError, i);
            (fifth, third) = (fifth + (high * high), third + (low * low));
        }

        // The two estimates together behave like one of order 8.
        return fifth == 0 ? 0 : fifth / Math.Sqrt(size * (fifth + (0.01 * third)));
    }

    /// <summary>Readies <see cref="Interpolate"/> for the step just tried. False if the interpolant could overflow.</summary>
    [MethodImpl(Jit.Hot)]
    public bool PrepareInterpolant(double time, double step)
    {
        for (int stage = End + 1; stage < Nodes.Length; stage++)
            Evaluate(stage, time, step, trial);

        for (int i = 0; i < size; i++)
        {
            Span<double> terms = interpolant.AsSpan(i * InterpolantLength, InterpolantLength);
            terms[0] = next[i] - state[i];
            terms[1] = (step * slopes[i]) - terms[0];
            terms[2] = terms[0] - (step * slopes[(End * size) + i]) - terms[1];
            for (int k = 0; k < Interpolant.Length; k++)
                terms[3 + k] = step * Combine(Interpolant[k], i);

            double bound = Math.Abs(state[i]);
            foreach (double term in terms)
                bound += Math.Abs(term);
            if (!double.IsFinite(bound))
                return false;
        }

        return true;
    }

    /// <summary>The state at a fraction of the step just tried.</summary>
    [MethodImpl(Jit.Hot)]
    public void Interpolate(double fraction, Span<double> into)
    {
        double rest = 1 - fraction;
        for (int i = 0; i < size; i++)
        {
            ReadOnlySpan<double> terms = interpolant.AsSpan(i * InterpolantLength, InterpolantLength);
            double sum = fraction * terms[6];
            for (int k = 4; k >= 0; k -= 2)
                sum = fraction * (terms[k] + (rest * (terms[k + 1] + sum)));
            into[i] = state[i] + sum;
        }
    }

    public void Accept()
    {
        (state, next) = (next, state);
        slopes.AsSpan(End * size, size).CopyTo(slopes);
    }

    [MethodImpl(Jit.Inline)]
    private void Evaluate(int stage, double time, double step, double[] point)
    {
        (int, double)[] weights = Stages[stage];
        for (int i = 0; i < point.Length; i++)
            point[i] = state[i] + (step * Combine(weights, i));
        dynamics.Evaluate(time + (Nodes[stage] * step), point, slopes.AsSpan(stage * size, size));
    }

    [MethodImpl(Jit.Inline)]
    private double Combine((int Stage, double Weight)[] weights, int index)
    {
        double sum = 0;
        foreach ((int stage, double weight) in weights)
            sum = double.MultiplyAddEstimate(weight, slopes[(stage * size) + index], sum);
        return sum;
    }
}
