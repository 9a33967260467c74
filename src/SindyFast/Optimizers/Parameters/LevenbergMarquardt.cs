namespace SindyFast;

/// <summary>Damped Gauss–Newton steps on the parameters, within their bounds. A step must lower the objective.</summary>
internal sealed class LevenbergMarquardt(ProjectedResidual residual, Algebra algebra)
{
    private const double FirstDamping = 1e-3;
    private const double MostDamping = 1e12;

    private readonly int count = residual.Parameters.Count;

    /// <summary>Whether the last descent stopped before its steps ran out.</summary>
    public bool Converged { get; private set; }

    /// <summary>The largest change of a parameter, as a share of its size.</summary>
    public static double Change(double[] from, double[] to) =>
        from.Zip(to, (a, b) => a == b ? 0 : Math.Abs(a - b) / Math.Max(Math.Abs(a), Math.Abs(b))).Max();

    /// <summary>Descends in place until no parameter changes by more than a share of itself. Returns the objective.</summary>
    public double Descend(double[] parameters, double tolerance, int mostSteps)
    {
        double[] normal = new double[count * count], gradient = new double[count], scales = new double[count],
            trial = new double[count];
        double objective = residual.At(parameters), damping = FirstDamping, lastChange = double.PositiveInfinity;
        Converged = true;
        for (int step = 0; step < mostSteps; step++)
        {
            if (!double.IsFinite(objective))
                return objective;
            double noise = residual.Noise;
            residual.Linearize(normal, gradient);
            for (int a = 0; a < count; a++)
                scales[a] = Math.Max(scales[a] / 2, normal[(a * count) + a]);

            for (double growth = 4; ; damping *= growth, growth *= 2)
            {
                if (damping > MostDamping)
                    return objective;
                if (!TryStep(parameters, normal, gradient, scales, damping, trial))
                    continue;

                double change = Change(parameters, trial), promised = Promise(parameters, trial, normal, gradient);
                if (change <= tolerance)
                    return objective;

                // Near the minimum the objective is flat to rounding, but steps that keep shrinking still gain digits.
                double next = residual.At(trial);
                bool flat = promised <= noise && next <= objective + noise;
                if (flat && change >= lastChange)
                    return objective;
                if (flat || next < objective)
                {
                    damping *= flat || objective - next > promised / 2 ? 0.1 : objective - next > promised / 10 ? 1 : 4;
                    (objective, lastChange, damping) = (next, change, Math.Max(damping, 1e-15));
                    trial.CopyTo(parameters, 0);
                    break;
                }
            }
        }

        Converged = false;
        return objective;
    }

    private bool TryStep(
        double[] parameters, double[] normal, double[] gradient, double[] scales, double damping, double[] trial)
    {
        // A parameter stays if it has no effect, or if the slope presses it against a bound.
        int[] free =
        [
            .. Enumerable.Range(0, count).Where(a => normal[(a * count) + a] > 0
                && parameters[a] != (gradient[a] > 0 ? residual.Parameters[a].Lower : residual.Parameters[a].Upper)),
        ];
        double[] matrix =
            [.. free.SelectMany(a => free.Select(b => normal[(a * count) + b] + (a == b ? damping * scales[a] : 0)))];
        double[] step = [.. free.Select(a => -gradient[a])];
        parameters.CopyTo(trial, 0);
        if (free.Length == 0)
            return true;
        if (!algebra.ForCholesky(free.Length).Cholesky(matrix, free.Length))
            return false;

        algebra.ForSolve(free.Length).CholeskySolve(matrix, free.Length, step, 1);
        foreach ((int a, double move) in free.Zip(step))
            trial[a] = Math.Clamp(parameters[a] + move, residual.Parameters[a].Lower, residual.Parameters[a].Upper);
        return trial.All(double.IsFinite);
    }

    // The fall of the objective that the linear model predicts.
    private double Promise(double[] from, double[] to, double[] normal, double[] gradient)
    {
        double fall = 0;
        for (int a = 0; a < count; a++)
        {
            double slope = 2 * gradient[a];
            for (int b = 0; b < count; b++)
                slope += normal[(a * count) + b] * (to[b] - from[b]);
            fall -= slope * (to[a] - from[a]);
        }

        return fall;
    }
}
