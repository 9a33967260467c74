namespace SindyFast.Cli;

/// <summary>The candidate terms, and the equations that they are candidates for.</summary>
internal static class TermOptions
{
    public static readonly Flag
        Targets = new("--targets", "A,B", "The states that get an equation [default: all]") { Repeats = true },
        Features = new("--features", "A,B", "The variables in polynomial and Fourier terms [default: all]") { Repeats = true },
        Degree = new("--degree", "N", "The highest degree of polynomial terms [default: 2]"),
        NoConstant = new("--no-constant", null, "Leave out the term 1"),
        Fourier = new("--fourier", "K", "Add sin and cos of 1 to K times each variable"),
        Term = new("--term", "EXPR", "Add a term such as \"tanh(a*t - b)\". Repeats") { Repeats = true },
        Parameter = new(
            "--param", "a=START[:LOW:HIGH]", "An unknown number in a term, its start and any bounds. Repeats")
        { Repeats = true };

    private const int DefaultDegree = 2;

    public static Flag[] Flags => [Targets, Features, Degree, NoConstant, Fourier, Term, Parameter];

    /// <param name="call">The command.</param>
    /// <param name="degree">A degree to use in place of <c>--degree</c>.</param>
    public static Library Read(Invocation call, int? degree = null)
    {
        degree ??= OptionRange.AtLeast(call.Whole(Degree) ?? DefaultDegree, 0, Degree.Name);
        if (!call.Has(Term))
            call.Refuse("needs a --term that uses it, such as --term \"sin(a*t)\".", Parameter);

        Library library = Library.Polynomial(degree.Value, !call.Has(NoConstant));
        library = call.Apply(library, Fourier, (terms, flag) => terms + Library.Fourier(call.Whole(flag)!.Value));
        return call.Has(Term)
            ? library + Library.Expressions(call.All(Term), call.All(Parameter).Select(ParseParameter))
            : library;
    }

    private static Parameter ParseParameter(string text)
    {
        if (text.Split('=') is not [string name, { Length: > 0 } value] || value.Split(':') is not { Length: 1 or 3 } numbers)
        {
            throw new InvalidOptionException(
                $"{Parameter} needs a name and a start, as in a=5, or a=5:0:10 with bounds, but has {Printable.Quote(text)}.");
        }

        return new Parameter(name.Trim(), Invocation.ParseNumber(Parameter, numbers[0]))
        {
            Lower = Bound(1, double.NegativeInfinity, "-inf"),
            Upper = Bound(2, double.PositiveInfinity, "inf"),
        };

        double Bound(int index, double none, string word) => numbers.Length == 1 || numbers[index] == "" || numbers[index] == word
            ? none
            : Invocation.ParseNumber(Parameter, numbers[index]);
    }
}
