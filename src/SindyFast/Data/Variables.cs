namespace SindyFast;

/// <summary>The names of a sample's values: the states, then the controls.</summary>
internal sealed class Variables
{
    public Variables(string[] states, string[] controls)
    {
        string[] all = [.. states, .. controls];
        if (states.Length == 0)
            throw new InvalidInputException("A dataset needs at least one state.");
        if (all.Any(string.IsNullOrWhiteSpace))
            throw new InvalidInputException("A variable's name is empty.");
        if (Names.FirstRepeated(all) is { } repeated)
            throw new InvalidInputException($"Two variables are named '{repeated}'. Give each its own name.");

        States = states.AsReadOnly();
        Controls = controls.AsReadOnly();
        All = all.AsReadOnly();
    }

    public IReadOnlyList<string> States { get; }

    public IReadOnlyList<string> Controls { get; }

    public IReadOnlyList<string> All { get; }

    public bool SameAs(Variables other) =>
        ReferenceEquals(this, other) || (States.Count == other.States.Count && All.SequenceEqual(other.All));
}
