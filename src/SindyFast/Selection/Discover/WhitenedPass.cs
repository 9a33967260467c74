using System.Numerics.Tensors;
using System.Runtime.CompilerServices;

namespace SindyFast;

/// <summary>
/// Folds one equation's weak rows into a QR triangle whose rows have independent noise of variance 1, as a current model
/// of that equation predicts the noise. One thread uses one pass.
/// </summary>
/// <remarks>
/// The residuals r respond to the samples' noise ε as r = Lε, so their covariance is C = LLᵀ. The terms hold the same
/// noise, which biases least squares and makes false terms look real. So they are evaluated at the samples less the
/// noise that the residuals reveal, LᵀC⁻¹r, which is independent of r. Least squares on the triangle is then a
/// Gauss–Newton step on rᵀC⁻¹r, the likelihood of the errors-in-variables model.
/// </remarks>
internal sealed class WhitenedPass
{
    private readonly WeakForm form;
    private readonly TermSet terms;
    private readonly TermProgram library;
    private readonly Windows windows;
    private readonly SampleColumns samples;
    private readonly ModelResponse model;
    private readonly Tile tile, rows, work;
    private readonly BandedCovariance measured = new(), drifting = new(), covariance = new();
    private readonly Scratch<double> responses = new();
    private readonly Scratch<int> sources = new();
    private readonly PowerBias powerBias;
    private readonly ILinearAlgebra folder;
    private readonly CancellationToken cancellation;
    private double leftSum, leftSquares, residualSquares;

    public WhitenedPass(WeakForm form, TermSet terms, TileStore tiles, ILinearAlgebra folder, CancellationToken cancellation)
    {
        (this.form, this.terms, this.folder, this.cancellation) = (form, terms, folder, cancellation);
        library = new TermProgram(terms.Graph, terms.Nodes);
        powerBias = new PowerBias(terms);
        windows = new Windows(form.Shape);
        samples = new SampleColumns(form, tiles);
        tile = tiles.Borrow(library.Columns + Windows.SpareColumns, form.LongestStretch);
        rows = tiles.Borrow(terms.Count + 1, form.Shape.CountIn(form.LongestStretch));
        work = tiles.Borrow(2, form.LongestStretch);
        model = new ModelResponse(samples, tile, tiles);
    }

    private Span<double> Residuals => rows[terms.Count];

    [MethodImpl(Jit.Hot)]
    public WhitenedRows Fold(Hypothesis equation)
    {
        int order = terms.Count + 1;
        double[] triangle = new double[order * order];
        var independence = new Independence();
        Begin(equation);
        foreach (Stretch stretch in form.Stretches)
        {
            Respond(stretch, equation);
            Factor(equation, equation.Drift);
            covariance.Whiten(Residuals, 1, 0);
            independence.Add(Residuals);
            RemoveNoise();
            if (!TryIntegrateTerms())
            {
                // The corrected samples left some term's domain.
                samples.Load(stretch, equation.Gains);
                TryIntegrateTerms();
            }

            covariance.Whiten(rows.Values, terms.Count, rows.Stride);
            folder.FoldRows(triangle, order, rows.Values, rows.Rows, rows.Stride);
        }

        double[] variances = new double[form.Noise.Length];
        foreach (int variable in samples.Noisy)
            variances[variable] = equation.Believed * Math.Pow(samples.Noise(variable), 2);
        powerBias.Remove(triangle, order, variances);

        // The last column holds the residuals so far. The left side is those plus the model.
        Span<double> left = triangle.AsSpan(terms.Count * order, order);
        double squares = ShortSpan.Squares(left), variation = leftSquares - (leftSum * leftSum / form.Rows);
        Combination.Add(triangle, Array.ConvertAll(equation.Terms, term => term * order), equation.Coefficients, left);
        return new WhitenedRows(triangle, squares, independence, Finding.Explained(residualSquares, variation, leftSquares));
    }

    /// <summary>For each drift, the residuals' rᵀC⁻¹r and ln det C.</summary>
    public (double Squares, double LogDeterminant)[] Likelihoods(Hypothesis equation, ReadOnlySpan<double> drifts)
    {
        var sums = new (double Squares, double LogDeterminant)[drifts.Length];
        Begin(equation);
        foreach (Stretch stretch in form.Stretches)
        {
            Respond(stretch, equation, alwaysDrift: true);
            Span<double> whitened = work[0][..rows.Rows];
            for (int k = 0; k < drifts.Length; k++)
            {
                Factor(equation, drifts[k]);
                Residuals.CopyTo(whitened);
                covariance.Whiten(whitened, 1, 0);
                sums[k].Squares += ShortSpan.Squares(whitened);
                sums[k].LogDeterminant += covariance.LogDeterminant();
            }
        }

        return sums;
    }

    private void Begin(Hypothesis equation)
    {
        model.Use(terms, equation.Terms, equation.Coefficients);
        (leftSum, leftSquares, residualSquares) = (0, 0, 0);
    }

    [MethodImpl(Jit.Hot)]
    private void FindResiduals(Stretch stretch, Hypothesis equation)
    {
        cancellation.ThrowIfCancellationRequested();
        windows.Cover(stretch);
        (rows.Rows, work.Rows) = (windows.Count, stretch.Rows);
        samples.Load(stretch, equation.Gains);
        model.Evaluate(equation.Believed);
        Span<double> residuals = Residuals;
        windows.Differentiate(samples.Values(equation.State), residuals);
        leftSum += TensorPrimitives.Sum<double>(residuals);
        leftSquares += ShortSpan.Squares(residuals);
        for (int k = 0; k < residuals.Length; k++)
            residuals[k] -= ShortSpan.Dot(windows.Right(windows[k]), windows[k].In(model.Values));
        residualSquares += ShortSpan.Squares(residuals);
    }

    // Finds the residuals, and their covariance from each source of noise.
    [MethodImpl(Jit.Hot)]
    private void Respond(Stretch stretch, Hypothesis equation, bool alwaysDrift = false)
    {
        FindResiduals(stretch, equation);
        Span<int> active = sources.Take(form.Measured.Length);
        int count = 0;
        foreach (int variable in form.Measured)
        {
            if (variable == equation.State || model.Reads(variable) || model.Reads(form.VelocityOf(variable)))
                active[count++] = variable;
        }

        sources.Take(count);
        responses.Take(count * windows.Weights);
        measured.Clear(windows);
        for (int source = 0; source < count; source++)
        {
            RespondTo(active[source], equation.State, Responses(source));
            measured.Add(windows, Responses(source));
        }

        drifting.Clear(windows);
        if (alwaysDrift || equation.Drift > 0)
            drifting.Add(windows, windows.Rights);
    }

    private Span<double> Responses(int source) => responses.Span.Slice(source * windows.Weights, windows.Weights);

    // One variable's part of L: its weights on the left side, less those on the right times ∂f/∂x, times the deviation.
    [MethodImpl(Jit.Hot)]
    private void RespondTo(int variable, int state, Span<double> all)
    {
        int velocity = form.VelocityOf(variable);
        ReadOnlySpan<double> deviations = samples.Deviations(variable);
        Span<double> slopes = work[0];
        bool direct = model.Reads(variable), viaVelocity = model.Reads(velocity);
        if (direct)
        {
            Elementwise.Multiply(model.Slope(variable), deviations, slopes);
            ShortSpan.Scale(slopes, -1, slopes);
        }

        all.Clear();
        for (int k = 0; k < windows.Count; k++)
        {
            Window window = windows[k];
            Span<double> response = window.WeightsIn(all);
            if (variable == state)
                ShortSpan.Add(windows.Left(window), window.In(deviations), response);
            if (direct)
                ShortSpan.Add(windows.Right(window), window.In(slopes), response);
            if (viaVelocity)
                RespondToVelocity(window, model.Slope(velocity), deviations, response);
        }
    }

    // Within the band that the windows pass, a velocity's noise is the central difference of the position's.
    [MethodImpl(Jit.Hot)]
    private void RespondToVelocity(
        Window window, ReadOnlySpan<double> slopes, ReadOnlySpan<double> deviations, Span<double> response)
    {
        ReadOnlySpan<double> right = windows.Right(window), times = windows.Elapsed;
        for (int i = 1; i < window.Length - 1; i++)
        {
            int sample = window.First + i;
            double weight = right[i] * slopes[sample] / (times[sample + 1] - times[sample - 1]);
            response[i - 1] += weight * deviations[sample - 1];
            response[i + 1] -= weight * deviations[sample + 1];
        }
    }

    private void Factor(Hypothesis equation, double drift)
    {
        double deviation = drift * samples.Noise(equation.State) / form.Stride;
        covariance.Mix(measured, drifting, deviation * deviation);
        covariance.Factor();
    }

    [MethodImpl(Jit.Hot)]
    private void RemoveNoise()
    {
        Span<double> solved = work[0][..rows.Rows], noise = work[1];

        // Residuals that are larger than the noise could make them are only in part noise.
        double plausible = solved.Length + (2 * Math.Sqrt(2.0 * solved.Length));
        ShortSpan.Scale(Residuals, Math.Min(1, plausible / ShortSpan.Squares(Residuals)), solved);
        covariance.FinishSolve(solved);
        for (int source = 0; source < sources.Span.Length; source++)
        {
            int variable = sources.Span[source];
            if (samples.Noise(variable) <= form.Noise[variable]!.Floor)
                continue;

            noise.Clear();
            for (int k = 0; k < solved.Length; k++)
            {
                Span<double> part = noise.Slice(windows[k].First, windows[k].Length);
                ShortSpan.Add(solved[k], windows[k].WeightsIn(Responses(source)), part);
            }

            TensorPrimitives.Divide(noise, samples.Deviations(variable), noise);
            ShortSpan.Scale(noise, Math.Pow(samples.Noise(variable), 2), noise);
            ShortSpan.Add(-1, noise, samples.Values(variable));
            if (form.VelocityOf(variable) is >= 0 and int velocity && samples.Slot(velocity) >= 0)
            {
                Span<double> values = samples.Values(velocity);
                ReadOnlySpan<double> times = windows.Elapsed;
                for (int i = 1; i < values.Length - 1; i++)
                    values[i] -= (noise[i + 1] - noise[i - 1]) / (times[i + 1] - times[i - 1]);
            }
        }
    }

    [MethodImpl(Jit.Hot)]
    private bool TryIntegrateTerms()
    {
        samples.Supply(library, tile);
        library.Run(tile);
        windows.Integrate(tile, terms.Count, rows);
        double sum = 0;
        for (int term = 0; term < terms.Count; term++)
            sum += ShortSpan.Squares(rows[term]);
        return double.IsFinite(sum);
    }
}

/// <summary>One equation's rows, weighted for a hypothesis.</summary>
/// <param name="Triangle">The QR triangle of [Θ y], column-major.</param>
/// <param name="Squares">The weighted squares that the hypothesis leaves.</param>
/// <param name="Independence">What its residuals are worth.</param>
/// <param name="RSquared">The share of the left side's variance that it explains, with no weights.</param>
internal sealed record WhitenedRows(double[] Triangle, double Squares, Independence Independence, double RSquared);
