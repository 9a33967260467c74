namespace SindyFast;

/// <summary>Sparse equations, with the report of the fit that found them. Immutable, and safe to share between threads.</summary>
public sealed class SindyModel
{
    private readonly double[] coefficients;
    private readonly double[] parameters;

    /// <summary>Takes over both arrays. The coefficients are stored equation by equation.</summary>
    internal SindyModel(
        ModelShape shape, double[] coefficients, double[] parameters, IReadOnlyDictionary<string, string> units, FitReport fit)
    {
        (Shape, this.coefficients) = shape.IsSecondOrder ? VelocityLinks.Add(shape, coefficients) : (shape, coefficients);
        (this.parameters, Units, Fit) = (parameters, units, fit);
    }

    /// <summary>What the left sides of the equations are.</summary>
    public ModelKind Kind => Shape.Kind;

    /// <summary>The names of the states. A sample holds these, then the controls.</summary>
    public IReadOnlyList<string> States => Shape.Terms.Variables.States;

    /// <summary>The names of the controls.</summary>
    public IReadOnlyList<string> Controls => Shape.Terms.Variables.Controls;

    /// <summary>The names of the equations.</summary>
    public IReadOnlyList<string> Equations => Shape.Equations;

    /// <summary>The names of all candidate terms, kept or not.</summary>
    public IReadOnlyList<string> Terms => Shape.Terms.Names;

    /// <summary>The fitted value of each parameter inside the terms.</summary>
    public IReadOnlyDictionary<string, double> Parameters => field ??=
        Shape.Terms.Parameters.Zip(parameters).ToDictionary(pair => pair.First.Name, pair => pair.Second).AsReadOnly();

    /// <summary>Whether a term that was kept depends on time, so that <c>Predict</c> needs it.</summary>
    public bool UsesTime => Predictor.UsesTime;

    /// <summary>The unit of each variable that has one.</summary>
    public IReadOnlyDictionary<string, string> Units { get; }

    /// <summary>How the model was found.</summary>
    public FitReport Fit { get; }

    /// <summary>The nonzero coefficients, equation by equation and in the order of the terms.</summary>
    public IReadOnlyList<Coefficient> Coefficients => field ??=
    [
        .. Enumerable.Range(0, coefficients.Length).Where(index => coefficients[index] != 0).Select(index =>
            new Coefficient(Equations[index / Terms.Count], Terms[index % Terms.Count], coefficients[index])),
    ];

    internal ModelShape Shape { get; }

    /// <summary>All coefficients, equation by equation.</summary>
    internal ReadOnlySpan<double> Matrix => coefficients;

    internal ReadOnlySpan<double> ParameterValues => parameters;

    internal Predictor Predictor => field ??= new Predictor(Shape, coefficients, parameters);

    /// <summary>Opens a model that <see cref="ToJson"/> saved, or one written by hand.</summary>
    /// <param name="json">The text.</param>
    /// <param name="library">Supplies the code of any <see cref="Library.Custom"/> terms, which a file cannot hold.</param>
    /// <exception cref="InvalidInputException">The text is not a model, or is from a later version.</exception>
    /// <exception cref="LimitExceededException">The model's library is past a limit.</exception>
    public static SindyModel FromJson(string json, Library? library = null)
    {
        ArgumentNullException.ThrowIfNull(json);
        return ModelJson.Read(json, library);
    }

    /// <summary>The coefficient of a term in an equation, which is 0 if the term was not kept.</summary>
    /// <param name="equation">The equation's name.</param>
    /// <param name="term">The term's name.</param>
    public double Coefficient(string equation, string term) => coefficients[Shape.IndexOf(equation, term)];

    /// <summary>
    /// Evaluates the equations' right sides on one sample or on many, without allocating. A value that is not finite
    /// passes through to the results that depend on it.
    /// </summary>
    /// <param name="samples">
    /// Samples as in the dataset, row after row: the states, then the controls. A regression's response is ignored.
    /// </param>
    /// <param name="results">Receives a value for each of <see cref="Equations"/>, row after row.</param>
    /// <param name="times">The time of each sample. It may be left out unless <see cref="UsesTime"/>.</param>
    public void Predict(ReadOnlySpan<double> samples, Span<double> results, ReadOnlySpan<double> times = default) =>
        Predictor.Predict(samples, results, times);

    /// <summary>Evaluates the equations' right sides on one sample at a given time, without allocating.</summary>
    /// <param name="sample">The states, then the controls.</param>
    /// <param name="results">Receives a value for each of <see cref="Equations"/>.</param>
    /// <param name="time">The sample's time.</param>
    public void Predict(ReadOnlySpan<double> sample, Span<double> results, double time) =>
        Predictor.Predict(sample, results, new ReadOnlySpan<double>(in time));

    /// <summary>
    /// Follows the equations from a start. A model that blows up or stalls does not throw: see
    /// <see cref="Simulation.StopReason"/>.
    /// </summary>
    /// <param name="start">The value of each state at the first time. States that have no equation may all be left out.</param>
    /// <param name="times">The times to report, strictly increasing. A discrete map takes one step from each to the next.</param>
    /// <param name="options">The controls, tolerances and limits, or null for the defaults.</param>
    /// <param name="progress">Told now and then what share of the time has been covered.</param>
    /// <param name="cancellationToken">Stops the simulation with an <see cref="OperationCanceledException"/>.</param>
    public Simulation Simulate(
        ReadOnlySpan<double> start,
        ReadOnlySpan<double> times,
        SimulationOptions? options = null,
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default) =>
        new Simulator(this, start, times, options ?? new SimulationOptions(), progress, cancellationToken).Run();

    /// <summary>The model as JSON, from which <see cref="FromJson"/> restores every number exactly.</summary>
    public string ToJson() => ModelJson.Write(this);

    /// <summary>The model as a function in another language, or typeset. Names stay plain text, whatever they hold.</summary>
    /// <param name="format">What to write.</param>
    /// <exception cref="InvalidInputException">
    /// Code was asked for, and the model keeps a <see cref="Library.Custom"/> term.
    /// </exception>
    public string Export(ExportFormat format) => OptionRange.Defined(format, "The export format") switch
    {
        ExportFormat.Python => new PythonNotation(this).Write(),
        ExportFormat.CSharp => new CSharpNotation(this).Write(),
        ExportFormat.Matlab => new MatlabNotation(this).Write(),
        _ => new LatexNotation(this).Write(),
    };

    /// <summary>The equations to four significant digits, one on each line, and then the parameters.</summary>
    public override string ToString() => EquationText.Of(this);

    /// <summary>The terms that an equation keeps, by index, with their coefficients.</summary>
    internal IEnumerable<(int Term, double Value)> KeptTerms(int equation) => Enumerable.Range(0, Terms.Count)
        .Select(term => (Term: term, Value: coefficients[(equation * Terms.Count) + term])).Where(kept => kept.Value != 0);
}
