using System.Numerics.Tensors;

namespace SindyFast;

/// <summary>
/// Tells noise from a missing term where the size of the noise is unknown. Noise differs between two samples however
/// alike they are, while a missing term leaves them the same residual.
/// </summary>
internal static class ResidualPattern
{
    private const int MostSamples = 512, FewestSamples = 30;

    // With this correlation between nearest neighbours, half of the residuals' variance is a function of the variables.
    private const double Patterned = 0.5;

    /// <summary>For each equation, whether the samples that lie nearest each other have similar residuals.</summary>
    /// <param name="model">The equations.</param>
    /// <param name="data">Samples whose left sides are their derivatives, or for a regression one of their values.</param>
    /// <param name="targets">The variable behind each equation.</param>
    public static bool[] Find(SindyModel model, Dataset data, int[] targets)
    {
        int count = (int)Math.Min(MostSamples, data.Rows), width = data.Variables.All.Count;
        if (count < FewestSamples)
            return new bool[targets.Length];

        double[] samples = new double[count * width], residuals = new double[count * targets.Length];
        for (int k = 0; k < count; k++)
        {
            long row = k * data.Rows / count;
            Trajectory trajectory = data.Trajectories[data.TrajectoryOf(row)];
            int at = (int)(row - trajectory.FirstRow);
            ReadOnlySpan<double> sample = trajectory.Samples.Span.Slice(at * width, width);
            ReadOnlySpan<double> left = model.Kind == ModelKind.Regression
                ? sample
                : trajectory.Derivatives.Span[(at * data.States.Count)..];
            Span<double> predicted = new double[model.Equations.Count];
            sample.CopyTo(samples.AsSpan(k * width));
            model.Predict(sample, predicted, trajectory.Clock[at]);
            for (int equation = 0; equation < targets.Length; equation++)
                residuals[(equation * count) + k] = left[targets[equation]] - predicted[equation];
        }

        int[] nearest = Nearest(samples, count, [.. Enumerable.Range(0, width).Where(model.Shape.Terms.Reads)]);
        return [.. residuals.Chunk(count).Select(own =>
            TensorPrimitives.Dot<double>(own, Array.ConvertAll(nearest, other => own[other]))
                > Patterned * TensorPrimitives.SumOfSquares<double>(own))];
    }

    // Distances are in each variable's own standard deviations.
    private static int[] Nearest(double[] samples, int count, int[] variables)
    {
        double[][] columns = Array.ConvertAll(variables, variable =>
        {
            double[] column = new double[count];
            Strided.Gather(samples, samples.Length / count, variable, column);
            double deviation = TensorPrimitives.StdDev<double>(column);
            TensorPrimitives.Multiply(column, deviation > 0 ? 1 / deviation : 0, column);
            return column;
        });

        int[] nearest = new int[count];
        double[] distances = new double[count], steps = new double[count];
        for (int k = 0; k < count; k++)
        {
            Array.Clear(distances);
            foreach (double[] column in columns)
            {
                TensorPrimitives.Subtract(column, column[k], steps);
                TensorPrimitives.MultiplyAdd<double>(steps, steps, distances, distances);
            }

            distances[k] = double.PositiveInfinity;
            nearest[k] = TensorPrimitives.IndexOfMin<double>(distances);
        }

        return nearest;
    }
}
