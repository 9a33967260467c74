using static System.FormattableString;

namespace SindyFast;

/// <summary>A library applied to named variables: each term's name and formula. Immutable once built.</summary>
internal sealed class TermSet
{
    private readonly List<string> names = [];
    private readonly List<int> nodes = [];
    private readonly Dictionary<string, int> indices = new(StringComparer.Ordinal);

    /// <param name="library">The kinds of term.</param>
    /// <param name="variables">The values of a sample.</param>
    /// <param name="features">The variables that the polynomial and Fourier terms are built from.</param>
    public TermSet(Library library, Variables variables, int[] features)
    {
        RequireCountWithinLimit(library, features.Length);
        (Library, Variables, Features) = (library, variables, features);
        One = Graph.Constant(1);
        Monomials = Monomial.All(features.Length, library.Degree);
        AddMonomials();
        AddFourierTerms();
        Names = names.AsReadOnly();
    }

    public Library Library { get; }

    public Variables Variables { get; }

    public int[] Features { get; }

    public ExpressionGraph Graph { get; } = new();

    /// <summary>The node of the constant 1, whether or not it is a term.</summary>
    public int One { get; }

    /// <summary>The monomials, which are the first terms. The constant leads them whether or not it is a term.</summary>
    public Monomial[] Monomials { get; }

    public IReadOnlyList<string> Names { get; }

    /// <summary>Each term's node in <see cref="Graph"/>.</summary>
    public IReadOnlyList<int> Nodes => nodes;

    public int Count => names.Count;

    public int IndexOf(string name) =>
        indices.TryGetValue(name, out int index)
            ? index
            : throw new InvalidInputException(SindyFast.Names.Unknown(name, Names, "term"));

    private static void RequireCountWithinLimit(Library library, int features)
    {
        double count = library.CountTerms(features);
        if (count == 0)
            throw new InvalidOptionException($"The library ({library}) has no terms. Raise the degree or add terms.");
        if (count > Limits.Terms)
        {
            string size = count < 1e15 ? Invariant($"{count:N0}") : "more than 10^15";
            throw new LimitExceededException(Invariant(
                $"The library ({library}) has {size} terms in {features} variables, past the limit of {Limits.Terms:N0} terms. Lower the degree or choose fewer features."));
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
                string argument = multiple == 1 ? Variables.All[variable] : Invariant($"{multiple} {Variables.All[variable]}");
                int angle = Graph.Apply(Operation.Multiply, Graph.Constant(multiple), Graph.Variable(variable));
                Add($"sin({argument})", Graph.Apply(Operation.Sin, angle));
                Add($"cos({argument})", Graph.Apply(Operation.Cos, angle));
            }
        }
    }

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
