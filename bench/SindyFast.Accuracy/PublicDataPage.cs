using static System.FormattableString;

namespace SindyFast.Accuracy;

/// <summary>Discover's results on the public records, as Markdown.</summary>
internal static class PublicDataPage
{
    private const double Settling = 60;

    public static string Of(PublicData data) => Invariant($"""
        ## Lynx and hare

        Hudson's Bay Company pelts over 21 years, from stan-dev/example-models, at degree 2. The Stan case study gives
        Lynx' = -0.84 Lynx + 0.026 Lynx Hare and Hare' = 0.55 Hare - 0.028 Lynx Hare.

        {Shown(data.Pelts())}

        ## A pendulum, from its angle alone

        From Kaheman et al., dynamicslab/MultiArm-Pendulum, at order 2 with degree 1 and Fourier 1. Its builders give 64.219
        for gravity and -0.067 for friction.

        {Shown(data.Pendulum())}

        ## Cylinder wake

        POD modes of a simulated flow, from PySINDy's examples. Mode 9 is the shift mode. Modes 1 and 2 settle on a cycle of
        radius 2.30 and angular frequency 1.125. Each model is simulated to the record's end, and its last ten turns are measured.

        | Modes | Degree | Terms | Verdict | From the first sample | From t = {Settling} |
        |---|---|---|---|---|---|
        {Wake(data, [1, 2], 3)}
        {Wake(data, [1, 2, 9], 3)}
        {Wake(data, [1, 2, 9], 2)}
        {Wake(data, [.. Enumerable.Range(1, 9)], 2)}

        ## Two heaters

        APMonitor's TCLab log, with the heaters Q1 and Q2 as controls. Each model is simulated over the log that it was fitted to.

        {Heaters(data, 1)}

        {Heaters(data, 2)}

        """);

    private static string Verdict(SindyModel model) => $"`{model.Fit.Verdict!.Value.ToString().ToLowerInvariant()}`";

    private static string Shown(SindyModel model) =>
        $"```text\n{model.ToString().TrimEnd()}\n```\n\nThe verdict is {Verdict(model)}. {model.Fit.Explanation}";

    private static string Wake(PublicData data, int[] modes, int degree)
    {
        (SindyModel model, Simulation whole) = data.Wake(modes, degree, from: 0);
        string fates = $"{Fate(whole)} | {Fate(data.Wake(modes, degree, Settling).Run)}";
        return Invariant($"| {string.Join(", ", modes)} | {degree} | {model.Coefficients.Count} | {Verdict(model)} | {fates} |");
    }

    private static string Fate(Simulation run)
    {
        if (run.StopReason != SimulationStopReason.Completed)
            return Invariant($"{(run.StopReason == SimulationStopReason.BlewUp ? "Blows up" : "Stops")} at t = {run.EndTime:F0}");
        (double radius, double frequency) = PublicData.Cycle(run);
        return Invariant($"Radius {radius:F3}, frequency {frequency:F4}");
    }

    private static string Heaters(PublicData data, int degree)
    {
        (SindyModel model, (double Miss, double Spread)[] states) = data.Heaters(degree);
        IEnumerable<string> misses = model.States.Zip(states, (name, state) =>
            Invariant($"{name} by {state.Miss:F2} °C, where its standard deviation is {state.Spread:F1} °C"));
        return Invariant($"At degree {degree} the simulation misses {string.Join(", and ", misses)}.\n\n{Shown(model)}");
    }
}
