using System.Collections.ObjectModel;
using System.Numerics.Tensors;

namespace SindyFast;

/// <summary>
/// All that a fit needs of any number of samples: ΘᵀΘ, ΘᵀẊ and a few sums. Summaries of the same terms merge, so data
/// can be summed apart and fitted together. Immutable.
/// </summary>
public sealed class Summary
{
    internal Summary(FitPlan plan, Moments moments, IReadOnlyDictionary<string, string> units) =>
        (Plan, Moments, Units) = (plan, moments, units);

    /// <summary>The options that it was made with.</summary>
    public FitOptions Options => Plan.Options;

    /// <summary>The names of the terms.</summary>
    public IReadOnlyList<string> Terms => Plan.Shape.Terms.Names;

    /// <summary>The names of the equations.</summary>
    public IReadOnlyList<string> Equations => Plan.Shape.Equations;

    /// <summary>The number of rows summed.</summary>
    public long Rows => Moments.Rows;

    internal FitPlan Plan { get; }

    internal Moments Moments { get; }

    internal IReadOnlyDictionary<string, string> Units { get; }

    /// <summary>The summary of all the rows behind some summaries, which are added in the order given.</summary>
    /// <param name="summaries">At least one summary. All must have the same variables, terms, equations and smoothing.</param>
    /// <exception cref="InvalidInputException">They differ. The message says how.</exception>
    public static Summary Merge(params IEnumerable<Summary> summaries)
    {
        ArgumentNullException.ThrowIfNull(summaries);
        Summary? merged = null;
        foreach (Summary next in summaries)
        {
            ArgumentNullException.ThrowIfNull(next, nameof(summaries));
            merged ??= new Summary(next.Plan, Moments.Zero(next.Moments.Layout), ReadOnlyDictionary<string, string>.Empty);
            if (merged.Difference(next) is { } difference)
                throw new InvalidInputException($"The summaries cannot be merged: {difference}");

            TensorPrimitives.Add(merged.Moments.Values, next.Moments.Values, merged.Moments.Values);
            merged.Moments.Rows += next.Rows;
            merged.Moments.Weight += next.Moments.Weight;
            merged = new Summary(
                merged.Plan, merged.Moments, merged.Units.UnionBy(next.Units, unit => unit.Key).ToDictionary().AsReadOnly());
        }

        return merged is null ? throw new InvalidInputException("The list of summaries is empty.")
            : merged.Moments.IsFinite ? merged
            : throw Reduction.Overflow();
    }

    /// <summary>
    /// Opens what <see cref="Save"/> wrote. Its options are those that made the rows, with the default optimizer.
    /// </summary>
    /// <param name="stream">Read to its end, and left open.</param>
    /// <param name="library">Supplies the code of any <see cref="Library.Custom"/> terms, which a file cannot hold.</param>
    /// <exception cref="InvalidInputException">It is not a summary, or is truncated, altered or from a later version.</exception>
    /// <exception cref="LimitExceededException">Its library is past a limit.</exception>
    public static Summary Load(Stream stream, Library? library = null)
    {
        ArgumentNullException.ThrowIfNull(stream);
        return SummaryFile.Read(stream, library);
    }

    /// <summary>Writes the summary exactly, with a format version and a checksum. The size does not depend on the rows.</summary>
    /// <param name="stream">Where to write. It is left open.</param>
    public void Save(Stream stream)
    {
        ArgumentNullException.ThrowIfNull(stream);
        SummaryFile.Write(this, stream);
    }

    /// <summary>Refuses what needs the rows themselves.</summary>
    internal static void RequireSummable(FitPlan plan)
    {
        if (plan.Options.Trim is { Fraction: > 0 })
            throw new InvalidOptionException(
                "Trimming needs the samples, which a summary does not keep. Fit the samples themselves.");
        if (plan.Shape.Terms.Parameters.Count > 0)
            throw new InvalidOptionException(
                "Parameters inside terms need the samples, which a summary does not keep. Fit the samples themselves, or write numbers in their place.");
    }

    /// <summary>The moments that another plan would have made of the same samples, if these hold them.</summary>
    internal Moments MomentsFor(FitPlan other)
    {
        RequireSummable(other);
        if (Plan.SamplingDifference(other) is { } difference)
            throw new InvalidOptionException($"The summary was not made for these options: {difference}");
        if (Terms.SequenceEqual(other.Shape.Terms.Names) && Equations.SequenceEqual(other.Shape.Equations))
            return Moments;

        int[] terms = [.. other.Shape.Terms.Names.Select(Plan.Shape.Terms.Find)];
        if (Array.IndexOf(terms, -1) is >= 0 and int missing)
            throw new InvalidOptionException(
                $"The summary lacks the term '{other.Shape.Terms.Names[missing]}': its library is {Options.Library}.");
        return Moments.Select(
            RowLayout.Of(other.Shape), terms,
            [.. other.Shape.Equations.Select(name => Names.IndexOf(name, Equations, "equation"))]);
    }

    private static string? Difference(string what, IReadOnlyList<string> mine, IReadOnlyList<string> theirs) =>
        mine.SequenceEqual(theirs) ? null
        : mine.Except(theirs).Concat(theirs.Except(mine)).ToArray() is [_, ..] unshared
            ? $"their {what} differ. Only one has {Names.List(unshared)}."
        : $"their {what} are in different orders: {Names.List(mine)} and {Names.List(theirs)}.";

    /// <summary>Why another summary cannot be merged with this one, or null if it can.</summary>
    internal string? Difference(Summary other) =>
        Difference("states", Plan.Variables.States, other.Plan.Variables.States)
        ?? Difference("controls", Plan.Variables.Controls, other.Plan.Variables.Controls)
        ?? Plan.SamplingDifference(other.Plan)
        ?? Difference("equations", Equations, other.Equations)
        ?? Difference("libraries", Terms, other.Terms)
        ?? Units.Where(unit => other.Units.GetValueOrDefault(unit.Key, unit.Value) != unit.Value)
            .Select(unit => $"'{unit.Key}' is in {unit.Value} in one and in {other.Units[unit.Key]} in another.")
            .FirstOrDefault();
}
