using static System.FormattableString;

namespace SindyFast;

/// <summary>A library applied to named variables: each term's name and formula. Immutable once built.</summary>
internal sealed class TermSet
{
    private readonly List<string> names = [];
    private readonly List<int> nodes = [];
    private readonly Dictionary<string, int> indices = new(StringComparer.Ordinal);
    private readonly bool[] read;

    /// <param name="library">The kinds of term.</param>
    /// <param name="variables">The values of a sample.</param>
    /// <param name="features">The variables that the polynomial and Fourier terms are built from.</param>
    public TermSet(Library library, Variables variables, int[] features)
    {
        RequireCountWithinLimit(library, features.Length);
        RequireNamesWithinLimit(library, variables, features);
        (Library, Variables, Features) = (library, variables, features);
        One = Graph.Constant(1);
        Monomials = Monomial.All(features.Length, library.Degree);
        AddMonomials();
        AddFourierTerms();
        Derivatives = library.Written.Count + Parameters.Count > 0 ? AddWrittenTerms() : [];
        Names = names.AsReadOnly();

        read = new bool[variables.All.Count];
        for (int node = 0; node < Graph.Count; node++)
        {
            UsesTime |= Graph[node].Operation == Operation.Time;
            if (Graph[node].Operation == Operation.Variable)
                read[(int)Graph[node].Value] = true;
        }
    }

    public Library Library { get; }

    public Variables Variables { get; }

    public int[] Features { get; }

    public ExpressionGraph Graph { get; } = new();

    /// <summary>The node of the constant 1, whether or not it is a term.</summary>
    public int One { get; }

    /// <summary>The monomials, which are the first terms. The constant leads them whether or not it is a term.</summary>
    public Monomial[] Monomials { get; }

    /// <summary>The index of the first monomial that is a term: 1 if the library has no constant, and otherwise 0.</summary>
    public int FirstMonomial => Library.HasConstant ? 0 : 1;

    public IReadOnlyList<string> Names { get; }

    /// <summary>Each term's node in <see cref="Graph"/>.</summary>
    public IReadOnlyList<int> Nodes => nodes;

    public int Count => names.Count;

    public IReadOnlyList<Parameter> Parameters => Library.Parameters;

    /// <summary>The node of ∂term/∂parameter for each term and each parameter in it, by term and then by parameter.</summary>
    public (int Term, int Parameter, int Node)[] Derivatives { get; }

    public bool UsesTime { get; }

    private Symbols Symbols => field ??= new Symbols(Variables, Parameters);

    private ulong[] NodePrints => field ??= Fingerprints.Of(Graph);

    /// <summary>Whether any term reads a variable, given by its index in <see cref="Variables"/>.</summary>
    public bool Reads(int variable) => read[variable];

    /// <summary>The index of a term, whatever the spacing and the order of its factors: <c>y*x</c> finds <c>x y</c>.</summary>
    public int IndexOf(string name) =>
        Find(name) is >= 0 and int index
            ? index
            : throw new InvalidInputException(SindyFast.Names.Unknown(name, Names, "term"));

    /// <summary>As <see cref="IndexOf"/>, but −1 if there is no such term.</summary>
    public int Find(string name)
    {
        if (indices.TryGetValue(name, out int index) || indices.TryGetValue(name.Trim(), out index))
            return index;

        var scratch = new ExpressionGraph();
        try
        {
            int root = ExpressionParser.Parse(name, Symbols, scratch);
            ulong sought = Fingerprints.Of(scratch)[root];
            return nodes.FindIndex(node => NodePrints[node] == sought);
        }
        catch (InvalidInputException)
        {
            return -1;
        }
    }

    private static void RequireCountWithinLimit(Library library, int features)
    {
        double count = library.CountTerms(features);
        if (count == 0)
        {
            string remedy = features == 0 ? "There are no features to make them from." : "Raise the degree or add terms.";
            throw new InvalidOptionException($"The library ({library}) has no terms. {remedy}");
        }

        if (count > Limits.Terms)
        {
            string size = count < 1e15 ? Invariant($"{count:N0}") : "more than 10^15";
            throw new LimitExceededException(Invariant(
                $"The library ({library}) has {size} terms in {features} variables, past the limit of {Limits.Terms:N0} terms. Lower the degree or choose fewer features."));
        }
    }

    // On average, a term's name holds at most its share of each feature's name.
    private static void RequireNamesWithinLimit(Library library, Variables variables, int[] features)
    {
        const double mostCharacters = 5e7;
        double letters = 0, share = Math.Min(1, Math.Max(library.Degree, 1.0) / Math.Max(features.Length, 1));
        foreach (int feature in features)
            letters += variables.All[feature].Length;
        if (library.CountTerms(features.Length) * letters * share > mostCharacters)
        {
            throw new LimitExceededException(Invariant(
                $"The terms' names are past the limit of {mostCharacters:N0} characters in all. Give the variables shorter names."));
        }
    }

    private void AddMonomials()
    {
        string[] labels = new string[Monomials.Length];
        int[] products = new int[Monomials.Length];
        products[0] = One;
        if (Library.HasConstant)
            Add("1", One);

        for (int index = 1; index < Monomials.Length; index++)
        {
            (int parent, int feature, int power, int stem) = Monomials[index];
            string name = Variables.All[Features[feature]];
            string factor = power == 1 ? name : Invariant($"{name}^{power}");
            labels[index] = stem == 0 ? factor : $"{labels[stem]} {factor}";
            products[index] = Graph.Apply(Operation.Multiply, products[parent], Graph.Variable(Features[feature]));
            Add(labels[index], products[index]);
        }
    }

    private void AddFourierTerms()
    {
        for (int multiple = 1; multiple <= Library.Frequencies && Features.Length > 0; multiple++)
        {
            foreach (int variable in Features)
            {
                string argument = multiple == 1
                    ? Variables.All[variable]
                    : Invariant($"{multiple} {Variables.All[variable]}");
                int angle = Graph.Apply(Operation.Multiply, Graph.Constant(multiple), Graph.Variable(variable));
                Add($"sin({argument})", Graph.Apply(Operation.Sin, angle));
                Add($"cos({argument})", Graph.Apply(Operation.Cos, angle));
            }
        }
    }

    private (int, int, int)[] AddWrittenTerms()
    {
        int first = Count;
        foreach ((string name, IReadOnlyList<string> inputs, TermFunction? function) in Library.Written)
        {
            if (function is not null && indices.ContainsKey(name))
            {
                throw new InvalidOptionException(
                    $"The library already has a term named '{name}'. Give the one that is code another name.");
            }

            if (function is not null)
                Add(name, Graph.Call(function, [.. inputs.Select(Input)]));
            else if (!indices.ContainsKey(name))
                Add(name, ExpressionParser.Parse(name, Symbols, Graph));
        }

        var differentiation = new Differentiation(Graph);
        (int, int Parameter, int)[] derivatives =
        [
            .. Enumerable.Range(first, Count - first).SelectMany(term =>
                differentiation.Of(nodes[term]).Select(slope => (term, slope.Parameter, slope.Node))),
        ];
        return Parameters.Except(derivatives.Select(slope => Parameters[slope.Parameter])).FirstOrDefault() is { } unused
            ? throw new InvalidOptionException(
                $"The parameter '{unused.Name}' is in no term. Use it in one, or leave it out.")
            : derivatives;
    }

    private int Input(string name) =>
        Symbols.TryFind(name, out Node meaning) && meaning.Operation is Operation.Variable or Operation.Time
        ? Graph.Intern(meaning)
        : throw new InvalidInputException(SindyFast.Names.Unknown(name, Variables.All, "variable"));

    private void Add(string name, int node)
    {
        if (!indices.TryAdd(name, names.Count))
        {
            throw new InvalidInputException(
                $"Two terms would both be named '{name}'. Rename the variable whose name reads like a term.");
        }

        names.Add(name);
        nodes.Add(node);
    }
}
