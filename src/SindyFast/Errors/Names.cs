using static System.FormattableString;

namespace SindyFast;

/// <summary>Looks up the names that users type, and words the error when one is unknown.</summary>
internal static class Names
{
    private const int MostListed = 12;
    private const int LongestCompared = 64;

    /// <summary>The index of a name. <paramref name="kind"/> says what it should have been, such as "state".</summary>
    public static int IndexOf(string name, IReadOnlyList<string> known, string kind)
    {
        for (int index = 0; index < known.Count; index++)
        {
            if (known[index] == name)
                return index;
        }

        throw new InvalidInputException(Unknown(name, known, kind));
    }

    public static string Unknown(string name, IReadOnlyList<string> known, string kind)
    {
        string suggestion = Nearest(name, known) is { } nearest ? $" Did you mean '{nearest}'?" : "";
        string choices = known.Count == 0 ? $"There are no {kind}s." : $"The {kind}s are {List(known)}.";
        return $"There is no {kind} named '{name}'.{suggestion} {choices}";
    }

    /// <summary>Quotes the first few names and counts the rest.</summary>
    public static string List(IReadOnlyList<string> names)
    {
        string listed = string.Join(", ", names.Take(MostListed).Select(name => $"'{name}'"));
        return names.Count > MostListed ? Invariant($"{listed} and {names.Count - MostListed} more") : listed;
    }

    public static string? FirstRepeated(IEnumerable<string> names)
    {
        var seen = new HashSet<string>(StringComparer.Ordinal);
        return names.FirstOrDefault(name => !seen.Add(name));
    }

    /// <summary>The known name that is fewest edits away, unless even that one shares too little to be a slip.</summary>
    public static string? Nearest(string? name, IReadOnlyList<string> known)
    {
        if (name is null || name.Length > LongestCompared)
            return null;

        string? nearest = null;
        int fewest = (name.Length / 2) + 1;
        foreach (string candidate in known.Where(candidate => candidate.Length <= LongestCompared))
        {
            int edits = Edits(name.ToUpperInvariant(), candidate.ToUpperInvariant());
            if (edits < fewest)
                (nearest, fewest) = (candidate, edits);
        }

        return nearest;
    }

    // Insertions, deletions, substitutions and swaps of neighbours each count as one edit.
    private static int Edits(string from, string to)
    {
        int[,] edits = new int[from.Length + 1, to.Length + 1];
        for (int i = 0; i <= from.Length; i++)
        {
            for (int j = 0; j <= to.Length; j++)
            {
                if (i == 0 || j == 0)
                {
                    edits[i, j] = i + j;
                    continue;
                }

                int substituted = edits[i - 1, j - 1] + (from[i - 1] == to[j - 1] ? 0 : 1);
                edits[i, j] = Math.Min(substituted, Math.Min(edits[i - 1, j], edits[i, j - 1]) + 1);
                if (i > 1 && j > 1 && from[i - 1] == to[j - 2] && from[i - 2] == to[j - 1])
                    edits[i, j] = Math.Min(edits[i, j], edits[i - 2, j - 2] + 1);
            }
        }

        return edits[from.Length, to.Length];
    }
}
